using RampNode.Bench.Suite;
using RampNode.Core.Configuration;
using RampNode.Core.Messages;
using RampNode.Core.Output;

namespace RampNode.Bench.Judging;

/// <summary>Holds the node's calls to the ramp's state, and its output pin to those calls.</summary>
internal sealed class OutputJudge(NodeConfig config, Judge judge, RampStates states)
{
    /// <summary>A pulse may be on its way for each vehicle that has just come or gone, and the estimate is rounded.</summary>
    private const int CountSlack = 3;

    /// <summary>The node moves the pin in the passes of its main loop, which take longer on a chip than on a PC.</summary>
    private const int PassMs = 400;
    private const int BreakMs = 1000;
    private const int ShortestPulseMs = 100;

    /// <summary>During a call the count mode's pulses are longer, so that they show an occupancy too.</summary>
    private const int LongestPulseMs = 7000;

    private const string Call = "call";

    /// <summary>The estimator that drives the pin.</summary>
    public static EstimatorKind Source(NodeConfig config) =>
        config.Output.HasEstimator ? config.Output.Estimator : config.Tuning.Estimator;

    /// <summary>A check that the twin fails too says nothing of the board, and leaves the test undecided.</summary>
    public void Judge(PinCycle[] node, PinCycle[] twin)
    {
        var causes = judge.Causes;
        if (Source(config) != EstimatorKind.Matching && !config.HasRsu)
        {
            judge.Blame(Stage.Estimates, Causes.NeverTrusted(Source(config)));
        }

        foreach (var (check, twins) in Checks(node).Zip(Checks(twin)))
        {
            if (!check.Passed && !twins.Passed)
            {
                judge.Excuse(check, twins.Actual, Causes.OutputUndecided(check), isUndecided: true);
            }
            else if (check.Subject == Call)
            {
                judge.Add(check, Stage.Estimates, causes.UnlikeTwin(node[^1].Report.Tuning));
            }
            else
            {
                judge.Add(check, Stage.Output, causes.WrongPin);
            }
        }
    }

    private static string NameOf(CallReason reason) => reason.ToString().ToLowerInvariant();

    private static Check Within(string row, string subject, Bounds expected, double found) =>
        new(row, subject, expected.ToString(), Invariant($"{found:0.#}"), expected.Hold(found));

    private static Check CallCheck(string row, PinCycle[] cycles, CallReason expected)
    {
        var found = cycles.Select(cycle => cycle.Report.CallReason).FirstOrDefault(reason => reason != expected, expected);
        return new(row, Call, NameOf(expected), NameOf(found), found == expected);
    }

    private static Check WidthCheck(string row, PinCycle[] cycles, int mostMs) =>
        Within(row, "longest pulse (ms)", new(ShortestPulseMs, mostMs + PassMs), cycles.Max(cycle => cycle.Pin.LongestHighMs));

    private List<Check> Checks(PinCycle[] cycles)
    {
        List<Check> checks = [];
        (string Row, Range Cycles, bool IsFull)[] rows =
            [("no queue", states.Empty, false), ("full ramp", states.Full, true), ("queue gone", states.EmptyAgain, false)];
        foreach (var (row, range, isFull) in rows)
        {
            checks.Add(CallCheck(row, cycles[range], isFull ? CallReason.Queue : CallReason.None));
            if (config.Output.Mode == OutputMode.Occupancy)
            {
                checks.AddRange(LevelChecks(row, cycles[range], isFull));
            }
            else if (!range.Equals(states.Empty))
            {
                checks.Add(CountCheck(row, cycles[(states.Empty.End.Value - 2)..range.End], isFull));
            }
        }

        if (config.Output.Mode == OutputMode.Count)
        {
            // The test has waited for a pulse in the cycle before, and light traffic need not give another.
            checks.Add(WidthCheck("no queue", cycles[(states.Empty.Start.Value - 1)..states.Empty.End], ShortestPulseMs));
            checks.Add(WidthCheck("full ramp", cycles[states.Full], LongestPulseMs));
        }

        return checks;
    }

    private IEnumerable<Check> LevelChecks(string row, PinCycle[] cycles, bool isFull)
    {
        int spanMs = cycles.Sum(cycle => cycle.Pin.SpanMs);
        int maxCallMs = isFull ? config.Output.MaxCallSeconds * 1000 : 0;
        var breaks = maxCallMs == 0
            ? Bounds.Exactly(0)
            : new Bounds(spanMs / (maxCallMs + BreakMs + (2 * PassMs)), 1 + (spanMs / maxCallMs));
        double mostLowMs = maxCallMs == 0 ? 0 : (breaks.High + 1) * (BreakMs + PassMs);
        var highMs = isFull ? new Bounds(spanMs - mostLowMs, spanMs) : Bounds.Exactly(0);
        yield return Within(row, "pin high (s)", highMs * 0.001, cycles.Sum(cycle => cycle.Pin.HighMs) * 0.001);
        yield return Within(row, "breaks", breaks, cycles.Sum(cycle => cycle.Pin.Rises));
        if (maxCallMs != 0)
        {
            int longestMs = cycles.Max(cycle => cycle.Pin.LongestHighMs);
            yield return Within(row, "longest call (s)", Bounds.Around(maxCallMs, PassMs) * 0.001, longestMs * 0.001);
        }
    }

    /// <summary>Counts as a controller does, from the end of the second of these cycles.</summary>
    private Check CountCheck(string row, PinCycle[] cycles, bool isFull)
    {
        // What a cycle's end does to the estimate reaches the pin only in the next cycle.
        double Shown(Index end) =>
            Estimate(cycles[end.GetOffset(cycles.Length) - 1]) + cycles[end].Report.In
            - (config.Tuning.Balance * cycles[end].Report.Out);

        double count = Math.Round(Shown(1)) + cycles[2..].Sum(cycle => cycle.Pin.Rises - cycle.Report.Out);
        int threshold = config.Tuning.QueueHighOn;
        var expected = isFull
            ? new Bounds(threshold, Math.Max(threshold + CountSlack, cycles.Max(Estimate)) + CountSlack)
            : Bounds.Around(Shown(^1), CountSlack);
        return Within(row, "pulses less departures", expected, count);
    }

    private double Estimate(PinCycle cycle) => Source(config) switch
    {
        EstimatorKind.Robust => cycle.Report.Robust,
        EstimatorKind.Tuned => cycle.Report.Tuned,
        _ => cycle.Report.Matching,
    };
}
