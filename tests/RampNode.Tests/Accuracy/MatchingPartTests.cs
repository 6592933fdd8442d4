using CsCheck;
using RampNode.Core.Estimation;
using RampNode.Core.Estimation.Matching;
using RampNode.Scorecard.Generator;
using RampNode.Scorecard.Trials;
using RampNode.Traffic.Simulation;

namespace RampNode.Tests.Accuracy;

/// <summary>The guards and the learners inside <c>matching</c>, which a score over whole days would hardly miss.</summary>
public sealed class MatchingPartTests
{
    private const int Capacity = 64;

    private static readonly Site TwoLanes = new(
        new Road { Lanes = 2, EntryLanes = 2, Length = 240 }, Demand.OfDays(1, 1100 / Demand.Hour) with { DuskHours = 1 },
        new Controller(), Seed: 1);

    [Theory]
    [InlineData(0.15f)]
    [InlineData(2f)]
    public void AFreePulseAtEitherBoundIsUnlearntWithinADaysTraffic(float wrong)
    {
        var loops = new Occupancy();
        loops.Recall(wrong);

        Repeat(2000, () => loops.EndCycle(occupancy: 5 * 0.6f / 30, count: 5, laneSeconds: 30));

        Assert.Equal(0.6, loops.FreePulse, tolerance: 0.05);
    }

    [Fact]
    public void FalsePulsesCannotTakeTheFreePulseBelowAnyVehicles()
    {
        var loops = new Occupancy();
        loops.Start();

        Repeat(5000, () => loops.EndCycle(occupancy: 2 * 0.06f / 30, count: 2, laneSeconds: 30));

        Assert.Equal(Occupancy.LeastPulse, loops.FreePulse);
    }

    [Fact]
    public void AStandingQueueTeachesNoFreePulse()
    {
        var loops = new Occupancy();
        loops.Start();

        Repeat(500, () => loops.EndCycle(occupancy: 0.6f, count: 4, laneSeconds: 30));

        Assert.Equal(Constants.FirstPulse, loops.FreePulse);
        Assert.InRange(loops.Cover, 0.99, 1);
    }

    [Fact]
    public void TheDepthOfACoverKeepsRisingAfterTheCoverIsSure()
    {
        var loops = new Occupancy();
        loops.Start();
        loops.EndCycle(occupancy: 0.35f, count: 4, laneSeconds: 30);
        var (cover, depth) = (loops.Cover, loops.Depth);

        loops.EndCycle(occupancy: 0.6f, count: 4, laneSeconds: 30);

        Assert.InRange(cover, 0.8, 1);
        Assert.InRange(loops.Depth, 1.5 * depth, 1);
    }

    [Theory]
    [InlineData(15)]
    [InlineData(20)]
    [InlineData(30)]
    [InlineData(120)]
    public void ASilentRampIsFoundEmptyWhateverTheCycleAndWhateverWasBelieved(int seconds)
    {
        var tracker = NewTracker(new RampLayout { Lanes = 1, LengthMetres = 480 });
        var silence = new CycleInput { CycleMs = 1000 * seconds, HasEntryOccupancy = true };

        Repeat(Math.Max(2, 90 / seconds), () => tracker.Update(silence));
        Assert.InRange(tracker.Readout.Queue, 0, 2);

        tracker.Bank.Reset(State.Queue, 35, 3);
        Repeat(10, () => tracker.Update(silence));
        Assert.InRange(tracker.Readout.Queue, 0, 1);
        Assert.InRange(tracker.Wait.Seconds, 0, 60);
    }

    [Fact]
    public void AJamThatStandsOnTheEntranceIsNotTakenForAnEmptyRamp()
    {
        var tracker = NewTracker();
        Repeat(8, () => tracker.Update(new CycleInput { In = 12, Out = 5, HasEntryOccupancy = true, EntryOccupancy = 0.1f }));

        Repeat(30, () => tracker.Update(new CycleInput { HasEntryOccupancy = true, EntryOccupancy = 0.7f }));

        Assert.InRange(tracker.Readout.Queue, 0.75 * Capacity, Capacity);
    }

    [Fact]
    public void CountsThatBringNoOccupancyAreTakenForDoubles()
    {
        // The queue that two counts add, in the middle of a steady peak, if they occupy the entrance as this many vehicles do.
        static float Added(int vehicles)
        {
            var site = TwoLanes with { Loops = [new(Double: 0.2), new(), new()], HasMid = false };
            var tracker = Taught(site, hours: 6.75);
            float before = tracker.Bank.Queue;
            float occupancy = (4 + vehicles) * tracker.Stations.Entry.FreePulse / (2 * 30);
            tracker.Update(new CycleInput { In = 6, Out = 6, HasEntryOccupancy = true, EntryOccupancy = occupancy });
            return tracker.Bank.Queue - before;
        }

        Assert.InRange(Added(vehicles: 2) - Added(vehicles: 0), 0.3, 2);
    }

