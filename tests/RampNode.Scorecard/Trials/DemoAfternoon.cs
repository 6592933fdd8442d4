using RampNode.Scorecard.Generator;
using RampNode.Traffic.Simulation;

namespace RampNode.Scorecard.Trials;

/// <summary>The traffic and the sensors of <c>rampnode demo</c>, pulse by pulse. It is scored, and never fitted to.</summary>
internal static class DemoAfternoon
{
    public static Trial Of(double alpha, int seed, bool hasMid)
    {
        var vehicles = hasMid ? BundledAfternoon.VehiclesWithMidLoop : BundledAfternoon.Vehicles;
        var sensed = new SensedTraffic(vehicles, Sensors.Field(alpha), seed);
        var run = new Period(
            BundledAfternoon.FirstCycleStartSeconds,
            BundledAfternoon.FirstCycleStartSeconds + (BundledAfternoon.Cycles * BundledAfternoon.CycleSeconds));
        var site =
            new Site(new Road(), new Demand(run.ToSeconds, [run], 0), new Controller(), seed) { HasMid = hasMid, Alpha = alpha };
        var recording = new Recording([sensed.EntryPulses, sensed.MidPulses, sensed.StopBarPulses], sensed, new Census(vehicles));
        return new Logger(site, recording) { KeepsEvents = true }.Log("demo", run) with { Capacity = BundledAfternoon.Capacity };
    }
}
