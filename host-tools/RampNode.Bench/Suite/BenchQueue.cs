using RampNode.Core.Configuration;

namespace RampNode.Bench.Suite;

/// <summary>
/// Scripts the cycles of a queue that grows and shrinks, so that the loops say what they would on a ramp: the mid-ramp loops
/// count only those for whom there is room beyond them, and a loop that the queue has reached is covered for much of the time.
/// </summary>
internal sealed class BenchQueue(NodeConfig config)
{
    /// <summary>
    /// The ramp beyond the mid-ramp loops holds this many. Where their place is not given, they are taken to be halfway.
    /// </summary>
    private readonly int _roomBeyondMid =
        (int)(config.Tuning.Capacity * (config.Layout.MidPosition > 0 ? 1 - config.Layout.MidPosition : 0.5));

    public int Vehicles { get; private set; }

    public CycleScript Flow(int entering, int leaving)
    {
        int before = Vehicles;
        Vehicles += entering - leaving;
        int passingMid = leaving + Math.Min(Vehicles, _roomBeyondMid) - Math.Min(before, _roomBeyondMid);
        int mean = (before + Vehicles) / 2;
        return new CycleScript(config).Flow(
            new StationFlow(entering, IsQueued: mean >= config.Tuning.Capacity),
            new StationFlow(passingMid, IsQueued: mean > _roomBeyondMid),
            new StationFlow(leaving, StartsFromRest: mean > 0));
    }
}
