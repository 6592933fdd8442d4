using RampNode.Bench.Judging;
using RampNode.Bench.Session;
using RampNode.Core.Configuration;
using RampNode.Core.Messages;
using RampNode.Core.Output;
using RampNode.Files;
using RampNode.PulseGenerator.Playback;

namespace RampNode.Bench.Suite;

/// <summary>
/// Fills the ramp and empties it, while the generator reads the node's output pin. The node must call for the full ramp
/// alone, and the pin must show that in the site's mode.
/// </summary>
internal sealed class OutputTest(NodeConfig config) : IBenchTest
{
    public const string TestName = "output";

    /// <summary>The call must have been right for this many cycles before the pin is judged.</summary>
    private const int SettlingCycles = 2;

    /// <summary>How many more an estimate may take to catch up with the ramp.</summary>
    private const int PatienceCycles = 12;

    public string Name => TestName;

    public string Purpose => config.Output.Mode == OutputMode.Count
        ? "The output pin's pulses follow the queue, and pass the threshold when the ramp is full."
        : "The output pin is high when the ramp is full and low when it is empty"
            + (config.Output.MaxCallSeconds == 0 ? "." : $", with a break after {config.Output.MaxCallSeconds} s.");

    /// <summary>For a node that needs no patience.</summary>
    public int Cycles => SkipReason is null ? Drive(_ => null).EmptyAgain.End.Value + 1 : 0;

    /// <summary>Whether the node's output pin is wired back to the generator.</summary>
    public bool IsWired { get; init; } = true;

    public string? SkipReason =>
        config.Pins.QueueHigh == PinSettings.None ? "The site has no queue-high pin."
        : IsWired ? null
        : "It needs a wire from the node's queue-high pin to the generator's. Add that wire and --check-output.";

    public void Run(BenchSession session, Judge judge)
    {
        var played = new List<PlayedCycle>();
        var states = Drive(script =>
        {
            script.Stimulus.WatchesPin = true;
            played.Add(session.Play(script.Stimulus));
            judge.JudgeCycle(played[^1], script.Expected);
            return played.Count == 1 || played[^1].PinBefore is not null
                ? played[^1]
                : throw new InputException(
                    "The generator does not report the node's output pin. Flash it anew with 'rampnode flash --generator'.");
        });
        new OutputJudge(config, judge, states).Judge(
            [.. played.Zip(played.Skip(1), (cycle, next) => new PinCycle(cycle.Report, next.PinBefore!))],
            [.. played.Zip(played.Skip(1), (cycle, next) => new PinCycle(cycle.Twin.Report, next.Twin.PinBefore!))]);
    }

    /// <param name="play">Plays a cycle. In a rehearsal it returns null, and the node is taken to be right.</param>
    private RampStates Drive(Func<CycleScript, PlayedCycle?> play)
    {
        var tuning = config.Tuning;

        // A fixed-gain filter sees the queue in steps of one connected vehicle.
        bool isFixedGain = config.HasRsu && OutputJudge.Source(config) != EstimatorKind.Matching;
        int step = isFixedGain ? (int)Math.Ceiling(1 / tuning.Alpha) : 0;
        var ramp = new BenchRamp(config, Math.Max(tuning.Capacity, config.Output.HasEstimator ? 0 : tuning.QueueHighOn + step));
        int cycles = 0;

        var empty = Empty();
        while (!ramp.IsFull)
        {
            Play(ramp.Flow(ramp.Heavy, ramp.Slow));
        }

        int judged = 2 + (config.Output.MaxCallSeconds * 1000 / config.CycleMs);
        var full = Stand(ramp.Heavy, ramp.Slow, judged, cycle => cycle.Report.CallReason == CallReason.Queue);
        var states = new RampStates(empty, full, Empty());

        // The tally of a cycle comes with the next one.
        Play(ramp.Flow(0, 0));
        return states;

        PlayedCycle? Play(CycleScript script)
        {
            cycles++;
            return play(script);
        }

        Range Stand(int demand, int release, int judged, Func<PlayedCycle, bool> isRight)
        {
            int needed = SettlingCycles + judged;
            for (int right = 0, end = cycles + needed + PatienceCycles; right < needed && cycles < end;)
            {
                right = Play(ramp.Flow(demand, release)) is not { } cycle || isRight(cycle) ? right + 1 : 0;
            }

            return (cycles - judged)..cycles;
        }

        Range Empty()
        {
            foreach (var script in ramp.Drain())
            {
                Play(script);
            }

            var quiet = Stand(demand: 0, ramp.Fast, judged: 1, IsQuiet);
            if (config.Output.Mode == OutputMode.Occupancy)
            {
                return quiet;
            }

            // A call holds the controller's count at the threshold even as the ramp empties, and so does the fallback after a
            // boot. Pulses cannot be taken back, so once the call has ended, as many vehicles must pass to work them off.
            for (int end = ramp.CountedOut + tuning.QueueHighOn; ramp.CountedOut < end;)
            {
                Play(ramp.Flow(ramp.Fast, ramp.Fast));
            }

            // The pin pulses again when the count has come down to the estimate.
            return Stand(ramp.Slow, ramp.Fast, judged: 1, cycle => IsQuiet(cycle) && cycle.PinBefore!.Rises > 0);
        }

        static bool IsQuiet(PlayedCycle cycle) => cycle.Report.CallReason == CallReason.None;
    }
}

/// <summary>The cycles in which the ramp has been empty or full for some time.</summary>
internal sealed record RampStates(Range Empty, Range Full, Range EmptyAgain);

/// <summary>A cycle's report, and what the output pin did meanwhile.</summary>
internal sealed record PinCycle(QueueMessage Report, PinTally Pin);
