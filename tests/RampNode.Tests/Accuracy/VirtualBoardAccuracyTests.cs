using RampNode.Cli.Demo;
using RampNode.Scorecard.HardCases;
using Xunit.Abstractions;
using static System.FormattableString;

namespace RampNode.Tests.Accuracy;

public sealed class VirtualBoardAccuracyTests(ITestOutputHelper output)
{
    private const int Seeds = 5;

    [Fact]
    public async Task MatchingIsOffByAboutOneVehicleWhenOneInTenIsConnected()
    {
        var runs = new List<Scores>();
        for (int seed = 1; seed <= Seeds; seed++)
        {
            var played = await new DemoRun(alpha: 0.1, seed).Playback.RunAsync();
            runs.Add(Scores.OfNode(played.Select(cycle => (cycle.Report, cycle.TrueQueue))));
            output.WriteLine($"seed {seed}: {runs[^1]}");
        }

        double rmse = Math.Sqrt(runs.Average(run => run.Matching.Rmse * run.Matching.Rmse));
        output.WriteLine(Invariant($"all seeds: matching {rmse:0.000}"));
        Assert.InRange(rmse, 0, 1.08);
        Assert.All(runs, run => Assert.InRange(run.Coverage, 0.9, 0.99));
    }
}
