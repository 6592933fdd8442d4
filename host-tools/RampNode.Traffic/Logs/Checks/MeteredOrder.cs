using RampNode.Core.Detection;
using RampNode.Core.Estimation;

namespace RampNode.Traffic.Logs.Checks;

/// <summary>
/// Finds swapped stations in a log that is metered throughout, or has long cycles, where <see cref="StationOrder"/> cannot.
/// It sums the same lag over the whole log. Platoons from a signal can mimic that lag, so the meter must bear it out: a meter
/// steadies the count at the stop bar, and its queue covers the mid-ramp loops before the entrance's.
/// </summary>
internal sealed class MeteredOrder
{
    /// <summary>A week of 30 s cycles. A swap that begins later is left to <see cref="StationOrder"/>.</summary>
    private const int MostCycles = 20_160;

    private const double MeanGain = 0.15;
    private const float Queued = 0.25f;

    /// <summary>In standard errors.</summary>
    private const double Evidence = 3;

    /// <summary>On sound ramps, the stop bar's count was at most 1.24 times as unsteady as one upstream.</summary>
    private const double Unsteadier = 1.4;

    private const double FarUnsteadier = 1.7;
    private const double LessEvidence = 1;
    private const int LeastCyclesForLessEvidence = 120;
    private const int LeastQueuedCycles = 10;

    private readonly Counts _entry = new();
    private readonly Counts _mid = new();
    private readonly Counts _stopBar = new();
    private Lag _upper;
    private Lag _lower;
    private Lag _whole;
    private int _cycles;
    private int _onlyEntryQueued;
    private int _onlyMidQueued;

    /// <summary>The station that should be upstream, and the one that sees the traffic before it, if any.</summary>
    public (Station First, Station Second)? Swapped =>
        IsSwapped(_whole, _entry) && (_mid.Total == 0 || _upper.Backwards > 0) ? (Station.Entry, Station.StopBar)
        : IsSwapped(_lower, _mid) ? (Station.Mid, Station.StopBar)
        : _upper.Backwards > Evidence && _onlyEntryQueued >= Math.Max(LeastQueuedCycles, 3 * _onlyMidQueued)
            ? (Station.Entry, Station.Mid)
        : null;

    public void Add(CycleInput cycle)
    {
        if (_cycles == MostCycles || cycle.LoopFailed || (!cycle.HasMid && _mid.Total > 0))
        {
            return;
        }

        _cycles++;
        _entry.Add(cycle.In);
        _mid.Add(cycle.Mid);
        _stopBar.Add(cycle.Out);
        var (entry, mid) = (cycle.EntryOccupancy, cycle.MidOccupancy);
        if (entry < Queued && mid < Queued)
        {
            _upper.Add(_entry, _mid);
            _lower.Add(_mid, _stopBar);
            _whole.Add(_entry, _stopBar);
        }
        else if (cycle.HasEntryOccupancy && cycle.HasMidOccupancy)
        {
            _onlyEntryQueued += mid < entry / 2 ? 1 : 0;
            _onlyMidQueued += entry < mid / 2 ? 1 : 0;
        }
    }

    private bool IsSwapped(Lag lag, Counts upstream) => (_stopBar.Unsteadiness / upstream.Unsteadiness) switch
    {
        > FarUnsteadier when _cycles >= LeastCyclesForLessEvidence => lag.Backwards > LessEvidence,
        > Unsteadier => lag.Backwards > Evidence,
        _ => false,
    };

    private struct Lag
    {
        private double _sum;
        private double _squares;

        /// <summary>How clearly the downstream station leads, in standard errors.</summary>
        public readonly double Backwards => _sum / Math.Sqrt(_squares);

        public void Add(Counts upstream, Counts downstream)
        {
            double product = ((upstream.Change * downstream.LastChange) - (downstream.Change * upstream.LastChange))
                / (1 + Math.Abs(upstream.Mean + downstream.Mean));
            (_sum, _squares) = (_sum + product, _squares + (product * product));
        }
    }

    private sealed class Counts
    {
        private double _last;
        private double _steps;

        public double Total { get; private set; }

        public double Mean { get; private set; }

        /// <summary>The latest count less the mean before it.</summary>
        public double Change { get; private set; }

        public double LastChange { get; private set; }

        /// <summary>How far the count moves from one cycle to the next, as a share of itself.</summary>
        public double Unsteadiness => _steps / Total;

        public void Add(double count)
        {
            (LastChange, Change) = (Change, count - Mean);
            Mean += MeanGain * Change;
            Total += count;
            _steps += Math.Abs(count - _last);
            _last = count;
        }
    }
}
