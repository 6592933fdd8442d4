using RampNode.Scorecard.Trials;
using RampNode.Tests.Support;
using static System.FormattableString;

namespace RampNode.Scorecard.Tables;

/// <summary>
/// What <c>matching</c> says on a few logs, to the last bit. A change that is meant to alter nothing leaves the file as it is,
/// and any other shows in its diff.
/// </summary>
internal static class ReferenceTraces
{
    private const int EveryCycles = 10;

    public static string Path { get; } = Repository.File("tests/RampNode.Scorecard/reference-traces.csv");

    public static IEnumerable<string> Lines()
    {
        Trial[] trials =
        [
            StoredLogs.Ramps(0)[1],
            StoredLogs.Ramps(5)[3],
            .. StoredLogs.Traces().Where(trace => trace.Name is "one-lane-paper-a10" or "biased-field-a25"),
            DemoAfternoon.Of(alpha: 0.1, seed: 1, hasMid: true),
        ];
        return trials.SelectMany(trial => trial.Run().Estimates.Index().Where(cycle => cycle.Index % EveryCycles == 0).Select(
                cycle => Invariant($"{trial.Name},{cycle.Index},{cycle.Item.Queue},{cycle.Item.StandardDeviation},{cycle.Item.Wait}")))
            .Prepend("log,cycle,queue,standard_deviation,wait");
    }
}
