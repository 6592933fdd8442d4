using RampNode.Study.Sensing;

namespace RampNode.Study.Metering;

/// <summary>
/// When IRIS meters, and how it bounds the rate. The target occupancy stands for its desired density, and the whole afternoon
/// for its metering period.
/// </summary>
internal sealed class IrisMeter(Scenario scenario)
{
    private const double LowShareOfDesired = 0.75 / 0.9;
    private const double MostShareOfDemand = 1.25;
    private const double FlushingShareOfDemand = 1.5;
    private const int StartSeconds = 120;
    private const int RestartSeconds = 300;
    private const int StopSeconds = 600;

    private readonly IrisQueue _queue = new(scenario);

    /// <summary>The mainline's occupancy in each cycle, as a share of the target.</summary>
    private readonly List<double> _loads = [];
    private Phase _phase;
    private double? _rate;

    private enum Phase
    {
        NotStarted,
        Metering,
        Flushing,
        Stopped,
    }

    public double Queue => _queue.Queue;

    /// <summary>The rate for the next cycle in vehicles an hour, or null while the meter is off.</summary>
    /// <param name="wantedRate">What the mainline's rule asks for.</param>
    public double? EndCycle(
        IReadOnlyList<LoopCycle> entry, IReadOnlyList<LoopCycle> stopBar, double mainlineOccupancyPercent, double wantedRate)
    {
        _queue.EndCycle(entry, stopBar, greens: (_rate ?? 0) * Scenario.CycleSeconds / Scenario.SecondsPerHour);
        double least = Feasible(_queue.LeastRate);
        double share = _phase == Phase.Flushing ? FlushingShareOfDemand : MostShareOfDemand;
        double most = Math.Max(least, Feasible(share * _queue.Demand));

        _loads.Add(mainlineOccupancyPercent / scenario.TargetOccupancyPercent);
        var next = NextPhase();
        if (next == Phase.Metering && _phase != next)
        {
            _queue.ZeroCounts();
        }

        _phase = next;
        return _rate = _phase == Phase.Metering ? Math.Clamp(wantedRate, least, most) : _phase == Phase.Flushing ? most : null;
    }

    private Phase NextPhase() => _phase switch
    {
        Phase.NotStarted when Load(StartSeconds) > 1 => Phase.Metering,
        Phase.Metering when Math.Max(Load(StartSeconds), Load(StopSeconds)) < LowShareOfDesired => Phase.Flushing,
        Phase.Flushing when Queue < 1 => Phase.Stopped,
        Phase.Stopped when Load(RestartSeconds) > 1 => Phase.Metering,
        _ => _phase,
    };

    private double Load(int seconds) => _loads.TakeLast(seconds / Scenario.CycleSeconds).Average();

    private double Feasible(double rate) =>
        Math.Clamp(rate, RampController.MinRatePerLane * scenario.RampLanes, RampController.MaxRatePerLane * scenario.RampLanes);
}
