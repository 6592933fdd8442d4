using RampNode.Traffic.Simulation;

namespace RampNode.Scorecard.Generator;

/// <summary>A ramp as it really is, and how people drive on it. Lengths are in metres, and times in seconds.</summary>
internal sealed record Road
{
    private const double KeepsLane = 1000;

    public double Length { get; init; } = 250;

    /// <summary>The metered lanes.</summary>
    public int Lanes { get; init; } = 1;

    public int EntryLanes { get; init; } = 1;

    /// <summary>The share of the way at which the entrance's lanes become the stop bar's.</summary>
    public double Split { get; init; } = 0.1;

    public double MidPosition { get; init; } = 0.5;

    /// <summary>The share of vehicles that take a further lane, which is not metered.</summary>
    public double BypassShare { get; init; }

    /// <summary>The share of those who take it even while the meter is dark, when it gains them nothing.</summary>
    public double DarkBypassUse { get; init; } = 1;

    /// <summary>The vehicles by which a lane must be shorter for a driver to change to it.</summary>
    public double Reluctance { get; init; } = 1;

    /// <summary>The share of drivers who enter in the first lane whatever the others look like.</summary>
    public double FirstLaneShare { get; init; }

    /// <summary>When all lanes but the first are closed.</summary>
    public Period Roadworks { get; init; }

    public double Speed { get; init; } = 16;

    /// <summary>The speed over the entrance, which is lower where vehicles turn onto the ramp.</summary>
    public double EntrySpeed { get; init; } = 16;

    public double Acceleration { get; init; } = 2.4;

    public double Braking { get; init; } = 4;

    public double ReactionTime { get; init; } = 1.1;

    /// <summary>The share of a second's acceleration that a driver may lose by inattention.</summary>
    public double Dawdling { get; init; } = 0.4;

    public double StandingGap { get; init; } = 2.5;

    /// <summary>The further room that must open before a driver who stands moves up.</summary>
    public double MoveUpGap { get; init; }

    public double TruckShare { get; init; } = 0.04;

    /// <summary>How fast trucks drive, beside cars. They are slow where the ramp climbs.</summary>
    public double TruckSpeed { get; init; } = 1;

    /// <summary>How far past the stop bar its loops lie.</summary>
    public double Passage { get; init; } = 2;

    /// <summary>What the loops add to a vehicle's length at the entrance, at mid-ramp and at the stop bar.</summary>
    public double[] Zones { get; init; } = [1.8, 1.8, 1.8];

    public int StopBarLanes => Lanes + (BypassShare > 0 ? 1 : 0);

    /// <summary>The length of all lanes in which vehicles queue.</summary>
    public double LaneMetres => Length * double.Lerp(Lanes, EntryLanes, Split);

    /// <summary>Any layout, with drivers who close up, and who take the shorter lane if they change at all.</summary>
    public static Road DrawCalm(Random random)
    {
        var road = Draw(random);
        return road with
        {
            Reluctance = road.Reluctance < KeepsLane ? random.LogUniform(0.5, 2.5) : KeepsLane,
            StandingGap = random.Uniform(1.7, 3.3),
            MoveUpGap = 0,
            Passage = random.Uniform(0.1, 5),
        };
    }

    public static Road Draw(Random random)
    {
        int lanes = random.Pick((1, 0.35), (2, 0.45), (3, 0.2));
        int entryLanes = lanes > 1 && random.Chance(0.2) ? lanes - 1 : lanes;
        double bypass = random.Chance(0.2) ? random.Uniform(0.07, 0.25) : 0;
        bool keepsLane = entryLanes == lanes && random.Chance(0.18);
        double mid = random.Uniform(0.36, 0.68);
        double speed = random.Uniform(11, 24);
        double zone = random.Uniform(0, 3.5);
        return new Road
        {
            Length = random.LogUniform(random.Chance(0.15) ? 70 : 150, 600),
            Lanes = lanes,
            EntryLanes = entryLanes,
            Split = random.Uniform(entryLanes < lanes || bypass > 0 ? 0.12 : 0.05, mid - 0.08),
            MidPosition = mid,
            BypassShare = bypass,
            DarkBypassUse = random.NextDouble(),
            Reluctance = keepsLane ? KeepsLane : random.LogUniform(0.5, 8),
            FirstLaneShare = random.Uniform(0, keepsLane ? 0.5 / lanes : 0.4),
            Speed = speed,
            EntrySpeed = random.Chance(0.5) ? speed : random.Uniform(8, speed),
            Acceleration = random.Uniform(1.6, 2.8),
            Braking = random.Uniform(2, 4.5),
            ReactionTime = 1 + (0.6 * random.NextDouble() * random.NextDouble()),
            Dawdling = random.Uniform(0.1, 0.55),
            StandingGap = random.Uniform(1.7, 3) + (1.4 * random.NextDouble() * random.NextDouble()),
            MoveUpGap = random.Chance(0.15) ? random.Uniform(0, 4) : 0,
            TruckShare = 0.2 * random.NextDouble() * random.NextDouble(),
            TruckSpeed = random.Uniform(0.5, 1),
            Passage = random.Chance(0.1) ? random.Uniform(5, 20) : random.Uniform(0.1, 5),
            Zones =
                [.. Enumerable.Range(0, 3).Select(_ => random.Chance(0.15) ? random.Uniform(-2, 8) : zone + random.Normal(0.7))],
        };
    }
}
