using RampNode.Core.Estimation;
using RampNode.Traffic.Simulation;

namespace RampNode.Scorecard.HardCases;

/// <summary>A ramp with the faults of the field logs, and one thing more that makes it hard.</summary>
internal sealed record HardCase
{
    public const string Overtaking = "three lanes with overtaking";
    public const string Fast = "30 vehicles a minute, 60 s cycles";
    public const string FullStart = "a start on a full ramp";
    public const string LateLoops = "loops' clock 1 min late, platoons";
    public const string EarlyLoops = "loops' clock 2 min early";

    private static readonly SyntheticRamp ThreeLanes = new()
    {
        Lanes = 3,
        LengthMetres = 150,
        OffPeakVehiclesPerHour = 700,
        PeakVehiclesPerHour = 1500,
        MeterVehiclesPerHour = 1500,
    };

    private static readonly SyntheticRamp Platoons = ThreeLanes with
    {
        OffPeakVehiclesPerHour = 1800,
        PeakVehiclesPerHour = 1800,
        MeterVehiclesPerHour = 2700,
        PlatoonShare = 0.5,
    };

    public static IReadOnlyDictionary<string, HardCase> All { get; } = new Dictionary<string, HardCase>
    {
        [Overtaking] = new() { Ramp = ThreeLanes },
        [Fast] = new() { Ramp = Platoons, CycleSeconds = 60, Cycles = 300 },
        ["loop A +20%"] = new() { Faults = field => field with { Entry = Bias(0.2) } },
        ["loop A -20%"] = new() { Faults = field => field with { Entry = Bias(-0.2) } },
        ["loop B +20%"] = new() { Faults = field => field with { StopBar = Bias(0.2) } },
        ["loop B -20%"] = new() { Faults = field => field with { StopBar = Bias(-0.2) } },
        ["loop A +65%"] = new() { Faults = field => field with { Entry = Bias(0.65) } },
        ["loop B +65%"] = new() { Faults = field => field with { StopBar = Bias(0.65) } },
        ["loop B from -20% to +20% at the peak"] = new()
        {
            Faults = field => field with { StopBar = Bias(-0.2), LoopChange = new LoopChange(10800, field.Entry, Bias(0.2)) },
        },
        ["alpha taken 30% too high"] = new() { AlphaFactor = 1.3 },
        ["alpha taken 30% too low"] = new() { AlphaFactor = 0.7 },
        [FullStart] = new() { Ramp = new SyntheticRamp { PeakVehiclesPerHour = 760 }, StartSeconds = 12000, Cycles = 40 },
        ["an empty night"] = new()
        {
            Ramp = new SyntheticRamp { OffPeakVehiclesPerHour = 20, PeakVehiclesPerHour = 60, Closed = new Period(5000, 14000) },
        },
        ["one hour with loop B +20%"] = new()
        {
            Faults = field => field with { StopBar = Bias(0.2) },
            StartSeconds = 7200,
            Cycles = 120,
        },
        ["15 s cycles"] = new() { StartSeconds = 4000, CycleSeconds = 15 },
        ["120 s cycles"] = new() { CycleSeconds = 120, Cycles = 150 },
        ["capacity taken 4 times too high"] = new() { CapacityFactor = 4 },
        ["capacity taken 30% too low"] = new() { CapacityFactor = 0.7, LeastCoverage = 0.85 },
        [LateLoops] = new() { Ramp = Platoons, CycleSeconds = 60, Cycles = 150, LoopsLateSeconds = 60 },
        [EarlyLoops] = new() { LoopsLateSeconds = -120, LeastCoverage = 0.85 },
        ["noise of 300 veh/h and 5 CVs"] = new()
        {
            Faults = field => field with { Noise = new UniformNoise(new Period(0, double.MaxValue), 300, 5) },
        },
    };

    public SyntheticRamp Ramp { get; private init; } = new();

    public Func<Sensors, Sensors> Faults { get; private init; } = field => field;

    /// <summary>The configured α over the true one.</summary>
    public double AlphaFactor { get; private init; } = 1;

    /// <summary>The configured capacity over the true one.</summary>
    public double CapacityFactor { get; private init; } = 1;

    /// <summary>How much later than the RSU the loops log the same moment.</summary>
    public int LoopsLateSeconds { get; private init; }

    /// <summary>The least share of cycles, over all runs, in which the band must hold the truth. The target is 0.9.</summary>
    public double LeastCoverage { get; private init; } = 0.9;

    public int StartSeconds { get; private init; } = 600;

    public int CycleSeconds { get; private init; } = 30;

    public int Cycles { get; private init; } = 600;

    public SensedTraffic Sense(double alpha, int seed) => new(Ramp.Run(seed), Faults(Sensors.Field(alpha)), seed);

    /// <summary>The node has one clock and counts whole pulses, so some faults are those of a log alone.</summary>
    public bool CanBefallNode(SensedTraffic traffic) => LoopsLateSeconds == 0 && traffic.Sensors.Noise is null;

    public List<(CycleInput Input, double Truth)> Log(SensedTraffic traffic)
    {
        var cycles = traffic.Cycles(StartSeconds, CycleSeconds, Cycles);
        foreach (var (cycle, loops) in cycles.Zip(traffic.Cycles(StartSeconds - LoopsLateSeconds, CycleSeconds, Cycles)))
        {
            (cycle.Input.In, cycle.Input.Out) = (loops.Input.In, loops.Input.Out);
            cycle.Input.EntryOccupancy = loops.Input.EntryOccupancy;
        }

        return [.. cycles.Select(cycle => (cycle.Input, (double)cycle.TrueQueue))];
    }

    private static LoopErrors Bias(double share) => new(MissRate: Math.Max(0, -share), DoubleRate: Math.Max(0, share));
}