    [Fact]
    public void AShallowCoverShowsClearLanesOnlyOnceItLasts()
    {
        var loops = new Occupancy();
        loops.Start();
        void HalfCover() => loops.EndCycle(occupancy: 0.35f, count: 8, laneSeconds: 60);

        HalfCover();
        var (clear, passing) = (loops.ClearLanes(lanes: 2), loops.Passing);
        Repeat(60, HalfCover);

        Assert.InRange(clear, 0, 0.15);
        Assert.InRange(passing, 0.2, 1);
        Assert.InRange(loops.ClearLanes(lanes: 2), 0.3, 0.6);
        Assert.InRange(loops.Passing, 0, passing / 10);
    }

    [Fact]
    public void ANodeThatStartsWhileTheMeterIsDarkKnowsIt() =>
        Assert.InRange(Taught(TwoLanes with { Demand = TwoLanes.Demand with { NightShare = 0.7 } }, hours: 0.2)
            .Meter.Departures.Stopping, 0, 0.2);

    [Fact]
    public void APulseOfLongAgoDoesNotLookNewWhenTheClockWraps()
    {
        var pulses = new PulseTimes();
        pulses.Add(1000);
        pulses.Take(1000);
        pulses.EndCycle(2 * TimeSpan.MillisecondsPerHour);

        pulses.EndCycle((1L << 32) + 2000);

        Assert.Equal(0, pulses.Within(seconds: 20, out _, out _));
    }

    [Fact]
    public void AMarkerKeepsItsPlaceAfterYearsOfCounts()
    {
        var line = new MarkerLine();
        Repeat(20_000, () => line.Count(1000));

        line.Add(reach: 0.5f, variance: 0);
        Repeat(3, () => line.Count(1));

        Assert.Equal(3.5, line.Reach(rank: 1, share: 0.1f));
    }

    [Fact]
    public void AFilterThatIsNoLongerANumberStartsAgain()
    {
        var tracker = NewTracker();
        Repeat(20, () => tracker.Update(new CycleInput { In = 5, Out = 5 }));
        tracker.Bank.Reset(State.Storage, float.NaN, 1);

        Repeat(20, () => tracker.Update(new CycleInput { In = 5, Out = 5 }));

        Assert.InRange(tracker.Resets, 1, 5);
        Assert.InRange(tracker.Bank.Mean(State.Storage), Capacity / 2, Capacity);
        Assert.InRange(tracker.Readout.Queue, 0, Capacity);
    }

    [Theory]
    [InlineData(0.05f)]
    [InlineData(5f)]
    public void AStorageThatAFaultHasTaughtIsBoundedAtOnceAndFadesInDays(float factor)
    {
        var tracker = NewTracker();
        float first = tracker.Ramp.Storage;
        tracker.Bank.Reset(State.Storage, factor * first, 0.1f);

        Repeat(20, () => tracker.Update(new CycleInput()));
        Assert.InRange(tracker.Bank.Mean(State.Storage), 0.49 * first, 2.01 * first);

        Repeat(7 * 2880, () => tracker.Update(new CycleInput()));
        Assert.Equal(first, tracker.Bank.Mean(State.Storage), tolerance: 0.05 * first);
    }

    [Fact]
    public void TrustIsLostAtAWiderBandThanItIsWonAt()
    {
        var tracker = NewTracker();
        Repeat(20, () => tracker.Update(new CycleInput()));

        var widening = Enumerable.Range(0, 200).Select(Judge).ToList();
        var narrowing = Enumerable.Range(0, 200).Reverse().Select(Judge).ToList();

        Assert.Equal(0.25 * Capacity, widening.Last(cycle => cycle.IsTrusted).Spread, tolerance: 0.3);
        Assert.Equal(0.2 * Capacity, narrowing.First(cycle => cycle.IsTrusted).Spread, tolerance: 0.3);

        (bool IsTrusted, float Spread) Judge(int step)
        {
            tracker.Readout.FromFilters(census: null, skewVariance: step * step / 25f);
            return (tracker.Readout.IsTrusted, tracker.Readout.StandardDeviation);
        }
    }

    [Fact]
    public void TheQuietHoursShowThatAllThreeStationsCountTooMany()
    {
        var site = TwoLanes with
        {
            Demand = Demand.OfDays(4, TwoLanes.Demand.PeakFlow) with { DuskHours = 1 },
            Loops = [new(0, 0.12), new(0, 0.12), new(0, 0.12)],
        };

        var tracker = Taught(site);

        Assert.InRange(tracker.Vote.Scale, 1.06, 1.14);
    }

