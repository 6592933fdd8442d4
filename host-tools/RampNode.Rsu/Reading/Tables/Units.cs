using System.Text.RegularExpressions;

namespace RampNode.Rsu.Reading.Tables;

/// <summary>The units that a heading can end in, as in <c>Timestamp(ms)</c> or <c>speed_kmh</c>.</summary>
internal static partial class Units
{
    private static readonly Dictionary<string, double> Times = new()
    {
        ["tenths"] = 0.1,
        ["ms"] = 1e-3,
        ["msec"] = 1e-3,
        ["millis"] = 1e-3,
        ["milliseconds"] = 1e-3,
        ["us"] = 1e-6,
        ["µs"] = 1e-6,
        ["usec"] = 1e-6,
        ["micros"] = 1e-6,
        ["microseconds"] = 1e-6,
        ["ns"] = 1e-9,
        ["nanos"] = 1e-9,
        ["nanoseconds"] = 1e-9,
        ["sec"] = 1,
        ["seconds"] = 1,
    };

    private static readonly Dictionary<string, double> Speeds = new()
    {
        ["mps"] = 1,
        ["ms"] = 1,
        ["kmh"] = BsmColumns.KilometrePerHour,
        ["kph"] = BsmColumns.KilometrePerHour,
        ["kmph"] = BsmColumns.KilometrePerHour,
        ["mph"] = BsmColumns.MilePerHour,
    };

    /// <summary>Each name with each unit of time.</summary>
    public static IEnumerable<string> TimesNamed(params string[] names) => names.SelectMany(_ => Times.Keys, string.Concat);

    public static IEnumerable<string> SpeedsNamed(params string[] names) =>
        names.SelectMany(_ => Speeds.Keys.Prepend(""), string.Concat);

    /// <summary>Null if the heading names no unit.</summary>
    public static double? Seconds(string heading) => Times.TryGetValue(LastWord(heading), out double unit) ? unit : null;

    public static double? MetresPerSecond(string heading) => Speeds.TryGetValue(LastWord(heading), out double unit) ? unit : null;

    private static string LastWord(string heading) =>
        EndOfHeading().Match(heading.ToLowerInvariant().Replace("/", "")).Groups[1].Value;

    [GeneratedRegex(@"(?<!\p{L})(?:\p{L}*(?:timestamp|time|epoch|speed))?(\p{L}+)\P{L}*$")]
    private static partial Regex EndOfHeading();
}
