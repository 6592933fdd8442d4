using RampNode.Core.Estimation;
using RampNode.Core.Messages;
using RampNode.Scorecard.Generator;
using RampNode.Scorecard.Trials;
using RampNode.Traffic.Simulation;
using static RampNode.Scorecard.Generator.Recording;
using static RampNode.Scorecard.Tables.Table;

namespace RampNode.Scorecard.Tables;

/// <summary>
/// A node runs for four days on a ramp of two lanes, and a fault strikes on the second. The fourth day begins a day after
/// the fault's end at the latest, and has the same traffic as without the fault, unless the fault is in the traffic.
/// </summary>
internal static class FaultTable
{
    private const int Days = 4;

    /// <summary>An error of more than this share of the capacity is gross, if it is also outside the band.</summary>
    private const double GrossShare = 0.2;

    private static readonly Period FaultyDay = Demand.At(1, 0, 24);
    private static readonly Period LastDay = Demand.At(Days - 1, 0, 24);

    private static readonly Site Plain = new(
        new Road { Lanes = 2, EntryLanes = 2, Length = 240 },
        Demand.OfDays(Days, peakFlow: 1100 / Demand.Hour),
        new Controller { Fill = 0.7, OverrideFill = 1.1 },
        Seed: 1);

    public static Table Of()
    {
        var withCvs = Plain with { Alpha = 0.05 };
        var roadworks = Plain with { Road = Plain.Road with { Roadworks = Demand.At(1, 5, 20) } };
        var signal = Plain with
        {
            Controller = Plain.Controller with { PerGreen = 12 },
            HasOccupancy = false,
            Loops = [new(), new(), new()],
        };
        var (plain, connected) = (Plain.Record(), withCvs.Record());
        var daytime = Demand.At(1, 6, 20);
        (string Name, Site Site, Func<Recording> Record)[] cases =
        [
            ("None", Plain, () => plain),
            ("A night of false pulses at the entrance", Plain, () => plain.WithFalsePulses(Entry, Demand.At(1, 0, 6))),
            ("The entrance's card is in pulse mode", Plain, () => plain.InPulseMode(Entry, FaultyDay)),
            ("The mid-ramp card is in pulse mode", Plain, () => plain.InPulseMode(Mid, FaultyDay)),
            ("The stop bar is dead", Plain, () => plain.WithDead(StopBar, daytime)),
            ("Every loop is dead", Plain, () => plain.WithDead(Entry, daytime).WithDead(Mid, daytime).WithDead(StopBar, daytime)),
            ("The ends are swapped", Plain, () => plain.WithEndsSwapped(daytime)),
            ("One lane is closed", roadworks, roadworks.Record),
            ("On all days, platoons depart and there is no occupancy", signal, signal.Record),
            ("None, with 5% CVs", withCvs, () => connected),
            ("A CV is parked from 11:00 to 17:00", withCvs, () => connected with { ParkedCv = Demand.At(1, 11, 17) }),
        ];
        return new Table(
            "faults",
            ["Fault", "Error on day 2", "Minutes wrong in silence", "Minutes covered with no call", "Error on day 4"],
            cases.AsParallel().AsOrdered().Select(fault => Row(fault.Name, fault.Site, fault.Record())));
    }

    private static string[] Row(string name, Site site, Recording recording)
    {
        var cycles = NodeRun.Play(NodeRun.ConfigOf(site), recording, new Period(0, site.Demand.Seconds));
        double Error(NodeCycle cycle) => Math.Abs(cycle.Report.Matching - recording.Truth.At(cycle.EndSeconds));
        string Minutes(Func<NodeCycle, bool> counts) => Whole(cycles.Count(counts) * site.CycleSeconds / 60.0);
        string Rmse(Period day) => Figure(Math.Sqrt(cycles
            .Where(cycle => day.Contains(cycle.EndSeconds) && site.Demand.IsMetered(cycle.EndSeconds))
            .Average(cycle => Math.Pow(Error(cycle), 2))));

        return
        [
            name,
            Rmse(FaultyDay),
            Minutes(cycle => Error(cycle) > Math.Max(GrossShare * site.Capacity, 2 * cycle.Report.MatchingSd) && IsSilent(cycle)),
            Minutes(cycle => !cycle.Report.QueueHigh && IsEntranceCovered(cycle.Report)),
            Rmse(LastDay),
        ];
    }

    private static bool IsEntranceCovered(QueueMessage report) =>
        report.Lanes.Take(report.EntryLanes).Any(lane => lane.OccupancyPermille >= 350);

    private static bool IsSilent(NodeCycle cycle) =>
        cycle.Report.Faults == Quality.None && cycle.Report.Suspect == Station.None && cycle.Doubts == Doubts.None;
}
