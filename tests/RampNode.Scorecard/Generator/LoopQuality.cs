using RampNode.Traffic.Simulation;

namespace RampNode.Scorecard.Generator;

/// <summary>How one station's loops miss and double vehicles.</summary>
internal sealed record LoopQuality(double Miss = 0, double Double = 0)
{
    /// <summary>By how much the bias swings over a day, as with the temperature.</summary>
    public double Swing { get; init; }

    /// <summary>What the bias gains while the meter runs. Slow vehicles run together on a loop, or break their pulse.</summary>
    public double InPeaks { get; init; }

    /// <summary>By how much the bias differs from one day to the next, as a standard deviation.</summary>
    public double Daily { get; init; }

    /// <summary>What a double adds to the occupancy: next to nothing for a broken pulse, and more for a trailer.</summary>
    public double DoubleSeconds { get; init; } = FaultyLoop.DoubleSeconds;

    /// <summary>The entrance's, the mid-ramp loops' and the stop bar's, from exact to gross.</summary>
    public static LoopQuality[] Draw(Random random, bool isWellKept)
    {
        Func<LoopQuality> exact = () => new();
        Func<LoopQuality> good = () => new(random.Uniform(0, 0.045), random.Uniform(0, 0.03));
        Func<LoopQuality> biased = () => Biased(random.Uniform(-0.16, 0.21), random.Uniform(0, 0.03));
        Func<LoopQuality> rough = () => new(random.Uniform(0.02, 0.16), random.Uniform(0.02, 0.16));
        var kind = !isWellKept && random.Chance(0.22) ? rough : random.Pick((exact, 0.06), (good, 0.38), (biased, 0.56));
        bool isRestless = !isWellKept && kind != exact && random.Chance(0.4);
        LoopQuality[] stations = [.. Enumerable.Range(0, 3).Select(_ => kind() with
        {
            Swing = kind == exact ? 0 : random.Uniform(0, 0.03),
            InPeaks = isRestless ? random.Normal(0.025) : 0,
            Daily = isRestless ? 0.025 : 0,
        })];
        if (kind == good && random.Chance(0.25))
        {
            stations[random.Next(3)] = biased();
        }

        if (!isWellKept && random.Chance(0.18))
        {
            stations[random.Next(3)] = Biased(random.Chance(0.7) ? random.Uniform(0.15, 0.7) : -random.Uniform(0.15, 0.35), 0.02);
        }

        double seconds = random.LogUniform(0.02, 0.4);
        return Array.ConvertAll(stations, station => station with { DoubleSeconds = seconds });
    }

    public List<Pulse> Sense(IEnumerable<Pulse> passages, Demand demand, Random random)
    {
        double[] days = [.. Enumerable.Range(0, (int)(demand.Seconds / Demand.Day) + 2).Select(_ => random.Normal(Daily))];
        double phase = random.NextDouble();
        return FaultyLoop.Sense(passages, ErrorsAt, random, DoubleSeconds);

        LoopErrors ErrorsAt(double seconds)
        {
            double change = (Swing * Math.Sin(Math.Tau * (phase + (seconds / Demand.Day))))
                + (demand.IsMetered(seconds) ? InPeaks : 0) + days[(int)(seconds / Demand.Day)];
            double common = Math.Min(Miss, Double);
            double bias = Double - Miss + change;
            return new LoopErrors(common + Math.Max(0, -bias), common + Math.Max(0, bias));
        }
    }

    private static LoopQuality Biased(double bias, double noise) => new(noise + Math.Max(0, -bias), noise + Math.Max(0, bias));
}
