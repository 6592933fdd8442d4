using System.Globalization;
using RampNode.Design;
using RampNode.Scorecard.HardCases;
using RampNode.Scorecard.Trials;
using RampNode.Traffic.Calibration;
using RampNode.Traffic.Replay;
using Xunit.Abstractions;
using static System.FormattableString;

namespace RampNode.Tests.Accuracy;

/// <summary>The targets on the twelve simulated logs.</summary>
public sealed class TraceTests(ITestOutputHelper output)
{
    private static readonly Trace[] Traces =
        [.. Directory.GetFiles(Repository.File("tests/data/traces"), "*-a??.csv")
            .Order(StringComparer.Ordinal).Select(path => new Trace(path))];

    [Theory]
    [InlineData(Estimators.Tuned, 0.5, 1.0)]
    [InlineData(Estimators.Matching, 0.3, 0.6)]
    public async Task ReplayBeatsRobustByTheTarget(string estimator, double geometricMean, double worst)
    {
        var ratios = new List<double>();
        foreach (var trace in Traces)
        {
            ratios.Add(await trace.ReplayAsync(estimator) / await trace.ReplayAsync(Estimators.Robust));
        }

        output.WriteLine(Invariant($"{estimator}: mean {Outcome.GeometricMean(ratios):0.000}, worst {ratios.Max():0.000}"));
        Assert.Equal(12, ratios.Count);
        Assert.InRange(Outcome.GeometricMean(ratios), 0, geometricMean);
        Assert.InRange(ratios.Max(), 0, worst);
    }

    [Fact]
    public void TheBandHoldsTheTruthIn90To99PerCentOfCycles()
    {
        var logs = Traces.Select(trace => (trace.Name, Scores: trace.Score())).ToList();

        logs.ForEach(log => output.WriteLine($"{log.Name}: {log.Scores}"));
        output.WriteLine(Invariant($"all: in band {100 * logs.Average(log => log.Scores.Coverage):0.0}%"));

        // The loops of the paper logs are exact once rounded, so there the error is often near zero and the band too wide.
        Assert.InRange(logs.Where(log => !log.Name.Contains("-paper-")).Average(log => log.Scores.Coverage), 0.9, 0.99);
        Assert.All(logs, log => Assert.InRange(log.Scores.Coverage, 0.9, log.Name.Contains("-paper-") ? 1 : 0.997));
    }

    private sealed class Trace(string path)
    {
        public string Name { get; } = Path.GetFileNameWithoutExtension(path);

        private double Alpha => int.Parse(Name[^2..], CultureInfo.InvariantCulture) / 100.0;

        private int Capacity => Name.StartsWith("two-lane", StringComparison.Ordinal) ? 46 : 32;

        public async Task<double> ReplayAsync(string estimator)
        {
            var run = await CliRun.Of(
                "replay", path, "--alpha", Invariant($"{Alpha}"), "--capacity", Invariant($"{Capacity}"),
                "--estimator", estimator, "--json");
            return run.Json.GetProperty("rmse").GetDouble();
        }

        public Scores Score()
        {
            var rows = Logs.Traces.Rows(path);
            var settings = EstimatorSettings.Design(
                new P1Conditions(Alpha), Capacity, RampCalibration.Of(rows.Select(row => row.Input)));
            return Scores.OfLog(settings, rows.Select(row => (row.Input, (double)row.TrueQueue!.Value)));
        }
    }
}
