using RampNode.Bench;
using RampNode.Bench.Lab;
using RampNode.Bench.Rigs;
using RampNode.Bench.Suite;
using RampNode.Core.Configuration;
using RampNode.Messaging;
using RampNode.VirtualBoard;
using RampNode.VirtualBoard.Ramp;

namespace RampNode.Tests.Bench;

/// <summary>A run of the bench on virtual boards, with whatever is wrong with them.</summary>
internal sealed record VirtualBench(int EntryLanes = 2, int StopBarLanes = 2, int MidLanes = 0)
{
    /// <summary>Makes a site file's config, to test in place of the example with these lanes.</summary>
    public Func<NodeConfig>? Written { get; init; }

    /// <summary>Changes the site file, and so the node too.</summary>
    public Action<NodeConfig>? Site { get; init; }

    /// <summary>Changes what is on the node alone.</summary>
    public Action<NodeConfig>? Flashed { get; init; }

    public Wire[]? Wires { get; init; }

    public bool ReadsOutput { get; init; } = true;

    public static void AssertPassed(BenchResult result) => Assert.True(result.Passed, Describe(result));

    /// <summary>The run failed with exactly these causes, each known by its start.</summary>
    public static void AssertBlamed(BenchResult result, params string[] causes)
    {
        Assert.False(result.Passed);
        Assert.True(result.Causes.Count == causes.Length, Describe(result));
        Assert.All(causes.Zip(result.Causes), pair => Assert.StartsWith(pair.First, pair.Second));
    }

    /// <param name="tests">Names with commas; empty for the whole suite.</param>
    /// <param name="meddle">Given the rig and the generator before the run.</param>
    public Task<BenchResult> RunSuiteAsync(
        string tests, Action<VirtualRig, VirtualEsp32>? meddle = null) => RunAsync((rig, config) =>
    {
        var generator = rig.AddGenerator(readsOutput: ReadsOutput);
        meddle?.Invoke(rig, generator);
        string[] names = tests.Split(',', StringSplitOptions.RemoveEmptyEntries);
        return new BenchRun(config, rig.GeneratorName, new StandardSuite(config).Tests(names));
    });

    /// <param name="sent">What the generator is really set to, if not what the bench was told.</param>
    public Task<BenchResult> RunLabAsync(LabPulses told, int delayMs = 7300, LabPulses? sent = null) => RunAsync((rig, config) =>
        new BenchRun(config, null, [new LabTest(config, told, () => rig.StartLabGenerator(sent ?? told, delayMs))]));

    private static string Describe(BenchResult result) => string.Join('\n', result.Causes.Concat(result.Tests.SelectMany(
        test => test.Checks.Where(check => !check.Passed).Select(check => $"{test.Purpose} {check}"))));

    private async Task<BenchResult> RunAsync(Func<VirtualRig, NodeConfig, BenchRun> plan)
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        var flashed = Config(broker.Settings);
        Flashed?.Invoke(flashed);
        using var rig = new VirtualRig(broker.Settings, flashed, Wires);
        return await plan(rig, Config(broker.Settings)).RunAsync(rig);
    }

    public NodeConfig Config(BrokerSettings broker)
    {
        var tuning = new Tuning
        {
            Capacity = 32,
            Alpha = 0.25f,
            RobustL1 = 4,
            RobustL2 = 1,
            TunedL1 = 0.3f,
            TunedL2 = 0.08f,
            Balance = 1.05f,
            QueueHighOn = 24,
            QueueHighOff = 16,
        };
        var config = VirtualNode.ConfigFor("bench", tuning, broker, EntryLanes, StopBarLanes);
        config.Pins.Mid = new[] { 16, 17, 21, 22 }[..MidLanes];
        if (Written?.Invoke() is { } written)
        {
            (written.Network, config) = (config.Network, written);
        }

        config.Detectors.LockedOnSeconds = config.Detectors.ClearSeconds = 50;
        Site?.Invoke(config);
        return config;
    }
}
