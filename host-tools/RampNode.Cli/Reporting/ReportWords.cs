using System.Globalization;
using RampNode.Files;
using RampNode.Monitor.Reporting;
using static System.FormattableString;

namespace RampNode.Cli.Reporting;

/// <summary>How a report spells names, times and figures.</summary>
internal static class ReportWords
{
    public const string Unknown = "–";

    private const int MostNamed = 5;
    private const int MostNameChars = 40;

    /// <summary>A long name loses its middle, since those of one corridor often differ only at an end.</summary>
    public static string NameOf(RampReport ramp) => UserText.Printable(ramp.Site.Length > MostNameChars
        ? $"{ramp.Site[..(MostNameChars / 2)]}...{ramp.Site[^(MostNameChars / 2)..]}"
        : ramp.Site);

    public static string Names(IEnumerable<RampReport> ramps) => ramps.Select(NameOf).ToArray() switch
    {
        { Length: > MostNamed } names => Listed([.. names[..(MostNamed - 1)], $"{names.Length - MostNamed + 1} more"]),
        var names => Listed(names),
    };

    public static string Listed(string[] items) =>
        items is [var only] ? only : $"{string.Join(", ", items[..^1])} and {items[^1]}";

    public static string Day(DateOnly day) => Invariant($"{day:ddd d MMM yyyy}");

    public static string Clock(int slot) => Invariant($"{slot / 4:00}:{slot % 4 * 15:00}");

    public static string Count(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string Duration(double minutes) => minutes switch
    {
        < 120 => Invariant($"{minutes:0.#} min"),
        < 72 * 60 => Invariant($"{minutes / 60:0.#} h"),
        _ => Invariant($"{minutes / 60 / 24:0.#} days"),
    };

    /// <summary>A small figure keeps a decimal, so that half a minute is not shown as none.</summary>
    public static string Amount(double? value) =>
        value?.ToString(Math.Abs(value.Value) < 100 ? "0.#" : "N0", CultureInfo.InvariantCulture) ?? Unknown;

    /// <summary>It is rounded down, so that 100% means all.</summary>
    public static string Percent(double share) =>
        share is > 0 and < 0.001 ? "under 0.1%" : Invariant($"{Math.Floor((1000 * share) + 0.01) / 10:0.#}%");

    /// <summary>The first column is set to the left, and the others to the right.</summary>
    public static void WriteTable(this TextWriter writer, string[][] rows)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        foreach (string[] row in rows)
        {
            var cells = row.Select((cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]));
            writer.WriteLine(string.Join("  ", cells).Replace(Unknown, "-").TrimEnd());
        }

        writer.WriteLine();
    }
}
