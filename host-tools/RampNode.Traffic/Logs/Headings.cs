using System.Text.RegularExpressions;
using RampNode.Core.Estimation;

namespace RampNode.Traffic.Logs;

/// <summary>What the words of a heading, or of a detector's name, say about it.</summary>
internal static partial class Headings
{
    private static readonly string[] OccupancyWords = ["occ", "occupancy", "o"];
    private static readonly string[] StartWords = ["start", "begin", "starttime", "startdate", "begintime", "from"];
    private static readonly string[] OtherMeasures = ["speed", "spd", "mph", "kph", "rate", "man", "true", "cv", "length", "len"];

    /// <summary>Words that say what was measured or in which unit, and not where.</summary>
    private static readonly string[] MeasureWords =
    [
        .. OccupancyWords, "det", "detector", "vol", "volume", "v", "count", "counts", "cnt", "flow", "veh", "vehicles",
        "vph", "h", "hr", "pct", "percent", "avg", "lane", "ln",
    ];

    /// <summary>Utah says excessive queue, intermediate queue and passage queue; Minnesota, queue and passage.</summary>
    private static readonly (Station Station, string[] Words)[] StationWords =
    [
        (Station.Mid, ["mid", "middle", "iq", "intermediate"]),
        (Station.StopBar, ["out", "pq", "passage", "stop", "stopbar", "bar", "exit"]),
        (Station.Entry, ["in", "eq", "entry", "entrance", "excessive", "advance", "top"]),
    ];

    public static bool IsOccupancy(string heading) => Words(heading).Intersect(OccupancyWords).Any();

    /// <summary>It may hold a lane's volume: nothing says that it is another measure.</summary>
    public static bool MayBeVolume(string heading) => !IsOccupancy(heading) && !Words(heading).Intersect(OtherMeasures).Any();

    public static bool IsFlowPerHour(string heading) => heading.Length > 0 && PerHour().IsMatch(heading);

    public static bool IsStartTime(string heading) => Words(heading).Intersect(StartWords).Any();

    public static bool IsEndTime(string heading) => Words(heading).Any(word => word is "end" or "endtime");

    /// <summary>As eq_occ_1 is for det_eq_1.</summary>
    public static bool IsOccupancyOf(string heading, string volume) =>
        IsOccupancy(heading) && Place(heading).Order().SequenceEqual(Place(volume).Order());

    /// <summary>As entry_occupancy_2 and in2_occ are for in2: it has that lane's station and number.</summary>
    public static bool IsOccupancyAt(string heading, string lane) => IsOccupancy(heading)
        && StationOf(heading) == StationOf(lane) && Words(heading).Where(IsNumber).SequenceEqual(Words(lane).Where(IsNumber));

    /// <summary>The two differ only in a lane's number, as in, in_2 and in.1 do.</summary>
    public static bool AreLanesOfOneStation(string heading, string other) =>
        MayBeVolume(heading) && Stem(heading) is [_, ..] stem && stem.SequenceEqual(Stem(other))
        && Words(heading).Any(IsNumber);

    /// <summary>What a heading adds to a lane's, as eq_status_1 adds "status" to det_eq_1. Null for another lane's.</summary>
    public static string? Beyond(string heading, string lane) =>
        Place(lane).Except(Place(heading)).Any() ? null : string.Concat(Place(heading).Except(Place(lane)));

    public static Station StationOf(string name) =>
        StationWords.FirstOrDefault(known => Words(name).Intersect(known.Words).Any()).Station;

    private static bool IsNumber(string word) => char.IsAsciiDigit(word[0]);

    private static string[] Stem(string heading) => [.. Place(heading).Where(word => !IsNumber(word))];

    private static IEnumerable<string> Place(string heading) => Words(heading).Where(word => !MeasureWords.Contains(word));

    private static IEnumerable<string> Words(string heading) =>
        Word().Matches(heading).Select(word => word.Value.ToLowerInvariant());

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{Lo}+|[0-9]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"vph|vplph|/\s*h(r|our)?\b|per[\s_]*h(r|our)|hourly|veh_h\b", RegexOptions.IgnoreCase, "")]
    private static partial Regex PerHour();
}
