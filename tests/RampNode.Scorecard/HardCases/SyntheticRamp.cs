using RampNode.Traffic.Simulation;

namespace RampNode.Scorecard.HardCases;

/// <summary>
/// A metered ramp whose lanes queue apart, so that vehicles overtake. Each lane follows Newell's model: a vehicle
/// leaves when it has driven the ramp and its green has come, and enters when the space that a departure frees has
/// travelled back to the entrance. Demand rises to a peak in the middle of the run and falls again.
/// </summary>
internal sealed record SyntheticRamp
{
    private const double JamSpacingMetres = 7.5;
    private const double TruckSpacingMetres = 16;
    private const double TruckShare = 0.05;
    private const double WaveMetresPerSecond = 6.5;
    private const double ShortestHeadwaySeconds = 1.6;
    private const double MovingPulseSeconds = 0.35;
    private const double StopBarPulseSeconds = 0.6;
    private const double LongestEntryPulseSeconds = 12;
    private const double RateHoldSeconds = 90;
    private const double SignalCycleSeconds = 110;

    public int Lanes { get; init; } = 1;

    public double LengthMetres { get; init; } = 240;

    public double SpeedMetresPerSecond { get; init; } = 12;

    public double Seconds { get; init; } = 6 * 3600;

    public double OffPeakVehiclesPerHour { get; init; } = 350;

    public double PeakVehiclesPerHour { get; init; } = 680;

    /// <summary>The mean rate of all lanes together. Each setting of the meter is within half of it, either way.</summary>
    public double MeterVehiclesPerHour { get; init; } = 680;

    /// <summary>The share of vehicles that a signal upstream releases in platoons.</summary>
    public double PlatoonShare { get; init; }

    /// <summary>When no vehicle arrives.</summary>
    public Period Closed { get; init; }

    public int Capacity => Lanes * (int)Math.Ceiling(LengthMetres / JamSpacingMetres);

    /// <summary>The vehicles, in order of entry.</summary>
    public IReadOnlyList<Vehicle> Run(int seed)
    {
        var random = Draws.Stream(seed, Purpose.Traffic);
        double[] rates = [.. Enumerable.Range(0, (int)(Seconds / RateHoldSeconds) + 1)
            .Select(_ => MeterVehiclesPerHour / Lanes * random.Uniform(0.5, 1.5))];
        var lanes = Enumerable.Range(0, Lanes).Select(_ => new List<Queued>()).ToArray();
        foreach (double arrival in Arrivals(random).Order())
        {
            // Drivers look at two lanes and take the one with fewer vehicles.
            int lane = new[] { random.Next(Lanes), random.Next(Lanes) }.MinBy(i => Waiting(lanes[i], arrival));
            lanes[lane].Add(Drive(lanes[lane], arrival, rates, random));
        }

        return [.. lanes.SelectMany(WithPulses).OrderBy(vehicle => vehicle.Entry.OnSeconds)];
    }

    private static int Waiting(List<Queued> lane, double seconds) => lane.Count - 1 - lane.FindLastIndex(v => v.Left <= seconds);

    private static IEnumerable<Vehicle> WithPulses(List<Queued> vehicles, int lane) => vehicles.Select((vehicle, i) =>
    {
        // In a queue, a vehicle covers the entrance loop for about half the time until the next one.
        bool inQueue = vehicle.WasHeld && i + 1 < vehicles.Count && vehicles[i + 1].WasHeld;
        double creep = inQueue ? (vehicles[i + 1].Entered - vehicle.Entered) / 2 : 0;
        double onLoop = Math.Clamp(creep, MovingPulseSeconds, LongestEntryPulseSeconds);
        return new Vehicle(
            new Pulse(vehicle.Entered, vehicle.Entered + onLoop, lane),
            new Pulse(vehicle.Left, vehicle.Left + StopBarPulseSeconds, lane));
    });

    private IEnumerable<double> Arrivals(Random random)
    {
        double most = Math.Max(PeakVehiclesPerHour, OffPeakVehiclesPerHour);
        for (double at = random.Exponential(3600 / most); at < Seconds; at += random.Exponential(3600 / most))
        {
            double peak = Math.Min(1, 1.2 * Math.Sin(Math.PI * at / Seconds));
            double demand = double.Lerp(OffPeakVehiclesPerHour, PeakVehiclesPerHour, peak);
            if (random.Chance(demand / most) && !Closed.Contains(at))
            {
                double intoSignalCycle = at % SignalCycleSeconds;
                yield return random.Chance(PlatoonShare) ? at - (intoSignalCycle * 2 / 3) : at;
            }
        }
    }

    private Queued Drive(List<Queued> ahead, double arrival, double[] rates, Random random)
    {
        double spacing = random.Chance(TruckShare) ? TruckSpacingMetres : JamSpacingMetres;
        var last = ahead.Count > 0 ? ahead[^1] : default;
        double unhindered = Math.Max(arrival, last.Entered + (ShortestHeadwaySeconds * random.Uniform(1, 1.3)));
        int blocker = ahead.FindLastIndex(vehicle => last.MetresOfLine + spacing - vehicle.MetresOfLine >= LengthMetres);
        double room = blocker < 0 ? 0 : ahead[blocker].Left + (LengthMetres / WaveMetresPerSecond);
        double entered = Math.Max(unhindered, room);
        double rate = rates[Math.Min((int)(last.Left / RateHoldSeconds), rates.Length - 1)];
        double green = last.Left + Math.Max(ShortestHeadwaySeconds, 3600 / rate);
        double left = Math.Max(entered + (LengthMetres / SpeedMetresPerSecond * random.Uniform(0.8, 1.25)), green);
        return new Queued(entered, left, last.MetresOfLine + spacing, room > unhindered);
    }

    /// <param name="MetresOfLine">The length of this vehicle and all before it in its lane, standing in one line.</param>
    private readonly record struct Queued(double Entered, double Left, double MetresOfLine, bool WasHeld);
}
