using RampNode.Bench;
using RampNode.Bench.Lab;
using RampNode.Bench.Rigs;
using RampNode.Bench.Suite;
using RampNode.Cli.Shell;
using RampNode.Core.Configuration;
using RampNode.Files;
using RampNode.Messaging;
using RampNode.Provisioning.Sites;

namespace RampNode.Cli.Bench;

/// <summary>Sets up the real or the virtual bench, and tells the person at it what to do.</summary>
/// <param name="Lab">Null for a generator board, which plays <paramref name="Suite"/>.</param>
internal sealed record BenchSetup(NodeConfig Config, LabPulses? Lab, IReadOnlyList<IBenchTest> Suite, Terminal Terminal)
{
    /// <summary>How long the virtual person takes to start the lab generator. No cycle is a multiple of it.</summary>
    private const int ReactionMs = 7300;

    public async Task<BenchReport> RunVirtualAsync(CancellationToken cancellation)
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        Config.Network = new NetworkSettings { BrokerHost = broker.Settings.Host, BrokerPort = broker.Settings.Port };
        using var rig = new VirtualRig(broker.Settings, Config);
        if (Lab is null)
        {
            rig.AddGenerator();
        }

        var run = Plan(rig.GeneratorName, () => rig.StartLabGenerator(Lab!, ReactionMs));
        string source = $"No hardware was tested: the node and the {(Lab is null ? "" : "lab ")}generator were virtual.";
        return new BenchReport(Config, source, DateTimeOffset.UtcNow, await run.RunAsync(rig, cancellation));
    }

    /// <param name="generator">The generator board's site; null with a lab generator.</param>
    public async Task<BenchReport> RunRealAsync(BrokerSettings broker, Site? generator, CancellationToken cancellation)
    {
        string[] steps = [.. Lab?.Instructions(Config) ?? Wiring(generator!)];
        await using var rig = new BrokerRig(broker, new[] { Config.Site, generator?.Name }.OfType<string>());
        await rig.ConnectAsync(cancellation);
        foreach (var (index, step) in steps.Index())
        {
            Terminal.Error.WriteLine($"{index + 1}. {step}");
        }

        await Terminal.AwaitEnterAsync("Press Enter when it is set up.", cancellation);
        string cue =
            $"{(Lab?.Count is null ? "Start the generator" : "Trigger the burst")} now, or within {LabTest.WaitMinutes} minutes.";
        var run = Plan(generator?.Name, () => Terminal.Error.WriteLine(cue)) with
        {
            Progress = Lab is null ? new ProgressLine(Terminal, "Testing") : null,
        };
        Terminal.Error.WriteLine($"This takes about {Math.Ceiling(run.Duration.TotalMinutes)} min. Waiting for the node.");
        string source = $"The pulses came from {(generator is null ? "a lab generator" : $"the board {generator.Name}")}.";
        return new BenchReport(Config, source, DateTimeOffset.UtcNow, await run.RunAsync(rig, cancellation));
    }

    private BenchRun Plan(string? generator, Action cue) =>
        new(Config, Lab is null ? generator : null, Lab is null ? Suite : [new LabTest(Config, Lab, cue)])
        {
            OnResult = test =>
                Terminal.Error.WriteLine(
                    $"{test.Outcome.ToString().ToLowerInvariant(),-8}{test.Name,-12}"
                    + (test is { Outcome: not Outcome.Failed, Notes: [var note, ..] } ? note : test.Purpose)),
        };

    private IEnumerable<string> Wiring(Site generator)
    {
        var (from, to) = (generator.Pins, Config.Pins);
        if (generator.Name == Config.Site)
        {
            throw new InputException(
                $"The generator and the node are both named {Config.Site}. Give the generator a site file of its own.");
        }

        if (from.Entry.Length < to.Entry.Length || from.StopBar.Length < to.StopBar.Length || from.Mid.Length < to.Mid.Length)
        {
            throw new InputException(
                $"The generator's site file needs at least {to.Entry.Length} entry"
                + (to.Mid.Length > 0 ? $", {to.Mid.Length} mid-ramp" : "")
                + $" and {to.StopBar.Length} stop-bar pins.");
        }

        if (from.Entry.Concat(from.StopBar).Concat(from.Mid)
            .Select(pin => generator.Board.PinProblem(pin, isOutput: true)).OfType<string>().FirstOrDefault()
            is { } problem)
        {
            throw new InputException($"The generator's loop pins are outputs. {problem}");
        }

        bool readsOutput = Suite.Any(test => test is OutputTest { SkipReason: null });
        if (readsOutput && from.QueueHigh == PinSettings.None)
        {
            throw new InputException("The generator reads the node's output on its own queue-high pin. Give its site file one.");
        }

        var wires = from.Entry.Zip(to.Entry).Concat(from.StopBar.Zip(to.StopBar)).Concat(from.Mid.Zip(to.Mid))
            .Select((wire, lane) => $"GPIO {wire.First} to {to.NameOf(lane)} (GPIO {wire.Second})");
        return
        [
            "Join the two boards' GND pins.",
            "Wire the generator to the node's inputs for the queue (in) and passage (out) loops, "
                + $"each through 1 kilohm: {string.Join(", ", wires)}.",
            .. readsOutput
                ? [$"Wire the node's queue-high pin (GPIO {to.QueueHigh}) to the generator's GPIO {from.QueueHigh} likewise."]
                : (string[])[],
        ];
    }
}
