namespace RampNode.Traffic.Logs;

/// <summary>
/// Tells a change of the clocks from a fault in a log that names no time zone. The Americas, Europe and Australasia change
/// theirs by an hour, in the small hours of a Sunday in spring and autumn.
/// </summary>
internal static class DaylightSaving
{
    public const string EndedFinding = "the clock goes back an hour, which was read as the end of daylight saving.";
    public const string BeganFinding = "the clock goes forward an hour, which was read as the start of daylight saving.";

    /// <summary>A logger may lose a few cycles while its clock is changed.</summary>
    public const double CyclesOfSlack = 4.5;

    public static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    /// <summary>Rows a little out of order are not a change of the clocks.</summary>
    private static readonly TimeSpan LeastStepBack = TimeSpan.FromMinutes(5);

    /// <summary>The time is in an hour that comes twice somewhere.</summary>
    public static bool MayRepeat(DateTime time) =>
        time is { Kind: DateTimeKind.Unspecified, DayOfWeek: DayOfWeek.Sunday, Month: 4 or 10 or 11, Hour: >= 1 and <= 3 };

    /// <summary>The time is in the hour that comes twice in most of North America, where event logs are made.</summary>
    public static bool RepeatsInNorthAmerica(DateTime time) => MayRepeat(time) && time is { Month: 11, Day: <= 7, Hour: 1 };

    public static bool BeginsInNorthAmerica(DateTime time) => time is { Month: 3, Day: >= 8 and <= 14 };

    public static bool MayEnd(DateTime before, DateTime after) =>
        before - after >= LeastStepBack && MayRepeat(after) && before <= after.Date.AddHours(after.Hour + 1);

    /// <summary>A step that leaves a gap even without the hour is taken for an outage, which is the safer reading.</summary>
    /// <param name="longestStep">The most by which a row can follow the one before with no gap between them.</param>
    public static bool MayBegin(DateTime before, DateTime after, TimeSpan longestStep) =>
        after - before > Hour && after - before <= Hour + longestStep
        && after is { Kind: DateTimeKind.Unspecified, DayOfWeek: DayOfWeek.Sunday, Month: 3 or 9 or 10, Hour: >= 2 and <= 4 }
        && before >= after.Date.AddHours(after.Hour - 2)
        && before <= after.Date.AddHours(after.Hour - 1);
}
