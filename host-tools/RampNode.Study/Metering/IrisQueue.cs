using RampNode.Study.Sensing;

namespace RampNode.Study.Metering;

/// <summary>
/// The ramp queue as Minnesota's IRIS keeps it, by counting vehicles in and out, and the least rate that IRIS would allow
/// for it. docs/study.md lists the rules. Rates are vehicles an hour.
/// </summary>
internal sealed class IrisQueue(Scenario scenario)
{
    private const double VehiclesPerLaneMetre = 140 / 1609.344;
    private const double TargetShare = 0.75;
    private const double BackedUpPercent = 25;
    private const double EmptyMarginVehicles = 5;
    private const int ForgetGreensAfterSeconds = 60;
    private const int TrackingCycles = 300 / Scenario.CycleSeconds;
    private const int LockedOnCycles = 1800 / Scenario.CycleSeconds;
    private const double CyclesPerHour = (double)Scenario.SecondsPerHour / Scenario.CycleSeconds;

    private readonly double _storage = VehiclesPerLaneMetre * scenario.RampLengthMetres * scenario.RampLanes;
    private readonly int _waitCycles = (int)Math.Round(TargetShare * scenario.MaxWaitSeconds / Scenario.CycleSeconds);

    /// <summary>The corrected count of each cycle. Zeroing leaves it alone.</summary>
    private readonly List<double> _demands = [];

    /// <summary>The corrected count of all who have entered, when it was zeroed and at the end of each cycle since.</summary>
    private List<double> _entered = [0];
    private double _left;
    private double _greens;
    private int _backedUpSeconds;
    private double _backedUpMinutesOccupied;
    private int _emptySeconds;
    private int _entryLockedCycles;
    private int _stopBarLockedCycles;

    public double Queue => _entered[^1] - _left;

    /// <summary>The largest of IRIS's four limits. With a failed stop-bar loop, it is the demand.</summary>
    public double LeastRate => _stopBarLockedCycles >= LockedOnCycles
        ? Demand
        : new[] { StorageLimit, WaitLimit, TargetShare * Demand, (0.5 + _backedUpMinutesOccupied) * Demand }.Max();

    public double Demand => _demands.TakeLast(TrackingCycles).DefaultIfEmpty().Average() * CyclesPerHour;

    /// <summary>Brings the queue to its target within the target wait, if demand stays as it is.</summary>
    private double StorageLimit => Demand + ((Queue - (TargetShare * _storage)) / _waitCycles * CyclesPerHour);

    /// <summary>Releases each vehicle within the target wait.</summary>
    private double WaitLimit =>
        Enumerable.Range(1, _waitCycles)
            .Max(cyclesLeft => (EnteredAgo(_waitCycles - cyclesLeft) - _left) / cyclesLeft * CyclesPerHour);

    /// <param name="greens">The releases that the meter offered in the cycle, whether or not a vehicle took them.</param>
    public void EndCycle(IReadOnlyList<LoopCycle> entry, IReadOnlyList<LoopCycle> stopBar, double greens)
    {
        _entryLockedCycles = IsLocked(entry) ? _entryLockedCycles + 1 : 0;
        _stopBarLockedCycles = IsLocked(stopBar) ? _stopBarLockedCycles + 1 : 0;

        // For a failed entry loop IRIS uses the ramp's usual demand, which is taken here to be that of the peak.
        bool hasEntry = _entryLockedCycles < LockedOnCycles;
        double entered = hasEntry ? entry.Sum(lane => lane.Count) : scenario.RampDemand.Max() / CyclesPerHour;
        double occupancy = hasEntry ? entry.Max(lane => lane.OccupancyPercent) : 0;
        JudgeState(occupancy);
        _left += stopBar.Sum(lane => lane.Count);
        _greens += greens;

        bool hasStopBar = _stopBarLockedCycles < LockedOnCycles;
        double queue = hasStopBar ? Queue + entered : 0;
        double room = hasStopBar ? _storage - Math.Max(0, queue) : _storage / 3;
        double towardFull = Math.Max((occupancy - BackedUpPercent) / (100 - BackedUpPercent), ShareAfter(_backedUpSeconds));
        double correction = (towardFull * room) - (ShareAfter(_emptySeconds) * queue);
        _demands.Add(Math.Max(0, entered + correction));
        _entered.Add(_entered[^1] + _demands[^1]);
    }

    /// <summary>As metering starts, IRIS takes the ramp to be empty.</summary>
    public void ZeroCounts() => (_entered, _left, _greens) = ([0], 0, 0);

    private static bool IsLocked(IReadOnlyList<LoopCycle> station) => station.Any(lane => lane.OccupancyPercent > 99.99);

    private double ShareAfter(int seconds) => Math.Min(1, 2.0 * seconds / scenario.MaxWaitSeconds);

    private double EnteredAgo(int cycles) => _entered[Math.Max(0, _entered.Count - 1 - cycles)];

    private void JudgeState(double entryOccupancyPercent)
    {
        bool isBackedUp = entryOccupancyPercent > BackedUpPercent;
        _backedUpSeconds = isBackedUp ? _backedUpSeconds + Scenario.CycleSeconds : 0;
        _backedUpMinutesOccupied =
            isBackedUp ? _backedUpMinutesOccupied + (entryOccupancyPercent / 100 * Scenario.CycleSeconds / 60) : 0;

        bool areGreensUnused = _left < _greens - EmptyMarginVehicles;
        bool mayBeEmpty =
            !isBackedUp && _stopBarLockedCycles < LockedOnCycles && (Queue < -EmptyMarginVehicles || areGreensUnused);
        _emptySeconds = mayBeEmpty ? _emptySeconds + Scenario.CycleSeconds : 0;
        _greens = _emptySeconds > ForgetGreensAfterSeconds && areGreensUnused ? _left : _greens;
    }
}
