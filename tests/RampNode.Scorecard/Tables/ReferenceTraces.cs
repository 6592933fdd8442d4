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

    public static string Text()
    {
        Trial[] trials =
        [
            StoredLogs.Ramps(0)[1],
            StoredLogs.Ramps(5)[3],
            .. StoredLogs.Traces().Where(trace => trace.Name is "one-lane-paper-a10" or "biased-field-a25"),
            DemoAfternoon.Of(alpha: 0.1, seed: 1, hasMid: true),
        ];
        return "log,cycle,queue,standard_deviation,wait\n" + string.Concat(
            from trial in trials
            from cycle in trial.Run().Estimates.Index()
            where cycle.Index % EveryCycles == 0
            let said = cycle.Item
            select Invariant($"{trial.Name},{cycle.Index},{said.Queue},{said.StandardDeviation},{said.Wait}\n"));
    }
}
