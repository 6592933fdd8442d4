using RampNode.Bench.Suite;
using RampNode.Core.Configuration;
using RampNode.Core.Messages;
using RampNode.Core.Output;

namespace RampNode.Bench.Judging;

/// <summary>Holds the node's calls to the ramp's state, and its output pin to those calls.</summary>
internal sealed class OutputJudge(NodeConfig config, Judge judge)
{
    /// <summary>The node moves the pin in the passes of its main loop, which take longer on a chip than on a PC.</summary>
    private const int PassMs = 400;
    private const int BreakMs = 1000;
    private const int ShortestPulseMs = 100;

    /// <summary>A pulse may be on its way for each vehicle that has just come or gone, and the estimate is rounded.</summary>
    private const int CountSlack = 3;

    /// <summary>The estimator that drives the pin.</summary>
    public static EstimatorKind Source(NodeConfig config) =>
        config.Output.HasEstimator ? config.Output.Estimator : config.Tuning.Estimator;

    /// <summary>The three ranges are the cycles in which the ramp has been empty or full for some time.</summary>
    public void Judge(PinCycle[] cycles, Range empty, Range full, Range emptyAgain)
    {
        (string Row, Range Cycles, bool IsFull)[] states =
            [("empty ramp", empty, false), ("full ramp", full, true), ("empty again", emptyAgain, false)];
        foreach (var (row, range, isFull) in states)
        {
            JudgeCall(row, cycles[range], isFull ? CallReason.Queue : CallReason.None);
            if (config.Output.Mode == OutputMode.Occupancy)
            {
                JudgeLevel(row, cycles[range], isFull);
            }
            else if (!range.Equals(empty))
            {
                JudgeCount(row, cycles[(empty.End.Value - 1)..range.End], isFull);
            }
        }

        if (config.Output.Mode == OutputMode.Count)
        {
            var widths = new Bounds(ShortestPulseMs, ShortestPulseMs + PassMs);
            Add("all cycles", "longest pulse (ms)", widths, cycles.Max(cycle => cycle.Pin.LongestHighMs));
        }
    }

    private static string NameOf(CallReason reason) => reason.ToString().ToLowerInvariant();

    private void JudgeCall(string row, PinCycle[] cycles, CallReason expected)
    {
        var found = cycles.Select(cycle => cycle.Report.CallReason).FirstOrDefault(reason => reason != expected, expected);
        bool isUntrusted = cycles.Any(cycle => cycle.Report.LeastRate == QueueMessage.Unknown);
        judge.Add(
            new(row, "call", NameOf(expected), NameOf(found), found == expected),
            Stage.Estimates,
            isUntrusted ? judge.Causes.OutputUntrusted(Source(config)) : judge.Causes.WrongEstimate(cycles[^1].Report.Tuning));
    }

    private void JudgeLevel(string row, PinCycle[] cycles, bool isFull)
    {
        int spanMs = cycles.Sum(cycle => cycle.Pin.SpanMs);
        int maxCallMs = isFull ? config.Output.MaxCallSeconds * 1000 : 0;
        var breaks = maxCallMs == 0
            ? Bounds.Exactly(0)
            : new Bounds(spanMs / (maxCallMs + BreakMs + (2 * PassMs)), 1 + (spanMs / maxCallMs));
        double mostLowMs = maxCallMs == 0 ? 0 : (breaks.High + 1) * (BreakMs + PassMs);
        var highMs = isFull ? new Bounds(spanMs - mostLowMs, spanMs) : Bounds.Exactly(0);
        Add(row, "pin high (s)", highMs * 0.001, cycles.Sum(cycle => cycle.Pin.HighMs) * 0.001);
        Add(row, "breaks", breaks, cycles.Sum(cycle => cycle.Pin.Rises));
        if (maxCallMs != 0)
        {
            Add(row, "longest call (s)", Bounds.Around(maxCallMs, PassMs) * 0.001, cycles.Max(cycle =>
                cycle.Pin.LongestHighMs) * 0.001);
        }
    }

    /// <summary>Counts as a controller does, from the estimate at the end of the first of these cycles.</summary>
    private void JudgeCount(string row, PinCycle[] cycles, bool isFull)
    {
        double count = Math.Round(Estimate(cycles[0])) + cycles[1..].Sum(cycle => cycle.Pin.Rises - cycle.Report.Out);
        int threshold = config.Tuning.QueueHighOn;
        var expected = isFull
            ? new Bounds(threshold, Math.Max(threshold + CountSlack, cycles.Max(Estimate)) + CountSlack)
            : Bounds.Around(Estimate(cycles[^1]), CountSlack);
        judge.Add(
            new(row, "pulses less departures", expected.ToString(), Invariant($"{count}"), expected.Hold(count)),
            Stage.Output,
            judge.Causes.WrongPin);
    }

    private double Estimate(PinCycle cycle) => Source(config) switch
    {
        EstimatorKind.Robust => cycle.Report.Robust,
        EstimatorKind.Tuned => cycle.Report.Tuned,
        _ => cycle.Report.Matching,
    };

    private void Add(string row, string subject, Bounds expected, double found) => judge.Add(
        new(row, subject, expected.ToString(), Invariant($"{found:0.#}"), expected.Hold(found)),
        Stage.Output,
        judge.Causes.WrongPin);
}
