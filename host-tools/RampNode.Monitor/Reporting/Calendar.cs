namespace RampNode.Monitor.Reporting;

/// <summary>
/// The time that a report covers, in quarter hours on the clock of one zone. Moments are milliseconds from
/// <see cref="DateTime.MinValue"/>, and UTC unless they are called local.
/// </summary>
internal sealed class Calendar(TimeZoneInfo zone)
{
    public const int SlotsPerDay = 96;
    public const int SlotMinutes = 24 * 60 / SlotsPerDay;
    public const long SlotMs = TimeSpan.MillisecondsPerDay / SlotsPerDay;

    private long _knownSlot = -1;
    private long _knownOffsetMs;

    public TimeZoneInfo Zone => zone;

    public DateOnly? From { get; init; }

    /// <summary>The last day, which is included.</summary>
    public DateOnly? To { get; init; }

    /// <summary>Whether each quarter hour of the day is covered. Null for all.</summary>
    public bool[]? Slots { get; init; }

    /// <summary>Whether each <see cref="DayOfWeek"/> is covered. Null for all.</summary>
    public bool[]? Weekdays { get; init; }

    public static long Ms(DateTime time) => time.Ticks / TimeSpan.TicksPerMillisecond;

    public static DateOnly DayOf(long localMs) => DateOnly.FromDayNumber((int)(localMs / TimeSpan.MillisecondsPerDay));

    public static int SlotOf(long localMs) => (int)(localMs / SlotMs % SlotsPerDay);

    /// <summary>Zones change their clocks on a quarter hour, so the zone is asked only once in each.</summary>
    public long LocalMs(long ms)
    {
        if (ms / SlotMs != _knownSlot)
        {
            var utc = new DateTime(ms * TimeSpan.TicksPerMillisecond, DateTimeKind.Utc);
            (_knownSlot, _knownOffsetMs) = (ms / SlotMs, (long)zone.GetUtcOffset(utc).TotalMilliseconds);
        }

        return ms + _knownOffsetMs;
    }

    public long LocalMs(in Cycle cycle) => LocalMs(cycle.MiddleMs) + cycle.ClockAheadMs;

    public DateTimeOffset TimeOf(long ms) =>
        TimeZoneInfo.ConvertTime(new DateTimeOffset(ms / 1000 * TimeSpan.TicksPerSecond, TimeSpan.Zero), zone);

    public bool IsWithinDates(long localMs) => !(DayOf(localMs) < From || DayOf(localMs) > To);

    public bool Covers(long localMs) =>
        IsWithinDates(localMs) && Slots?[SlotOf(localMs)] != false && Weekdays?[(int)DayOf(localMs).DayOfWeek] != false;

    /// <summary>The covered parts of a span, each within one quarter hour.</summary>
    public IEnumerable<(long StartMs, long EndMs, long LocalMs)> Within(long startMs, long endMs)
    {
        for (long next; startMs < endMs; startMs = next)
        {
            next = Math.Min(endMs, ((startMs / SlotMs) + 1) * SlotMs);
            if (LocalMs(startMs) is var localMs && Covers(localMs))
            {
                yield return (startMs, next, localMs);
            }
        }
    }

    /// <summary>
    /// A span that holds all the time for which a ramp should have data. An end that was not given is that of the data, and
    /// the future is not missing.
    /// </summary>
    public (long StartMs, long EndMs) Around(long firstMs, long lastMs, DateTime utcNow)
    {
        static long Midnight(DateOnly day, int daysLater) => (day.DayNumber + (long)daysLater) * TimeSpan.MillisecondsPerDay;
        return (
            From is { } from ? Midnight(from, -1) : firstMs,
            To is { } to ? Math.Min(Midnight(to, 2), Math.Max(lastMs, Ms(utcNow))) : lastMs);
    }
}
