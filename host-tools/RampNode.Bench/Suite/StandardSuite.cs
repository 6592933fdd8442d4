using RampNode.Core.Configuration;
using RampNode.Files;
using RampNode.PulseGenerator.Playback;

namespace RampNode.Bench.Suite;

/// <summary>The tests for a generator board, fitted to a site's lanes, cycle and detector settings.</summary>
internal sealed class StandardSuite(NodeConfig config)
{
    private const int PerLane = 3;
    private const int BounceMs = 20;
    private const int LongestQueue = 24;

    private static readonly (string Name, Func<StandardSuite, string, IBenchTest> Make)[] Makers =
    [
        (WiringTest.TestName, (suite, _) => suite.Wiring()),
        ("steady", (suite, name) => suite.Steady(name)),
        ("queue", (suite, name) => suite.Queue(name)),
        (OutputTest.TestName, (suite, _) => suite.Output()),
        ("all-lanes", (suite, name) => suite.AllLanes(name)),
        ("bounce", (suite, name) => suite.Bounce(name)),
        ("shortest", (suite, name) => suite.Shortest(name)),
        ("silent-rsu", (suite, name) => suite.SilentRsu(name)),
        ("stuck", (suite, name) => suite.Stuck(name)),
    ];

    private readonly DetectorSettings _detectors = config.Detectors;
    private readonly int[] _every = [.. Enumerable.Range(0, config.Pins.LaneCount)];

    public static IReadOnlyList<string> Names { get; } = [.. Makers.Select(maker => maker.Name)];

    /// <summary>Whether the node's output pin is wired back to the generator.</summary>
    public bool IsOutputWired { get; init; } = true;

    /// <summary>
    /// The named tests, or all of them when none is named. The wiring is always tested, since the others rest on it.
    /// </summary>
    public IReadOnlyList<IBenchTest> Tests(params IReadOnlyList<string> names)
    {
        if (names.Except(Names).FirstOrDefault() is { } unknown)
        {
            throw new InputException($"There is no test {UserText.Quote(unknown)}. {UserText.Suggest(unknown, Names)}");
        }

        return
        [
            .. Makers.Where(maker => names.Count == 0 || maker.Name == WiringTest.TestName || names.Contains(maker.Name))
                .Select(maker => maker.Make(this, maker.Name)),
        ];
    }

    private CycleScript Cycle() => new(config);

    private CycleScript Flow(int entering, int leaving) => Cycle().Flow(entering, leaving);

    private WiringTest Wiring() => new(config);

    private OutputTest Output() => new(config) { IsWired = IsOutputWired };

    private ScriptedTest Steady(string name)
    {
        var ramp = new BenchRamp(config);
        return new(
            name,
            "Steady traffic is counted and estimated.",
            [.. Enumerable.Range(0, 3).Select(_ => ramp.Flow(ramp.Fast, ramp.Fast)), .. ramp.Drain()]);
    }

    private ScriptedTest Queue(string name)
    {
        var ramp = new BenchRamp(config);
        int longest = Math.Clamp(config.Tuning.Capacity * 3 / 4, 1, LongestQueue);
        int growth = Math.Min((longest + 2) / 3, ramp.Heavy - ramp.Slow);
        List<CycleScript> scripts = [];
        while (ramp.Vehicles < longest && !ramp.IsFull)
        {
            scripts.Add(ramp.Flow(ramp.Slow + Math.Min(growth, longest - ramp.Vehicles), ramp.Slow));
        }

        return new(name, $"A queue builds to {ramp.Vehicles} vehicles and clears.", [.. scripts, .. ramp.Drain()])
        {
            JudgesMatching = true,
        };
    }

    private ScriptedTest AllLanes(string name) =>
        new(name, "Every input interrupts at the same instant.", OnEveryLane(new Contact(0, CycleScript.VehicleMs(_detectors))));

    private ScriptedTest Bounce(string name)
    {
        const string Purpose = "A contact that bounces as it closes and opens is one vehicle.";
        int closedMs = CycleScript.VehicleMs(_detectors);
        return _detectors.MergeGapMs <= BounceMs + CycleScript.JitterMs
            ? new(name, Purpose, []) { SkipReason = $"A mergeGapMs of {_detectors.MergeGapMs} does not merge bounces." }
            : new(name, Purpose, OnEveryLane(
                new(0, BounceMs), new(2 * BounceMs, BounceMs), new(4 * BounceMs, closedMs),
                new((5 * BounceMs) + closedMs, BounceMs)));
    }

    private ScriptedTest Shortest(string name)
    {
        int shortestMs = CycleScript.ShortestMs(_detectors);
        int noiseMs = CycleScript.ToTicks(_detectors.MinPulseMs - 1) - CycleScript.JitterMs;
        var scripts = OnEveryLane(new Contact(0, shortestMs));
        return noiseMs < Player.TickMs
            ? new(name, $"Pulses of {shortestMs} ms count.", scripts)
            : new(
                name,
                $"Pulses of {shortestMs} ms count, and those of {noiseMs} ms do not.",
                [.. scripts, Cycle().Noise(_every, PerLane, noiseMs)]);
    }

    private ScriptedTest SilentRsu(string name) => new(
        name,
        "Without the RSU the node flags its cycles and counts on, and it takes the RSU back without a jump.",
        [Flow(6, 2).WithSilentRsu(), Flow(4, 2).WithSilentRsu(), Flow(4, 4), Flow(2, 8)])
    {
        SkipReason = config.HasRsu ? null : "The site has no RSU.",
    };

    private ScriptedTest Stuck(string name)
    {
        const int Lane = 0;
        int cyclesToTrip = CyclesIn(_detectors.LockedOnSeconds);
        int cyclesToClear = CyclesIn(_detectors.ClearSeconds);
        CycleScript[] scripts =
        [
            Cycle().BeginHold(Lane),
            .. Enumerable.Range(1, cyclesToTrip).Select(n => Cycle().Hold(Lane).ExpectLockedOn(Lane, n == cyclesToTrip)),
            .. Enumerable.Range(1, cyclesToClear)
                .Select(n => (n == 1 ? Cycle().Release(Lane) : Cycle()).ExpectLockedOn(Lane, n < cyclesToClear)),
            Flow(2, 3),
        ];
        return new(
            name,
            $"A stuck loop is flagged after {_detectors.LockedOnSeconds} s and cleared {_detectors.ClearSeconds} s after repair.",
            scripts);
    }

    private int CyclesIn(int seconds) => Math.Max(1, (int)Math.Ceiling(seconds * 1000.0 / config.CycleMs));

    /// <summary>Where one end has more lanes, a cycle before or after makes up the difference.</summary>
    private CycleScript[] OnEveryLane(params Contact[] contacts)
    {
        var script = Cycle().Vehicles(_every, PerLane, contacts);
        int surplus = PerLane * (config.Pins.Entry.Length - config.Pins.StopBar.Length);
        return surplus switch
        {
            > 0 => [script, Flow(0, surplus)],
            < 0 => [Flow(-surplus, 0), script],
            _ => [script],
        };
    }
}
