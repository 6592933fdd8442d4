using RampNode.Core.Configuration;
using RampNode.Core.Output;
using RampNode.Traffic.Simulation;
using static System.FormattableString;

namespace RampNode.Cli.Demo;

/// <summary>A demo in sentences, for the terminal and the page.</summary>
internal sealed class DemoText(DemoScores scores)
{
    private readonly DemoRun _demo = scores.Demo;

    /// <summary>What a traffic engineer wants to know first.</summary>
    public string Result =>
        Invariant($"The node measured the queue with a typical error of {scores.Matching.Error.Rmse:0.0} vehicles by matching, ")
        + Invariant($"and of {scores.Robust.Error.Rmse:0.0} by robust, the paper's filter. Its headline queue here is ")
        + Invariant($"{Tuning.NameOf(_demo.Playback.Headline)}'s. The longest wait, which only matching gives, had an error of ")
        + Invariant($"{scores.WaitRmseSeconds:0} seconds. These errors are root mean squares (RMSE).");

    public string Ramp =>
        Invariant($"The simulated ramp has one lane of {BundledAfternoon.Layout.LengthMetres} m, ")
        + (_demo.HasMidLoop ? "loops at both ends and halfway, " : "loops at both ends, ")
        + (_demo.Alpha > 0 ? $"and {Percent(_demo.Alpha)} of its vehicles connected (CVs). " : "and no roadside unit. ")
        + Invariant($"In {scores.Minutes(_ => true) / 60:0.#} hours its queue reached ")
        + Invariant($"{scores.Cycles.Max(cycle => cycle.TrueQueue)} vehicles, and its wait ")
        + Invariant($"{scores.Cycles.Max(cycle => cycle.TrueWait):0} seconds.");

    public string Calls =>
        Invariant($"The ramp was at its limit of {scores.QueueLimit} vehicles or {scores.WaitLimitSeconds} seconds for ")
        + Invariant($"{scores.MinutesOverLimit:0.#} minutes, and the node's output was calling for a faster meter in ")
        + Invariant($"{scores.MinutesOverLimitWithCall:0.#} of them. In all it called for ")
        + Invariant($"{scores.MinutesOfCall(CallReason.Queue):0.#} minutes because of the queue, ")
        + Invariant($"{scores.MinutesOfCall(CallReason.Wait):0.#} because of the wait, and ")
        + Invariant($"{scores.MinutesOfCall(CallReason.Fallback):0.#} because it did not trust its estimate.");

    public string Estimators =>
        "The node publishes three estimates. At a site like this, 'rampnode init' makes "
        + $"{Tuning.NameOf(_demo.Playback.Headline)} the headline queue, and the output follows matching.";

    public IEnumerable<string> Method()
    {
        var sensors = _demo.Playback.Traffic.Sensors;
        static string Errors(string loop, LoopErrors errors) =>
            $"The {loop} loop misses {Percent(errors.MissRate)} of vehicles and counts {Percent(errors.DoubleRate)} twice. ";

        yield return "The traffic was simulated in SUMO. The firmware's own source ran on a virtual board, not on an ESP32. "
            + "It saw each vehicle as edges on its pins, and every estimate here is one that it published.";
        yield return "This afternoon is among the data on which matching's constants were chosen, and real loops are less tidy. "
            + "Expect a larger error on a real ramp.";
        yield return "The meter in the simulation does not obey the node's calls, so the queue is the same with them as without. "
            + "'rampnode study' closes that loop.";
        yield return Errors("entrance", sensors.Entry) + (_demo.HasMidLoop ? Errors("mid-ramp", sensors.Mid) : "")
            + Errors("stop-bar", sensors.StopBar) + Invariant($"The seed for these errors was {_demo.Seed}.");
        if (_demo.Guarantee is not { } guarantee)
        {
            yield return "Nothing was calibrated. The node was told only the ramp's capacity and layout.";
            yield break;
        }

        var (from, to) = (TimeAt(sensors.RsuSilence.FromSeconds), TimeAt(sensors.RsuSilence.ToSeconds));
        yield return Invariant($"The roadside unit sends its counts as MQTT messages. Its times are off by ")
            + Invariant($"{sensors.CvTimeErrorSeconds} s (standard deviation), it loses {Percent(sensors.CvVanishRate)} of ")
            + Invariant($"connected vehicles on the ramp, and it is silent from {from:HH:mm} to {to:HH:mm}.");
        yield return Invariant($"The robust gain is ({guarantee.Gain.L1:0.####}, {guarantee.Gain.L2:0.####}). It bounds the ")
            + Invariant($"long-run error at {guarantee.ErrorBound:0.00} times the queue")
            + (guarantee.PromisesNothing ? ", which promises nothing. " : ". ") + "No bound is proved for matching.";
        yield return "The tuned gain and the loop balance were calibrated on the same traffic, "
            + "with other connected vehicles and other miscounts.";
    }

    public static DateTime TimeAt(double seconds) => BundledAfternoon.Start.AddSeconds(seconds);

    private static string Percent(double share) => Invariant($"{100 * share:0.#}%");
}
