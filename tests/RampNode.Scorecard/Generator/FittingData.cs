using RampNode.Scorecard.Trials;
using RampNode.Traffic.Simulation;

namespace RampNode.Scorecard.Generator;

/// <summary>
/// The seeded ramps that the constants are fitted to. A fit exploits whatever its data hold fixed, so each ramp has its own
/// layout, drivers, controller, loops, mistakes in the site file, way of being logged, and sometimes a fault.
/// </summary>
internal static class FittingData
{
    public static Trial[] Ramps(int firstSeed, int count) =>
        [.. Enumerable.Range(firstSeed, count).AsParallel().AsOrdered().Select(Ramp)];

    public static Trial Ramp(int seed)
    {
        var random = Draws.Stream(seed, Purpose.Traffic);
        var (watch, peaks, darkHours) = random.Pick(
            (("afternoon", 1, 0.4), 0.58),
            (("afternoons", random.Next(3, 7), 0.5), 0.15),
            (("days", random.Next(3, 7), 10.0), 0.27));
        var site = Site.Draw(random, peaks, darkHours);
        var recording = site.Record();
        bool isNode = watch != "afternoons" && random.Chance(0.35);
        var logger = new Logger(site, watch == "days" && random.Chance(0.15) ? Spoil(recording, site, random) : recording)
        {
            KeepsEvents = isNode,
            KeepsLanes = isNode || random.Chance(0.35),
            KeepsStopBarOccupancy = isNode || random.Chance(site.HasMid ? 0.95 : 0.4),
            LoopsLateSeconds = !isNode && site.Alpha > 0 && random.Chance(0.08) ? random.Uniform(-70, 70) : 0,
            Noise = !isNode && site.Alpha >= 0.05 && random.Chance(0.06) ? random.Pick((0.5, 0.7), (2, 0.3)) : 0,
        };

        // Observers come when the meter is about to start, or when a queue already stands.
        Period[] periods = watch == "afternoons" || (watch == "afternoon" && random.Chance(0.3))
            ? [.. site.Demand.Peaks.Select(peak => peak with { FromSeconds = (int)(peak.FromSeconds + random.Uniform(0, 2400)) })]
            : [new Period(0, site.Demand.Seconds)];
        double weight = !site.IsOrdinary ? 0.4 : site.IsCalm ? 2 : 1;
        return logger.Log($"{watch} {seed}", periods) with { Weight = (watch == "days" ? 2.5 : 1) * weight };
    }

    /// <summary>A fault that lasts from within the first peak until the second has begun or is over.</summary>
    private static Recording Spoil(Recording recording, Site site, Random random)
    {
        var peaks = site.Demand.Peaks;
        var during = new Period(
            random.Uniform(peaks[0].FromSeconds, peaks[0].ToSeconds), random.Uniform(peaks[1].FromSeconds, peaks[1].ToSeconds));
        int station = site.HasMid ? random.Next(3) : 2 * random.Next(2);
        return random.Next(site.Alpha > 0 ? 4 : 3) switch
        {
            0 => recording.WithFalsePulses(station, new Period(peaks[0].ToSeconds, peaks[1].FromSeconds)),
            1 => recording.InPulseMode(station, during),
            2 => recording.WithDead(station, during with { ToSeconds = during.FromSeconds + 1800 }),
            _ => recording with { ParkedCv = during },
        };
    }
}
