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
internal sealed class OutputTest : IBenchTest
{
    public const string TestName = "output";

    private const int Trickle = 2;
    private const int MostPerLane = 8;

    /// <summary>An estimate gets this many cycles to catch up with the queue.</summary>
    private const int SettlingCycles = 3;

    private readonly NodeConfig _config;
    private readonly List<CycleScript> _scripts = [];
    private readonly Range _empty;
    private readonly Range _full;
    private readonly Range _emptyAgain;

    public OutputTest(NodeConfig config)
    {
        _config = config;
        var (pins, tuning, queue) = (config.Pins, config.Tuning, new BenchQueue(config));
        int lanes =
            new[] { pins.Entry.Length, CycleScript.MeteredLanes(config), pins.Mid.Length }.Where(count => count > 0).Min();

        // In the count mode the pin gives at most a pulse a second, and has to keep up.
        int step = Math.Min(MostPerLane * lanes, config.CycleMs / 2000) - Trickle;

        // A fixed-gain filter sees the queue in steps of one connected vehicle.
        int top = OutputJudge.Source(config) == EstimatorKind.Matching
            ? tuning.Capacity
            : Math.Max(tuning.Capacity, tuning.QueueHighOn + (int)Math.Ceiling(1 / tuning.Alpha));
        if (config.Output.Mode == OutputMode.Count)
        {
            // Traffic must first work off the pulses of any earlier call, such as the fallback after a boot.
            Repeat(1 + (tuning.Capacity / step), step + Trickle);
        }

        _empty = Stand(cycles: 1);
        MoveTo(top);
        _full = Stand(2 + (config.Output.MaxCallSeconds * 1000 / config.CycleMs));
        MoveTo(0);
        _emptyAgain = Stand(cycles: 1);

        // The tally of a cycle comes with the next one.
        Repeat(1, Trickle);

        void Repeat(int cycles, int vehicles) =>
            _scripts.AddRange(Enumerable.Range(0, cycles).Select(_ => queue.Flow(vehicles, vehicles)));

        Range Stand(int cycles)
        {
            Repeat(SettlingCycles + cycles, Trickle);
            return (_scripts.Count - cycles).._scripts.Count;
        }

        void MoveTo(int vehicles)
        {
            while (Math.Clamp(vehicles - queue.Vehicles, -step, step) is not 0 and int change)
            {
                _scripts.Add(queue.Flow(Trickle + Math.Max(0, change), Trickle + Math.Max(0, -change)));
            }
        }
    }

    public string Name => TestName;

    public string Purpose => _config.Output.Mode == OutputMode.Count
        ? "The output pin's pulses follow the queue, and pass the threshold when the ramp is full."
        : "The output pin is high when the ramp is full and low when it is empty"
            + (_config.Output.MaxCallSeconds == 0 ? "." : $", with a break after {_config.Output.MaxCallSeconds} s.");

    public int Cycles => SkipReason is null ? _scripts.Count : 0;

    /// <summary>Whether the node's output pin is wired back to the generator.</summary>
    public bool IsWired { get; init; } = true;

    public string? SkipReason =>
        _config.Pins.QueueHigh == PinSettings.None ? "The site has no queue-high pin."
        : IsWired ? null
        : "It needs a wire from the node's queue-high pin to the generator's. Add that wire and --check-output.";

    public void Run(BenchSession session, Judge judge)
    {
        var played = new List<PlayedCycle>();
        foreach (var script in _scripts)
        {
            script.Stimulus.WatchesPin = true;
            played.Add(session.Play(script.Stimulus));
            judge.JudgeCycle(played[^1], script.Expected);
            if (played.Count > 1 && played[^1].PinBefore is null)
            {
                throw new InputException(
                    "The generator does not report the node's output pin. Flash it anew with 'rampnode flash --generator'.");
            }
        }

        PinCycle[] cycles = [.. played.Zip(played.Skip(1), (cycle, next) => new PinCycle(cycle.Report, next.PinBefore!))];
        new OutputJudge(_config, judge).Judge(cycles, _empty, _full, _emptyAgain);
    }
}

/// <summary>A cycle's report, and what the output pin did meanwhile.</summary>
internal sealed record PinCycle(QueueMessage Report, PinTally Pin);
