using System.Globalization;
using RampNode.Core.Estimation;
using RampNode.Scorecard.Trials;
using RampNode.Traffic.Logs;
using RampNode.Traffic.Replay;
using Xunit.Abstractions;
using static System.FormattableString;

namespace RampNode.Tests.Accuracy;

/// <summary>Eight simulated ramps with mid-ramp loops and few or no CVs. None of them chose a constant.</summary>
public sealed class RampTests(ITestOutputHelper output)
{
    private static readonly Ramp[] Ramps =
        [.. File.ReadLines(Repository.File("tests/data/ramps/ramps.csv")).Skip(1).Select(line => new Ramp(line.Split(',')))];

    /// <summary>The limits guard the figures in docs/results.md against growing worse.</summary>
    [Theory]
    [InlineData(0, 2.5)]
    [InlineData(1, 2.3)]
    [InlineData(5, 2.05)]
    [InlineData(25, 1.75)]
    public async Task ReplayNeedsNoCalibrationAtAnyShare(int percent, double mostRmse)
    {
        var runs = await Task.WhenAll(Ramps.Select(ramp => ramp.ReplayAsync(percent, "matching")));

        double rmse = Outcome.GeometricMean(runs.Select(run => run.Json.GetProperty("rmse").GetDouble()));
        double wait = Outcome.GeometricMean(runs.Select(run => run.Json.GetProperty("waitRmse").GetDouble()));
        double coverage = runs.Average(run => run.Json.GetProperty("bandCoverage").GetDouble());
        output.WriteLine(Invariant($"{percent}%: RMSE {rmse:0.00}, wait {wait:0.0} s, in band {100 * coverage:0.0}%"));
        Assert.Equal(8, runs.Length);
        Assert.InRange(rmse, 0, mostRmse);
        Assert.InRange(wait, 0, 25);
        Assert.InRange(coverage, 0.9, 0.99);
    }

    [Fact]
    public async Task WithNoCvsItBeatsTheVigosFilterOnEveryRamp()
    {
        foreach (var ramp in Ramps)
        {
            double vigos = (await ramp.ReplayAsync(0, "vigos")).Json.GetProperty("rmse").GetDouble();
            double matching = (await ramp.ReplayAsync(0, "matching")).Json.GetProperty("rmse").GetDouble();

            output.WriteLine(Invariant($"{ramp.Name}: vigos {vigos:0.00}, matching {matching:0.00}"));
            Assert.InRange(matching, 0, vigos);
        }
    }

    [Theory]
    [InlineData("no mid-ramp loops", 4.5)]
    [InlineData("no occupancy", 6.7)]
    public void FewerSensorsCostAccuracyAndWidenTheBand(string lack, double mostRmse)
    {
        var runs = Ramps.Select(ramp =>
        {
            var rows = ramp.Rows(percent: 0);
            foreach (var cycle in rows.Select(row => row.Input))
            {
                cycle.HasMid &= lack != "no mid-ramp loops";
                cycle.HasEntryOccupancy = cycle.HasMidOccupancy = cycle.HasStopBarOccupancy = lack != "no occupancy";
            }

            return Score(ramp.NewEstimator(), rows);
        }).ToList();

        double rmse = Outcome.GeometricMean(runs.Select(run => run.Rmse));
        output.WriteLine(Invariant($"{lack}: RMSE {rmse:0.00}, in band {100 * runs.Average(run => run.Coverage):0.0}%"));
        Assert.InRange(rmse, 0, mostRmse);
        Assert.InRange(runs.Average(run => run.Coverage), 0.9, 1);
    }

    [Theory]
    [InlineData(25, 0.02f)]
    [InlineData(1, 0.25f)]
    public void AnAlphaThatIsWrongManyTimesOverIsOutvoted(int percent, float alpha)
    {
        double Rmse(float given) =>
            Outcome.GeometricMean(Ramps.Select(ramp => Score(ramp.NewEstimator(given), ramp.Rows(percent)).Rmse));

        Assert.InRange(Rmse(alpha), 0, 1.2 * Rmse(percent / 100f));
    }

    /// <summary>Bounds that hold in every cycle must not make what is learnt creep away over the months.</summary>
    [Fact]
    public void TheErrorSettlesOverSixtyAfternoons()
    {
        var days = Ramps.Select(ramp =>
        {
            var (estimator, rows) = (ramp.NewEstimator(), ramp.Rows(percent: 0));
            return Enumerable.Range(0, 60).Select(_ => Score(estimator, rows)).ToList();
        }).ToList();

        double first = Outcome.GeometricMean(days.Select(runs => runs[0].Rmse));
        double middle = Outcome.GeometricMean(days.Select(runs => runs[29].Rmse));
        double last = Outcome.GeometricMean(days.Select(runs => runs[^1].Rmse));
        double coverage = days.Average(runs => runs[^1].Coverage);
        output.WriteLine(
            Invariant($"first {first:0.00}, thirtieth {middle:0.00}, last {last:0.00}, in band {100 * coverage:0.0}%"));
        Assert.InRange(last, 0, 1.02 * middle);
        Assert.InRange(last, 0, 1.1 * first);
        Assert.InRange(coverage, 0.9, 1);
    }

    private static (double Rmse, double Coverage) Score(MatchingEstimator estimator, List<CycleRow> rows)
    {
        var score = new ErrorScore();
        int inBand = 0;
        foreach (var row in rows)
        {
            double truth = row.TrueQueue!.Value;
            estimator.Update(row.Input);
            score.Add(estimator.Queue, truth);
            inBand += Math.Abs(estimator.Queue - truth) <= 2 * estimator.StandardDeviation ? 1 : 0;
        }

        return (score.Rmse, (double)inBand / score.Cycles);
    }

    private sealed class Ramp(string[] cells)
    {
        public string Name => cells[0];

        public MatchingEstimator NewEstimator(float alpha = 0) => new(
            alpha,
            Number(4),
            balance: 1,
            new RampLayout { Lanes = (int)Number(1), LengthMetres = (int)Number(2), MidPosition = Number(3) });

        public Task<CliRun> ReplayAsync(int percent, string estimator) => CliRun.Of(
            "replay", PathAt(percent), "--alpha", Invariant($"{percent / 100.0}"), "--capacity", cells[4], "--lanes", cells[1],
            "--length", cells[2], "--mid-position", cells[3], "--estimator", estimator, "--json");

        public List<CycleRow> Rows(int percent) => [.. Logs.Traces.Rows(PathAt(percent))];

        private string PathAt(int percent) => Repository.File(Invariant($"tests/data/ramps/{Name}-a{percent:00}.csv"));

        private float Number(int cell) => float.Parse(cells[cell], CultureInfo.InvariantCulture);
    }
}
