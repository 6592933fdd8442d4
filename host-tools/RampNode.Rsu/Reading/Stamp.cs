using System.Globalization;
using System.Text.RegularExpressions;
using RampNode.Files.Tables;

namespace RampNode.Rsu.Reading;

/// <summary>When a record was made or received, in milliseconds from the year 1.</summary>
/// <param name="IsUtc">It names its zone or is a Unix time, so it can be compared with this computer's clock.</param>
internal readonly partial record struct Stamp(long Ms, bool IsUtc)
{
    /// <summary>2000 and 2100 in Unix seconds.</summary>
    private const double FirstSecond = 946_684_800;
    private const double LastSecond = 4_102_444_800;

    /// <summary>An earlier time only counts from the start of a recording.</summary>
    private const int FirstDatedYear = 1000;

    public int Year => new DateTime(Ms * TimeSpan.TicksPerMillisecond).Year;

    /// <summary>It is a date at which a vehicle can have sent its position.</summary>
    public bool IsPossible => Ms >= FromUnix(FirstSecond).Ms && Ms < FromUnix(LastSecond).Ms;

    public bool IsImpossible => !IsPossible && Year >= FirstDatedYear;

    public static Stamp Of(DateTime time) => new(time.Ticks / TimeSpan.TicksPerMillisecond, time.Kind == DateTimeKind.Utc);

    /// <summary>A number that is out of the calendar's range gives the first or last year that a Unix time can.</summary>
    public static Stamp FromUnix(double seconds) =>
        new(Of(DateTime.UnixEpoch).Ms + (long)Math.Round(1000 * Math.Clamp(seconds, 0, 2.5e11)), IsUtc: true);

    /// <summary>The seconds that 1 is in this Unix time. Null if no usual unit makes it a possible one.</summary>
    public static double? UnixUnit(double number) =>
        UnixTime.Seconds(number) is >= FirstSecond and < LastSecond ? 1 / UnixTime.UnitsPerSecond(number) : null;

    /// <summary>A date and time, or a Unix time in any unit.</summary>
    public static Stamp? Parse(ReadOnlySpan<char> text)
    {
        if (double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double number))
        {
            return number * UnixUnit(number) is { } seconds ? FromUnix(seconds) : null;
        }

        // Java adds the zone's name, as in Z[UTC].
        text = (text.IndexOf('[') is >= 0 and var end ? text[..end] : text).TrimEnd(' ');
        bool hasZone = text is [.., 'Z' or 'z'] or [.., '+' or '-', _, _, ':', _, _]
            || (text is [.. var clock, '+' or '-', _, _, _, _] && clock.Contains(':'));
        return DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? Of(time.UtcDateTime) with { IsUtc = hasZone }
            : null;
    }

    /// <summary>The first time in what a logger has written around a message.</summary>
    /// <param name="end">Where the time ends; 0 if there is none.</param>
    public static Stamp? Find(ReadOnlySpan<char> text, out int end)
    {
        foreach (var match in TimeInText().EnumerateMatches(text))
        {
            if (Parse(text.Slice(match.Index, match.Length)) is { } stamp)
            {
                end = match.Index + match.Length;
                return stamp;
            }
        }

        end = 0;
        return null;
    }

    /// <summary>2026-03-17T07:00:05.3Z, or Mar 17, 2026 07:00:05.3 as Wireshark has it, or a number that stands alone.</summary>
    [GeneratedRegex(@"\b((\d{4}[-/]\d\d[-/]\d\d[T ]|[A-Z][a-z]{2} +\d\d?, \d{4} )\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:?\d\d)?"
        + @"|(?<!\.)\d{9,19}(\.\d+)?\b)", RegexOptions.ExplicitCapture)]
    private static partial Regex TimeInText();
}