    [Fact]
    public void ARestartKeepsTheFreePulsesAndTheVote()
    {
        var taught =
            Taught(TwoLanes with { Road = TwoLanes.Road with { Zones = [6, 9, 2] }, Loops = [new(Miss: 0.25), new(), new()] });
        var restarted = NewTracker();

        Assert.True(Lessons.Recall(restarted, Lessons.Of(taught)));

        Assert.InRange(taught.Stations.Mid.FreePulse, 1.5 * Constants.FirstPulse, 2);
        Assert.Equal(taught.Stations.Entry.FreePulse, restarted.Stations.Entry.FreePulse);
        Assert.Equal(taught.Stations.Mid.FreePulse, restarted.Stations.Mid.FreePulse);
        Assert.Equal(taught.Vote.Quiet.Vehicles, restarted.Vote.Quiet.Vehicles);
        Assert.InRange(taught.Vote.Scale, 0.65, 0.8);
        Assert.Equal(taught.Vote.Scale, restarted.Vote.Scale, tolerance: 0.02);
    }

    [Fact]
    public void PulsesBetweenCycleEndsAreScaledLikeTheCounts()
    {
        var site = TwoLanes with { Loops = [new(Miss: 0.25), new(), new()] };
        var matching = new MatchingEstimator(0, Capacity, 1, site.Layout);
        var taught = Taught(site);
        matching.Recall(Lessons.Of(taught));
        matching.EndCycle(30_000, new CycleInput { HasMid = true });

        Repeat(6, () => matching.VehicleEntered(35_000));

        Assert.Equal(6 / taught.Vote.Scale, matching.QueueAt(40_000) - matching.Queue, tolerance: 0.3);
        Assert.Equal(6 / taught.Vote.Scale, matching.EnteredWithin(40_000, spanMs: 10_000), tolerance: 0.3);
    }

    [Fact]
    public void ABypassLaneAndUnevenLanesLengthenTheWait()
    {
        var site = TwoLanes with { Road = TwoLanes.Road with { BypassShare = 0.2, Reluctance = 1000, FirstLaneShare = 0.2 } };
        var logger = new Logger(site, site.Record());
        var day = new Period(0, Demand.Day);

        var byLane = logger.Log("by lane", day);
        var noBypass = byLane with { Layout = (site with { IsBypassWired = false }).Layout };
        var byStation = (logger with { KeepsLanes = false }).Log("by station", day);

        double[] errors = [.. new[] { byLane, noBypass, byStation }.Select(trial => trial.Run().WaitRmse)];
        Assert.InRange(errors[0], 0, 0.85 * errors[1]);
        Assert.InRange(errors[1], 0, 0.85 * errors[2]);
    }

    [Fact]
    public void ANodeAlwaysTakesUpWhatItHasLearnt()
    {
        var count = Gen.OneOf(Gen.Float[0, 12], Gen.Float[-50, 2000]);
        var cycle = Gen.Select(count, count, count, Gen.Float[0, 1], Gen.Int[1, 3_600_000], (entered, mid, left, occupancy, ms) =>
            new CycleInput
            {
                In = entered,
                HasMid = true,
                Mid = mid,
                Out = left,
                HasMidOccupancy = true,
                MidOccupancy = occupancy,
                CycleMs = ms,
            });

        Gen.Select(Gen.Float[1, 2000], Gen.Float[0.2f, 5], Gen.Int[0, 5000], cycle.Array[0, 60]).Sample(
            (capacity, balance, metres, cycles) =>
            {
                MatchingEstimator New() => new(0, capacity, balance, new RampLayout { LengthMetres = metres });
                var matching = New();
                Array.ForEach(cycles, matching.Update);
                return New().Recall(matching.Learnt());
            },
            seed: "0000000000a0",
            iter: 600,
            threads: 1);
    }

    private static Tracker NewTracker(RampLayout? layout = null)
    {
        var tracker = new Tracker(new Ramp(layout ?? TwoLanes.Layout)) { FirstBalance = 1 };
        tracker.Ramp.SetCapacity(Capacity);
        tracker.Reset(ResetCause.Start);
        return tracker;
    }

    private static Tracker Taught(Site site, double? hours = null)
    {
        var tracker = NewTracker();
        var log = new Logger(site, site.Record()).Log("lessons", new Period(0, (hours * Demand.Hour) ?? site.Demand.Seconds));
        Array.ForEach(log.Steps, step => tracker.Update(step.Input));
        return tracker;
    }

    private static void Repeat(int times, Action action)
    {
        for (int i = 0; i < times; i++)
        {
            action();
        }
    }
}
