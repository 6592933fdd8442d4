using RampNode.Study;
using RampNode.Study.Evaluation;
using RampNode.Study.Merge;
using RampNode.Study.Metering;
using RampNode.Study.Report;
using RampNode.Study.Sensing;

namespace RampNode.Tests.Study;

/// <summary>IRIS takes the default ramp to hold 21.75 vehicles, and aims at 16.31 of them and a wait of 180 s.</summary>
public class RivalTests
{
    private readonly IrisQueue _iris = new(new Scenario());

    [Theory]
    [InlineData("pin", true)]
    [InlineData("pin-count", false)]
    [InlineData("iris-count", false)]
    public void AChartDoesNotPassAControllersOwnCountOffAsTheNodesEstimate(string name, bool showsMatching)
    {
        MeterCycle[] cycles = [new(30, 4, 5, 10, 900), new(60, 6, 7, 10, 900)];

        string chart = StudyCharts.ControlledQueue(new Scenario(), new Controller(name), cycles).ToSvg();

        Assert.Equal(showsMatching, chart.Contains("matching", StringComparison.Ordinal));
    }

    [Fact]
    public void IrisAsksForThreeQuartersOfTheDemandWhileTheQueueIsShort()
    {
        Cycles(12, entered: 5, left: 5);

        Assert.Equal((0, 450), (_iris.Queue, _iris.LeastRate));
    }

    [Fact]
    public void IrisBringsALongQueueBackToItsTargetWithinTheTargetWait()
    {
        Cycles(1, entered: 25, left: 5);
        Cycles(10, entered: 8, left: 8);

        Assert.Equal(20, _iris.Queue);
        Assert.Equal(960 + ((20 - 16.31) * 20), _iris.LeastRate, tolerance: 0.1);
    }

    [Fact]
    public void IrisReleasesThoseWhoHaveWaitedLongest()
    {
        Cycles(1, entered: 6, left: 0);
        Cycles(5, entered: 0, left: 0);

        Assert.Equal(6 * 120, _iris.LeastRate);
    }

    [Fact]
    public void IrisFillsTheQueueWhenItCoversTheEntryLoopAndEmptiesItWhenGreensGoUnused()
    {
        Cycles(4, entered: 3, left: 3, occupancy: 40);
        Assert.Equal(21.75, _iris.Queue, tolerance: 0.01);

        Cycles(30, entered: 4, left: 4, greens: 8);
        Assert.InRange(_iris.Queue, 0, 1);
    }

    [Fact]
    public void IrisForgetsTheQueueAsItStartsAndThenKeepsWithinAQuarterOfTheDemand()
    {
        var meter = new IrisMeter(new Scenario());
        Assert.Null(Meter(meter, 1, entered: 12, left: 4, mainlinePercent: 10));
        Assert.Null(Meter(meter, 12, entered: 4, left: 4, mainlinePercent: 10));
        Assert.Equal(8, meter.Queue);

        Assert.Equal(600, Meter(meter, 1, entered: 4, left: 4, mainlinePercent: 13, wanted: 900));
        Assert.Equal(0, meter.Queue);
        Assert.Equal(360, Meter(meter, 1, entered: 4, left: 4, mainlinePercent: 13, wanted: 240));
    }

    [Fact]
    public void IrisFlushesTheQueueBeforeItStops()
    {
        var meter = new IrisMeter(new Scenario());
        Meter(meter, 1, entered: 3, left: 3, mainlinePercent: 11);
        Meter(meter, 1, entered: 6, left: 3, mainlinePercent: 11);
        Meter(meter, 19, entered: 3, left: 3, mainlinePercent: 11);

        Assert.Equal(360, Meter(meter, 10, entered: 3, left: 3, mainlinePercent: 6.6));
        Assert.Equal(540, Meter(meter, 2, entered: 3, left: 3, mainlinePercent: 6.6));
        Assert.Null(Meter(meter, 1, entered: 3, left: 6, mainlinePercent: 6.6));
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 1)]
    public void OnlyOneCountedLaneClearsItsFlagWhenTheRampHasEmptied(int lanes, double flaggedShare)
    {
        var counted = new CountedLanes(lanes, upperLimit: 24);
        counted.EndCycle(pulses: 60, [.. Enumerable.Repeat(new LoopCycle(20 / lanes, 10), lanes)]);
        Assert.Equal(1, counted.FlaggedShare);

        counted.EndCycle(pulses: 0, [.. Enumerable.Repeat(new LoopCycle(40 / lanes, 10), lanes)]);
        Assert.Equal(flaggedShare, counted.FlaggedShare);
    }

    [Fact]
    public void ASignalReleasesTheSameVehiclesInPlatoons()
    {
        var free = new Scenario { RampLanes = 2, RampDemand = [1000] };
        List<Arrival> Ramp(Scenario scenario) => [.. new Arrivals(scenario, seed: 1).All.Where(arrival => arrival.OnRamp)];
        var platoons = Ramp(free with { SignalCycleSeconds = 90 });

        Assert.All(platoons, arrival => Assert.InRange(arrival.Seconds % 90, 0, 35));
        Assert.InRange(Ramp(free).Count - platoons.Count, 0, 30);
    }

    /// <summary>Student's t for three degrees of freedom is 3.182.</summary>
    [Fact]
    public void OneJamWidensTheIntervalButLeavesTheMedianAndTheCount()
    {
        var calm = PairedDifference.Of([9, 18, 27, 36], [10, 20, 30, 40]);
        var jam = PairedDifference.Of([9, 18, 27, 436], [10, 20, 30, 40]);

        Assert.Equal((-2.5, -2.5, 0.9, 4), (calm.Mean, calm.Median, calm.Ratio, calm.Lower));
        Assert.Equal("−2.50 (−4.55 to −0.45)", calm.Describe(2));
        Assert.Equal((-1.5, 3, 1), (jam.Median, jam.Lower, jam.Higher));
        Assert.Equal("pin has less spillback", new Comparison("pin", "iris", calm, calm, calm).Verdict);
        Assert.Equal("no clear difference in spillback", new Comparison("pin", "iris", jam, jam, jam).Verdict);
        var lost = PairedDifference.Of([10, 20, 30, 40], [9, 18, 27, 36]);
        Assert.Equal("iris has less spillback", new Comparison("pin", "iris", lost, lost, lost).Verdict);
    }

    [Theory]
    [InlineData(0, null, "override,matching,true,matching-faulty-loops,pin,mid-override,iris")]
    [InlineData(0.25, "mid-stuck", "override,pin,mid-override,iris")]
    public void TheStudyRunsEveryControllerThatTheRampAllows(double alpha, string? failure, string names)
    {
        var scenario = new Scenario { LoopFailure = failure is null ? null : LoopFailure.Parse(failure) };
        var controllers = Controller.Of(new StudyPlan { ClosedLoopAlpha = alpha, Scenario = scenario });

        Assert.Equal(names, string.Join(',', controllers.Select(controller => controller.Name)));
    }

    private static double? Meter(
        IrisMeter meter, int cycles, int entered, int left, double mainlinePercent, double wanted = 360) =>
        Enumerable.Range(0, cycles)
            .Select(_ => meter.EndCycle([new LoopCycle(entered, 5)], [new LoopCycle(left, 10)], mainlinePercent, wanted))
            .ToList()[^1];

    private void Cycles(int count, int entered, int left, double occupancy = 5, double? greens = null)
    {
        for (int i = 0; i < count; i++)
        {
            _iris.EndCycle([new LoopCycle(entered, occupancy)], [new LoopCycle(left, 10)], greens ?? left);
        }
    }
}
