using RampNode.Files;
using RampNode.Files.Tables;

namespace RampNode.Rsu.Reading.Tables;

/// <summary>Reads the time of each row of a table of positions.</summary>
/// <param name="unitSeconds">What a number of 1 is. Null to go by the number's size.</param>
internal sealed class TableClock(TableCell cell, TimeCell time, double? unitSeconds)
{
    private static readonly DateTime SafetyPilotEpoch = new(2004, 1, 1);

    private bool _areWholeMinutes = true;

    public bool HasUsedUnit { get; private set; }

    /// <summary>Numbers of 15 digits are microseconds since 2004.</summary>
    public static bool IsSafetyPilotTime(double number) => number is >= 1e14 and < 1e15;

    /// <summary>Null for a cell that is no time.</summary>
    public Stamp? Read(int? secMark)
    {
        if (ReadCell() is not { } stamp)
        {
            return null;
        }

        // Some exports cut the time to the minute, and leave the rest to secMark.
        _areWholeMinutes &= stamp.Ms % Bsm.MinuteMs == 0;
        return _areWholeMinutes ? stamp with { Ms = stamp.Ms + (secMark ?? 0) } : stamp;
    }

    private Stamp? ReadCell()
    {
        double? number = cell.Text.Contains(':') ? null : cell.AnyNumber();
        if (number * unitSeconds is >= 0 and var seconds)
        {
            HasUsedUnit = true;
            return seconds >= UnixTime.LeastSeconds
                ? Stamp.FromUnix(seconds)
                : new Stamp((long)Math.Round(1000 * seconds), IsUtc: false);
        }

        if (number is { } microseconds && IsSafetyPilotTime(microseconds))
        {
            return Stamp.Of(SafetyPilotEpoch.AddMicroseconds(microseconds));
        }

        try
        {
            return Stamp.Of(time.Read());
        }
        catch (InputException)
        {
            return null;
        }
    }
}
