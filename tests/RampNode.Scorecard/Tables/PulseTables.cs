using RampNode.Scorecard.HardCases;
using RampNode.Scorecard.Trials;
using static RampNode.Scorecard.Tables.Table;

namespace RampNode.Scorecard.Tables;

/// <summary>The tables of traffic that is played pulse by pulse, as on a node.</summary>
internal static class PulseTables
{
    public static Table Demo()
    {
        static string[] Row(string name, double alpha, bool hasMid)
        {
            var seeds = Outcome.Of(Enumerable.Range(1, 5).Select(seed => DemoAfternoon.Of(alpha, seed, hasMid)));
            return [name, .. seeds.Select(seed => Figure(seed.Rmse)), Figure(Outcome.Pool(seeds).Rmse)];
        }

        return new Table(
            "demo",
            ["Sensors", "Seed 1", "2", "3", "4", "5", "All"],
            [
                Row("No CVs", 0, hasMid: true),
                Row("No CVs and no mid-ramp loop", 0, hasMid: false),
                Row("10% CVs", 0.1, hasMid: true),
            ]);
    }

    public static Table Hard() => new(
        "hard",
        ["Case", "`robust`", "`matching`, from a log", "`matching`, on the node", "In band: log, node"],
        HardCase.All.Keys.AsParallel().AsOrdered().Select(string[] (name) =>
        {
            var (log, node) = HardRuns.Of(name);
            return
            [
                char.ToUpperInvariant(name[0]) + name[1..],
                Figure(Outcome.GeometricMean(log.Select(run => run.Robust.Rmse))),
                Figure(Outcome.GeometricMean(log.Select(run => run.Matching.Rmse))),
                node.Length == 0 ? "" : Figure(Outcome.GeometricMean(node.Select(run => run.Matching.Rmse))),
                string.Join(", ", new[] { log, node }.Where(runs => runs.Length > 0)
                    .Select(runs => Percent(runs.Average(run => run.Coverage)))),
            ];
        }));

    public static Table Late()
    {
        static string[] Row(string name, HardCase hard) =>
        [
            name,
            .. new (double Alpha, int Late)[] { (0.05, 0), (0.05, 45), (0, 0) }.AsParallel().AsOrdered()
                .Select(feed => Figure(Outcome.GeometricMean(HardRuns.WithLateCvs(hard, feed.Alpha, feed.Late)))),
        ];

        return new Table(
            "late",
            ["Ramp", "Prompt feed", "45 s late", "No CVs"],
            [Row("One lane", new HardCase()), Row("Three lanes with overtaking", HardCase.All[HardCase.Overtaking])]);
    }
}
