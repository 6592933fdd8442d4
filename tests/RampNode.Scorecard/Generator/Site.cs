using RampNode.Core.Estimation;
using RampNode.Traffic.Simulation;

namespace RampNode.Scorecard.Generator;

/// <summary>A ramp with its traffic, its sensors, and what the user has said of it.</summary>
internal sealed record Site(Road Road, Demand Demand, Controller Controller, int Seed)
{
    /// <summary>As <c>rampnode init</c> works out a capacity.</summary>
    private const double SpacingMetres = 7.5;

    public LoopQuality[] Loops { get; init; } = [new(0.04, 0.01), new(0.03, 0.02), new(0.01, 0.02)];

    public bool HasMid { get; init; } = true;

    public bool HasOccupancy { get; init; } = true;

    /// <summary>Whether the lane that is not metered has loops.</summary>
    public bool IsBypassWired { get; init; } = true;

    public double Alpha { get; init; }

    public int CycleSeconds { get; init; } = 30;

    // What the user gave, over what is true. For the mid-ramp loops' place it is the difference.
    public double CapacityError { get; init; } = 1;

    public double LengthError { get; init; } = 1;

    public double MidError { get; init; }

    public double AlphaError { get; init; } = 1;

    /// <summary>False if the user gave the capacity alone.</summary>
    public bool HasLayout { get; init; } = true;

    /// <summary>The others count for less in a fit.</summary>
    public bool IsOrdinary => HasOccupancy && Controller.PerGreen <= 2 && CapacityError < 1.5 && (HasMid || Alpha > 0.03);

    /// <summary>Its drivers and its controller have no oddities. Such a site counts for more in a fit.</summary>
    public bool IsCalm { get; init; }

    public int Capacity => (int)Math.Round(CapacityError * Road.LaneMetres / SpacingMetres);

    public float GivenAlpha => (float)Math.Min(1, Alpha * AlphaError);

    public RampLayout Layout => !HasLayout ? new() : new()
    {
        Lanes = Road.Lanes,
        LengthMetres = (int)Math.Round(Road.Length * LengthError),
        MidPosition = HasMid ? (float)(Road.MidPosition + MidError) : 0,
        BypassLane = LanesAt(Recording.StopBar) > Road.Lanes ? Road.Lanes + 1 : 0,
    };

    /// <summary>
    /// Everything that a real site varies, but for the days on which it is watched. Over half of all sites are well
    /// kept: their loops are at worst biased, their cycle is the default, and the user has said what is so. Most of those are
    /// also calm, since sites that are drawn with every oddity by chance are hardly ever free of them all.
    /// </summary>
    public static Site Draw(Random random, int peaks, double darkHours)
    {
        bool isWellKept = random.Chance(0.55);
        bool isCalm = isWellKept && random.Chance(0.65);
        var road = isCalm ? Road.DrawCalm(random) : Road.Draw(random);
        var controller = isCalm ? Controller.DrawCalm(random) : Controller.Draw(random);
        double flow = controller.MostRate * road.Lanes * random.Uniform(0.36, 0.86) / (1 - road.BypassShare);
        var demand = Demand.Draw(random, Math.Min(flow, road.EntryLanes * 1250 / Demand.Hour), peaks, darkHours);
        double alpha = random.Pick((0, 0.5), (0.01, 0.08), (0.05, 0.16), (0.1, 0.06), (0.25, 0.12), (0.5, 0.04), (0.9, 0.04));
        var site = new Site(road, demand, controller, random.Next())
        {
            Loops = LoopQuality.Draw(random, isWellKept),
            HasMid = random.Chance(alpha < 0.05 ? 0.88 : 0.6),
            IsBypassWired = random.Chance(0.6),
            Alpha = alpha,
            IsCalm = isCalm,
            HasLayout = random.Chance(alpha < 0.05 ? 0.96 : 0.75),
        };
        double lengthError = random.Chance(0.2) ? random.LogUniform(0.78, 1.3) : 1;
        return isWellKept ? site : site with
        {
            HasOccupancy = random.Chance(0.9),
            CycleSeconds = random.Pick((30, 0.5), (60, 0.35), (20, 0.06), (15, 0.05), (120, 0.04)),
            CapacityError = random.Pick(
                (lengthError, 0.35),
                (random.Uniform(0.95, 1.05), 0.3),
                (random.LogUniform(0.72, 1.4), 0.31),
                (random.Uniform(1.5, 4), 0.04)),
            LengthError = lengthError,
            MidError = random.Pick((0.5 - road.MidPosition, 0.3), (random.Normal(0.07), 0.15), (random.Normal(0.01), 0.55)),
            AlphaError = random.Chance(0.45) ? random.LogUniform(0.65, 1.5) : 1,
        };
    }

    public int LanesAt(int station) =>
        station == Recording.Entry ? Road.EntryLanes
        : station == Recording.Mid && !HasMid ? 0
        : IsBypassWired ? Road.StopBarLanes : Road.Lanes;

    public Recording Record()
    {
        var vehicles = new RampTraffic(Road, Demand, Controller, Seed).Finish();
        var assignment = Draws.Stream(Seed, Purpose.Assignment);
        var rsu = new Sensors(Alpha: 1) { CvTimeErrorSeconds = 1, CvVanishRate = assignment.Pick((0, 0.3), (0.03, 0.7)) };
        return new Recording(
            [
                Sense(Recording.Entry, vehicle => vehicle.Entry, Purpose.EntryLoop),
                Sense(Recording.Mid, vehicle => vehicle.Mid, Purpose.MidLoop),
                Sense(Recording.StopBar, vehicle => vehicle.StopBar, Purpose.StopBarLoop),
            ],
            Alpha > 0 ? new SensedTraffic([.. vehicles.Where(_ => assignment.Chance(Alpha))], rsu, Seed) : null,
            new Census(vehicles));

        List<Pulse> Sense(int station, Func<Vehicle, Pulse?> passage, Purpose purpose) => Loops[station].Sense(
            from vehicle in vehicles where passage(vehicle)?.Lane < LanesAt(station) select passage(vehicle)!.Value,
            Demand,
            Draws.Stream(Seed, purpose));
    }
}
