using RampNode.Scorecard.Generator;
using RampNode.Scorecard.Trials;
using RampNode.Traffic.Simulation;
using static RampNode.Scorecard.Tables.Table;

namespace RampNode.Scorecard.Tables;

/// <summary>
/// For two days, the node's pin overrides a controller that would hold a queue out onto the street. Its rival is a faultless
/// queue loop at the entrance. The node has no CVs, and its loops miss and double vehicles.
/// </summary>
internal static class ClosedLoopTable
{
    /// <summary>
    /// The controller overrides its rate after an interval in which its input was on for this share of the time.
    /// </summary>
    private const double OverrideOccupancy = 0.35;

    public static Table Of()
    {
        var twoLanes = new Road { Lanes = 2, EntryLanes = 2, Length = 200 };
        (string Name, Road Road, Demand Demand)[] ramps =
        [
            ("One lane", new Road(), Demand.OfDays(2, 620 / Demand.Hour)),
            ("Two lanes behind a signal", twoLanes, Demand.OfDays(2, 1100 / Demand.Hour) with { SignalCycle = 90 }),
            ("Two lanes and a bypass", twoLanes with { BypassShare = 0.16, Split = 0.3 }, Demand.OfDays(2, 1350 / Demand.Hour)),
        ];
        return new Table(
            "closed-loop",
            ["Ramp", "Spillback with a queue loop (min)", "With the pin (min)", "Error", "In band"],
            ramps.AsParallel().AsOrdered().Select(string[] (ramp) =>
            {
                var site = new Site(ramp.Road, ramp.Demand, new Controller { Fill = 1.2 }, Seed: 1);
                var (minutes, outcome) = Run(site, hasNode: true);
                double rival = Run(site, hasNode: false).Minutes;
                return [ramp.Name, Whole(rival), Whole(minutes), Figure(outcome.Rmse), Percent(outcome.InBand)];
            }));
    }

    private static (double Minutes, Outcome Outcome) Run(Site site, bool hasNode)
    {
        var node = new NodeRun(NodeRun.ConfigOf(site), 0);
        var random = Draws.Stream(site.Seed, Purpose.EntryLoop);
        int[,] counts = new int[3, site.Road.StopBarLanes];
        var (onEntrance, input, spilt) = (0, 0.0, 0);
        var traffic = new RampTraffic(site.Road, site.Demand, site.Controller, site.Seed) { Edge = Sense };
        while (traffic.Seconds < site.Demand.Seconds)
        {
            traffic.Step();
            node.PlayUntil(hasNode ? traffic.Seconds : 0);
            input += hasNode ? (node.Pin ? 1 : 0) : (double)onEntrance / site.Road.EntryLanes;
            spilt += traffic.SpillsBack ? 1 : 0;
            if (traffic.Seconds % Controller.IntervalSeconds == 0)
            {
                (traffic.IsCalled, input) = (input >= OverrideOccupancy * Controller.IntervalSeconds, 0);
            }
        }

        var truth = new Census(traffic.Finish());
        Step StepOf(NodeCycle cycle) =>
            new(new(), truth.At(cycle.EndSeconds)) { IsMetered = site.Demand.IsMetered(cycle.EndSeconds) };
        return (spilt / 60.0, new Outcome([.. node.Cycles.Select(StepOf)], [.. node.Cycles.Select(cycle => cycle.Estimate)]));

        void Sense(int station, int lane, bool isOn, double seconds)
        {
            onEntrance += station != Recording.Entry ? 0 : isOn ? 1 : -1;
            var loops = site.Loops[station];
            counts[station, lane] = isOn ? new LoopErrors(loops.Miss, loops.Double).DrawCounts(random) : counts[station, lane];
            if (counts[station, lane] > 0)
            {
                node.AddEdge(station, lane, isOn, seconds);
            }

            if (counts[station, lane] > 1 && !isOn)
            {
                node.AddEdge(station, lane, isOn: true, seconds + FaultyLoop.ClearSeconds);
                node.AddEdge(station, lane, isOn: false, seconds + FaultyLoop.ClearSeconds + FaultyLoop.DoubleSeconds);
            }
        }
    }
}
