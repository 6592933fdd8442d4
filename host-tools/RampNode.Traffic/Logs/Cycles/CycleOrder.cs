using System.Runtime.CompilerServices;

namespace RampNode.Traffic.Logs.Cycles;

/// <summary>
/// Decides how each row of a cycle log follows the one before: as the next cycle, after a gap, across a change of the clocks,
/// or as a repeat. Rows are told apart by run and sequence number where the log has them, and otherwise by time.
/// </summary>
internal sealed class CycleOrder(TimeSpan cycle, LogDefects defects)
{
    /// <summary>Rows remembered for telling a repeat: over five days of 30 s cycles.</summary>
    private const int RememberedRows = 1 << 14;

    private readonly long[] _recent = new long[RememberedRows];
    private long _rows;
    private DateTime _lastTime;
    private CycleTable? _lastSource;
    private string? _lastSite;
    private (long Run, long? Sequence) _last;

    /// <summary>False for a repeat. Otherwise marks the row if it follows a gap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Accept(CycleRow row, CycleTable source)
    {
        (long Run, long? Sequence) id = (source.Sequence is null ? 0 : Hash(source.Run), source.Sequence);
        long fingerprint = id.Sequence is { } sequence ? Mix(id.Run, sequence) : Fingerprint(row);
        var step = _rows == 0 || (id.Sequence is null && row.Time - _lastTime == cycle) ? Step.Next
            : id.Sequence is null ? ByTime(row.Time, fingerprint, source)
            : BySequence(id, fingerprint);
        if (step.IsRepeat)
        {
            defects.Repeat(source.Table.Place);
            return false;
        }

        if (id.Sequence is not null && row.Time < _lastTime)
        {
            source.Table.Report(source == _lastSource || id.Run == _last.Run || (source.Site is { } site && site == _lastSite)
                ? "the time is earlier than that of the row before. The rows were read in the order in which they stand."
                : throw source.Table.Error("the file starts before the one before it ends. Name one ramp's files only."));
        }

        if (step.IsGap || (source.MarksGap && _rows > 0))
        {
            row.AfterGap = true;
            defects.Gap(source.Table.Place, step.MissingCycles);
        }

        (_lastTime, _last, _lastSource, _lastSite) = (row.Time, id, source, source.Site);
        _recent[_rows++ % RememberedRows] = fingerprint;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Mix(long hash, long value) => (long.RotateLeft(hash, 29) ^ value) * 0x2545F4914F6CDD1D;

    private static long Pair(float high, float low) =>
        ((long)BitConverter.SingleToUInt32Bits(high) << 32) | BitConverter.SingleToUInt32Bits(low);

    private static long Hash(ReadOnlySpan<char> text)
    {
        long hash = 1;
        foreach (char c in text)
        {
            hash = Mix(hash, c);
        }

        return hash;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Fingerprint(CycleRow row)
    {
        var input = row.Input;
        long loops = Mix(Mix(1, Pair(input.In, input.Out)), Pair(input.EntryOccupancy, input.CvQueueAtEnd));
        return Mix(Mix(Mix(1, row.Time.Ticks), Pair(input.CvIn, input.CvOut)), loops);
    }

    private bool WasSeen(long fingerprint) => _recent.AsSpan(0, (int)Math.Min(_rows, RememberedRows)).Contains(fingerprint);

    private Step BySequence((long Run, long? Sequence) id, long fingerprint)
    {
        long? advance = id.Run == _last.Run ? id.Sequence - _last.Sequence : null;
        return advance >= 1 ? Step.Over(advance.Value - 1) : WasSeen(fingerprint) ? Step.Repeat : Step.Restart;
    }

    private Step ByTime(DateTime time, long fingerprint, CycleTable source)
    {
        var step = time - _lastTime;
        if (step > TimeSpan.Zero)
        {
            if (DaylightSaving.MayBegin(_lastTime, time, cycle * DaylightSaving.CyclesOfSlack))
            {
                defects.ClockChange(source.Table.Place, DaylightSaving.BeganFinding);
                step -= DaylightSaving.Hour;
            }

            return Forward(step, source);
        }

        // On an empty night, the rows of the second hour can equal those of the first.
        bool isAnHourBack = time.Kind != DateTimeKind.Utc && step < TimeSpan.Zero && Cycles(step + DaylightSaving.Hour) == 1;
        bool isTheNight = DaylightSaving.MayEnd(_lastTime, time);
        if (!(isAnHourBack && isTheNight) && WasSeen(fingerprint))
        {
            return Step.Repeat;
        }

        if (isAnHourBack || isTheNight)
        {
            defects.ClockChange(source.Table.Place, DaylightSaving.EndedFinding);
            return Forward(step + DaylightSaving.Hour, source);
        }

        throw source.Table.Error(step < TimeSpan.Zero
            ? "the time is earlier than that of the row before. Sort the rows oldest first, and name one ramp's files only."
            : WhyTheSame(time, source));
    }

    private static string WhyTheSame(DateTime time, CycleTable source) =>
        source.Time.LacksClock ? "two rows have the same date, and no time of day. Add a column 'time', or 'hour' and 'minute'."
        : source.Time.LacksSeconds ? "two rows have the same time, and no time has seconds. Save the times with their seconds."
        : DaylightSaving.MayRepeat(time)
            ? "two rows have the same time. If daylight saving ended here, export them unsorted, or in UTC."
        : "the row has the time of the row before, but other counts. Remove one, or give each ramp its own file.";

    private Step Forward(TimeSpan step, CycleTable source)
    {
        long cycles = Cycles(step);
        if (cycles == 0)
        {
            source.Table.Report("the row is under half a cycle after the one before. It was read as a whole cycle.");
        }

        return Step.Over(Math.Max(0, cycles - 1));
    }

    private long Cycles(TimeSpan span) => (long)Math.Round(span / cycle);

    private readonly record struct Step(bool IsRepeat = false, bool IsGap = false, long MissingCycles = 0)
    {
        public static Step Next => default;

        public static Step Repeat => new(IsRepeat: true);

        public static Step Restart => new(IsGap: true);

        public static Step Over(long missingCycles) => new(IsGap: missingCycles > 0, MissingCycles: missingCycles);
    }
}
