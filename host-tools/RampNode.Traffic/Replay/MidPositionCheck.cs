using RampNode.Core.Estimation;
using RampNode.Traffic.Logs;
using static System.FormattableString;

namespace RampNode.Traffic.Replay;

/// <summary>
/// Finds a mid position that was measured from the stop bar. As the queue comes and goes, the vehicles in each part of the ramp
/// swing by about what that part holds. Counting errors add to both swings, so only a clear misfit is named.
/// </summary>
internal sealed class MidPositionCheck(double position, double capacity, double cycleSeconds)
{
    /// <summary>A week of 30 s cycles.</summary>
    private const int CyclesKept = 20_160;

    /// <summary>A queue forms or clears within this time, and a count drifts little in it.</summary>
    private const double SwingSeconds = 1200;

    /// <summary>On the simulated ramps, the swings gave the position to within 0.11.</summary>
    private const double Misfit = 0.15;

    private const double Overfull = 1.15;

    /// <summary>Swings that add up to more than this many ramps are mostly counting errors.</summary>
    private const double Noisy = 1.5;

    private const float CoveredEntrance = 0.4f;

    private readonly List<Cycle> _cycles = [];
    private bool _isBroken;
    private int _coveredCycles;

    /// <summary>Null for a position so near the middle that it is the same from either end.</summary>
    public static MidPositionCheck? For(RampLayout layout, double? capacity, RampLog log) =>
        log.HasMid && capacity is { } known && layout.MidPosition > 0 && Math.Abs(layout.MidPosition - 0.5) >= Misfit / 2
            ? new MidPositionCheck(layout.MidPosition, known, log.CycleSeconds)
            : null;

    public void Add(CycleRow row)
    {
        var input = row.Input;
        _isBroken |= row.AfterGap;
        if (input.LoopFailed || !input.HasMid)
        {
            _isBroken = true;
        }
        else if (_cycles.Count < CyclesKept)
        {
            _cycles.Add(new Cycle(input.In, input.Mid, input.Out, _isBroken));
            _coveredCycles += input.EntryOccupancy > CoveredEntrance ? 1 : 0;
            _isBroken = false;
        }
    }

    public string? Warning()
    {
        var (upper, lower) = (Swing(cycle => cycle.In, cycle => cycle.Mid), Swing(cycle => cycle.Mid, cycle => cycle.Out));
        double share = upper / (upper + lower);

        // The upper part shows its size only once the queue has reached the entrance.
        bool isMirrored = position < 0.5
            ? share > Math.Max(0.5, position + Misfit) && upper > Overfull * position * capacity
            : share < Math.Min(0.5, position - Misfit) && lower > Overfull * (1 - position) * capacity && _coveredCycles > 2;
        return isMirrored && upper + lower < Noisy * capacity
            ? Invariant($"The mid position of {position:0.##} may have been measured from the stop bar. The ramp held up to ")
                + Invariant($"about {upper:0} vehicles before the mid-ramp loops and {lower:0} after them. It is measured from ")
                + Invariant($"the entrance, so try --mid-position {1 - position:0.##}.")
            : null;
    }

    /// <summary>The most by which the vehicles between two stations changed, with both counts scaled to the entrance's.</summary>
    private double Swing(Func<Cycle, double> entering, Func<Cycle, double> leaving)
    {
        double total = _cycles.Sum(cycle => cycle.In);
        var (scaleIn, scaleOut) = (total / _cycles.Sum(entering), total / _cycles.Sum(leaving));
        double[] changes = [.. _cycles.Select(cycle => (entering(cycle) * scaleIn) - (leaving(cycle) * scaleOut))];
        double most = 0;
        for (int first = 0; first < changes.Length; first++)
        {
            double change = 0;
            int end = Math.Min(changes.Length, first + (int)(SwingSeconds / cycleSeconds));
            for (int i = first; i < end && (i == first || !_cycles[i].FollowsBreak); i++)
            {
                most = Math.Max(most, Math.Abs(change += changes[i]));
            }
        }

        return most;
    }

    private readonly record struct Cycle(float In, float Mid, float Out, bool FollowsBreak);
}
