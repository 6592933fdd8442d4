using RampNode.Files;

namespace RampNode.Traffic.Logs;

/// <summary>Turns a log's sorted times into milliseconds that daylight saving does not move, and back.</summary>
/// <param name="longestStep">The most by which a time can follow the one before with no gap between them.</param>
internal sealed class SteadyClock(WallTime start, LogScan scan, TimeSpan longestStep, LogDefects defects)
{
    private const long HourMs = TimeSpan.MillisecondsPerHour;

    private WallTime _last = start;
    private long _offsetMs;
    private long _offsetBeforeChangeMs;
    private long _changeMs;

    public long ToSteadyMs(WallTime time, FilePlace place)
    {
        long hourStartMs = time.Ms / HourMs * HourMs;
        if (time.IsSecondPass && !_last.IsSecondPass)
        {
            Change(hourStartMs + HourMs, -HourMs);
            defects.ClockChange(place, DaylightSaving.EndedFinding);
        }
        else if (time.Ms - _last.Ms > HourMs && MayBegin(ToDateTime(_last.Ms), ToDateTime(time.Ms)))
        {
            Change(hourStartMs - HourMs, HourMs);
            defects.ClockChange(place, DaylightSaving.BeganFinding);
        }
        else if (_last.Ms < hourStartMs && !_last.IsSecondPass && DaylightSaving.RepeatsInNorthAmerica(ToDateTime(_last.Ms)))
        {
            defects.Findings.Add(
                place, "if daylight saving ended in the hour before this row, the log has merged or lost one of its two passes.");
        }

        _last = time;
        return time.Ms + _offsetMs;
    }

    /// <summary>Right for any time since the change before the latest.</summary>
    public DateTime ToWallTime(long steadyMs) =>
        ToDateTime(steadyMs - (steadyMs < _changeMs ? _offsetBeforeChangeMs : _offsetMs));

    private DateTime ToDateTime(long wallMs) => new(wallMs * TimeSpan.TicksPerMillisecond, scan.TimeKind);

    private bool MayBegin(DateTime before, DateTime after) => scan.IsNorthAmerican
        ? DaylightSaving.BeginsInNorthAmerica(after) && DaylightSaving.MayBegin(before, after, DaylightSaving.Hour)
        : DaylightSaving.MayBegin(before, after, longestStep);

    private void Change(long atWallMs, long byMs) =>
        (_changeMs, _offsetBeforeChangeMs, _offsetMs) = (atWallMs + _offsetMs, _offsetMs, _offsetMs - byMs);
}
