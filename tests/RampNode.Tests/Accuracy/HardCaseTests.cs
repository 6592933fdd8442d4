using RampNode.Design;
using RampNode.Scorecard.HardCases;
using RampNode.Traffic.Calibration;
using RampNode.Traffic.Replay;
using RampNode.Traffic.Simulation;

namespace RampNode.Tests.Accuracy;

public sealed class HardCaseTests
{
    private static readonly (double Alpha, int Seed)[] Runs = HardRuns.Draws;

    public static TheoryData<string> Names => [.. HardCase.All.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void MatchingBeatsRobustInEveryRunAndItsBandHolds(string name)
    {
        var (log, node) = HardRuns.Of(name);

        Assert.All(node.Length > 0 ? [log, node] : new[] { log }, runs =>
        {
            Assert.All(runs, run => Assert.True(run.Matching.Rmse <= run.Robust.Rmse, $"{run}"));
            Assert.InRange(runs.Average(run => run.Coverage), HardCase.All[name].LeastCoverage, 1);
        });
    }

    [Fact]
    public void WholeButNoisyCvCountsAtMostDoubleTheError()
    {
        var hard = new HardCase();
        var log = hard.Log(hard.Sense(alpha: 0.25, Runs[0].Seed));
        var settings = EstimatorSettings.Design(new P1Conditions(0.25), hard.Ramp.Capacity, RampCalibration.Of([]));
        double clean = Scores.OfLog(settings, log).Matching.Rmse;
        var random = new Random(1);

        log.ForEach(row => row.Input.CvQueueAtEnd = Math.Max(0, row.Input.CvQueueAtEnd + random.Next(-2, 3)));

        Assert.InRange(Scores.OfLog(settings, log).Matching.Rmse, 0, 2 * clean);
    }

    [Fact]
    public void MostVehiclesOfTheThreeLaneCaseLeaveOutOfTurn()
    {
        var vehicles = HardCase.All[HardCase.Overtaking].Ramp.Run(Runs[0].Seed);

        int outOfTurn = vehicles.OrderBy(vehicle => vehicle.StopBar!.Value.OnSeconds)
            .Where((vehicle, i) => vehicle != vehicles[i]).Count();

        Assert.True(outOfTurn > vehicles.Count / 2, $"{outOfTurn} of {vehicles.Count}");
    }

    [Fact]
    public void MostVehiclesOfTheFastCaseEnterAndLeaveInOneCycle()
    {
        var fast = HardCase.All[HardCase.Fast];
        var vehicles = fast.Ramp.Run(Runs[0].Seed);

        int within = vehicles.Count(vehicle => CycleOf(vehicle.Entry) == CycleOf(vehicle.StopBar!.Value));

        Assert.Equal(30, vehicles.Count / (fast.Ramp.Seconds / 60), tolerance: 1);
        Assert.True(within > vehicles.Count / 2, $"{within} of {vehicles.Count}");

        int CycleOf(Pulse pulse) => (int)(pulse.OnSeconds / fast.CycleSeconds);
    }

    [Fact]
    public void TheFullRampIsFullAtTheStart()
    {
        var full = HardCase.All[HardCase.FullStart];

        // Trucks, and the spaces that travel back from the meter, keep a backed-up ramp below its capacity.
        Assert.All(Runs, run => Assert.InRange(
            full.Sense(run.Alpha, run.Seed).TrueQueueAt(full.StartSeconds), 20, full.Ramp.Capacity));
    }
}
