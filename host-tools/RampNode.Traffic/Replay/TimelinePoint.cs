using RampNode.Core.Estimation;
using RampNode.Traffic.Logs;

namespace RampNode.Traffic.Replay;

/// <summary>What a <see cref="TimelinePoint"/> holds beside the estimators' queues. Flows are in veh/h.</summary>
public enum TimelineValue
{
    TrueQueue,
    MatchingQueue,
    BandLow,
    BandHigh,
    Wait,
    TrueWait,
    EntryFlow,
    MidFlow,
    StopBarFlow,
    EntryOccupancy,
    MidOccupancy,
    StopBarOccupancy,

    /// <summary>The entrance's count less the stop bar's, in a cycle in which both were sound.</summary>
    Surplus,

    /// <summary>The mid-ramp count less the stop bar's.</summary>
    MidSurplus,
}

/// <summary>One cycle of a <see cref="Timeline"/>, or several in a row.</summary>
public sealed class TimelinePoint
{
    private static readonly int Measures = Enum.GetValues<TimelineValue>().Length;

    private readonly Stretch[] _values;

    internal TimelinePoint(CycleRow first, int estimators) => (_values, Start) = (new Stretch[Measures + estimators], first.Time);

    /// <summary>When the first cycle ended.</summary>
    public DateTime Start { get; }

    /// <summary>When the last cycle ended.</summary>
    public DateTime End { get; private set; }

    /// <summary>Cycles are missing before one of these.</summary>
    public bool HasGap { get; private set; }

    /// <summary>The estimators started afresh at one of these cycles.</summary>
    public bool StartsAfresh { get; private set; }

    /// <summary>NaN where the log does not say.</summary>
    public double Mean(TimelineValue what) => Mean((int)what);

    public double Sum(TimelineValue what) => _values[(int)what].Sum;

    /// <param name="estimator">Its place in <see cref="ReplayResult.Estimators"/>.</param>
    [Obsolete("A mean hides the peaks of a long log. Use QueueRange.")]
    public double Queue(int estimator) => Mean(Measures + estimator);

    /// <summary>
    /// The extremes among the point's cycles, or NaN. One cycle holds too few vehicles for a flow or an occupancy, so theirs are
    /// those of the five-minute means that ended within the point.
    /// </summary>
    public (double Lowest, double Highest) Range(TimelineValue what) => _values[(int)what].Range;

    /// <param name="estimator">Its place in <see cref="ReplayResult.Estimators"/>.</param>
    public (double Lowest, double Highest) QueueRange(int estimator) => _values[Measures + estimator].Range;

    internal void Add(CycleRow row, bool startsAfresh, EstimatorRun[] runs, MatchingEstimator matching)
    {
        var input = row.Input;
        double perHour = (double)TimeSpan.MillisecondsPerHour / input.CycleMs;
        (End, HasGap, StartsAfresh) = (row.Time, HasGap || row.AfterGap, StartsAfresh || startsAfresh);
        Add(TimelineValue.TrueQueue, row.TrueQueue is not null, row.TrueQueue ?? 0);
        Add(TimelineValue.MatchingQueue, true, matching.Queue);
        Add(TimelineValue.BandLow, true, Math.Max(0, matching.Queue - (2 * matching.StandardDeviation)));
        Add(TimelineValue.BandHigh, true, matching.Queue + (2 * matching.StandardDeviation));
        Add(TimelineValue.Wait, true, matching.Wait);
        Add(TimelineValue.TrueWait, row.TrueWait is not null, row.TrueWait ?? 0);
        Add(TimelineValue.EntryFlow, !input.LoopFailed || input.FailedStation == Station.StopBar, input.In * perHour);
        Add(TimelineValue.MidFlow, input.HasMid, input.Mid * perHour);
        Add(TimelineValue.StopBarFlow, !input.LoopFailed || input.FailedStation == Station.Entry, input.Out * perHour);
        Add(TimelineValue.EntryOccupancy, input.HasEntryOccupancy, input.EntryOccupancy);
        Add(TimelineValue.MidOccupancy, input.HasMidOccupancy, input.MidOccupancy);
        Add(TimelineValue.StopBarOccupancy, input.HasStopBarOccupancy, input.StopBarOccupancy);
        Add(TimelineValue.Surplus, !input.LoopFailed, input.In - input.Out);
        Add(TimelineValue.MidSurplus, !input.LoopFailed && input.HasMid, input.Mid - input.Out);
        for (int i = 0; i < runs.Length; i++)
        {
            Add((TimelineValue)(Measures + i), true, runs[i].Queue);
        }
    }

    /// <summary>Takes in the point that follows.</summary>
    internal TimelinePoint Join(TimelinePoint next)
    {
        (End, HasGap, StartsAfresh) = (next.End, HasGap || next.HasGap, StartsAfresh || next.StartsAfresh);
        for (int i = 0; i < _values.Length; i++)
        {
            _values[i].Join(next._values[i]);
        }

        return this;
    }

    /// <summary>Takes the flows and occupancies of the five minutes that have just ended into its extremes.</summary>
    internal void NoteMeans(TimelinePoint minutes)
    {
        for (var what = TimelineValue.EntryFlow; IsSmoothed(what); what++)
        {
            _values[(int)what].Reach(minutes.Mean(what));
        }
    }

    private static bool IsSmoothed(TimelineValue what) =>
        what is >= TimelineValue.EntryFlow and <= TimelineValue.StopBarOccupancy;

    private double Mean(int index) => _values[index].Sum / _values[index].Count;

    private void Add(TimelineValue what, bool isKnown, double value)
    {
        ref var stretch = ref _values[(int)what];
        (stretch.Sum, stretch.Count) = isKnown ? (stretch.Sum + value, stretch.Count + 1) : (stretch.Sum, stretch.Count);
        stretch.Reach(isKnown && !IsSmoothed(what) ? value : double.NaN);
    }

    private struct Stretch
    {
        public double Sum;
        public long Count;
        private (double Lowest, double Highest)? _range;

        public readonly (double Lowest, double Highest) Range => _range ?? (double.NaN, double.NaN);

        public void Reach(double value)
        {
            if (!double.IsNaN(value))
            {
                _range = _range is var (lowest, highest) ? (Math.Min(lowest, value), Math.Max(highest, value)) : (value, value);
            }
        }

        public void Join(Stretch next)
        {
            (Sum, Count) = (Sum + next.Sum, Count + next.Count);
            Reach(next.Range.Lowest);
            Reach(next.Range.Highest);
        }
    }
}
