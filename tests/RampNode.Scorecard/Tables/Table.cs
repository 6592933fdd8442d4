using System.Globalization;
using System.Text.RegularExpressions;

namespace RampNode.Scorecard.Tables;

/// <summary>One table of docs/results.md, where it stands below the line <c>&lt;!-- scorecard: NAME --&gt;</c>.</summary>
internal sealed partial record Table(string Name, string[] Headings, IEnumerable<string[]> Rows)
{
    /// <summary>Another machine's logarithms differ in their last bit, and simulated drivers make more of that.</summary>
    private const double Tolerance = 0.03;

    public string Markdown { get; } = string.Concat(
        new[] { Headings, [.. Headings.Select((_, column) => column == 0 ? "---" : "---:")] }.Concat(Rows)
            .Select((cells, row) => row == 1 ? $"|{string.Join('|', cells)}|\n" : $"| {string.Join(" | ", cells)} |\n"));

    public static string Figure(double value) => value.ToString("0.00", CultureInfo.InvariantCulture);

    public static string Whole(double value) => value.ToString("0", CultureInfo.InvariantCulture);

    public static string Percent(double share, string format = "0") =>
        (100 * share).ToString(format, CultureInfo.InvariantCulture) + "%";

    public string WrittenInto(string page) => Find(page) is { Success: true } found
        ? page[..found.Index] + Markdown + page[(found.Index + found.Length)..]
        : throw new InvalidOperationException($"The page has no line <!-- scorecard: {Name} -->.");

    /// <summary>Whether the page has this table, with each figure within 3% or within one of its last digit.</summary>
    public bool IsIn(string page)
    {
        string stored = Find(page).Value;
        return Number().Replace(stored, "#") == Number().Replace(Markdown, "#")
            && Number().Matches(stored).Zip(Number().Matches(Markdown)).All(pair => AreClose(pair.First, pair.Second));
    }

    private static bool AreClose(Match stored, Match fresh)
    {
        double Value(Match number) => double.Parse(number.Value, CultureInfo.InvariantCulture);
        double digit = Math.Pow(0.1, stored.Groups["decimals"].Length);
        return Math.Abs(Value(stored) - Value(fresh)) <= Math.Max(1.01 * digit, Tolerance * Value(stored));
    }

    [GeneratedRegex(@"\d+(\.(?<decimals>\d+))?")]
    private static partial Regex Number();

    private Match Find(string page) => Regex.Match(page, $@"(?<=<!-- scorecard: {Name} -->\n)(\|.*\n)*");
}
