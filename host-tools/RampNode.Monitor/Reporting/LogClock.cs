namespace RampNode.Monitor.Reporting;

/// <summary>Turns the times of one file into UTC. Those that name no zone are read on the clock of the report's.</summary>
internal sealed class LogClock(TimeZoneInfo zone)
{
    private const long HourMs = TimeSpan.MillisecondsPerHour;

    private long _lastMs;
    private long _knownSlot = -1;
    private (long First, long Second) _offsetsMs;

    /// <summary>How far the log's clock is ahead of the zone's, after a change that only one of them made.</summary>
    public int AheadMs { get; private set; }

    /// <param name="stepMs">The cycle's length, if the row says that it follows on from the one before.</param>
    public long UtcMs(DateTime time, int? stepMs)
    {
        long ms = Calendar.Ms(time);
        if (time.Kind == DateTimeKind.Utc)
        {
            return ms;
        }

        if (ms / Calendar.SlotMs != _knownSlot)
        {
            TimeSpan[] offsets = zone.IsAmbiguousTime(time) ? zone.GetAmbiguousTimeOffsets(time) : [zone.GetUtcOffset(time)];
            (_knownSlot, _offsetsMs) =
                (ms / Calendar.SlotMs, ((long)offsets.Max().TotalMilliseconds, (long)offsets.Min().TotalMilliseconds));
        }

        // In the hour that comes twice, a time belongs to the second pass once the first would go backwards.
        ms -= AheadMs;
        ms -= ms - _offsetsMs.First > _lastMs ? _offsetsMs.First : _offsetsMs.Second;
        if (stepMs is { } step && ms - _lastMs - step is var jumpMs && Math.Abs(Math.Abs(jumpMs) - HourMs) < step)
        {
            AheadMs += (int)(Math.Sign(jumpMs) * HourMs);
            ms -= Math.Sign(jumpMs) * HourMs;
        }

        return _lastMs = ms;
    }
}
