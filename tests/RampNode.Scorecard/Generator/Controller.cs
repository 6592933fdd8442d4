using RampNode.Traffic.Simulation;

namespace RampNode.Scorecard.Generator;

/// <summary>
/// Sets the meter's rate. What the freeway asks for is unknown to a node, so it is stood in for by a length of queue that
/// wanders, and that the rate steers toward. An override may then flush the ramp, as a queue loop or a node's pin does.
/// </summary>
internal sealed record Controller
{
    public const int IntervalSeconds = 30;

    /// <summary>Vehicles to a green in each lane. More than two make it an ordinary traffic signal.</summary>
    public int PerGreen { get; init; } = 1;

    /// <summary>How near to the stop bar a vehicle gets its green. Far off, the signal rests in green.</summary>
    public double CallMetres { get; init; } = 8;

    /// <summary>The mean of the queue that is steered toward, as a share of the ramp. Beyond 1 it stands on the street.</summary>
    public double Fill { get; init; } = 0.55;

    public double FillSpread { get; init; } = 0.3;

    public double ResponseSeconds { get; init; } = 400;

    /// <summary>The standard deviation of the rate about the one that is steered toward, as a share of it.</summary>
    public double Jitter { get; init; } = 0.05;

    /// <summary>The share of the ramp at which the override sets the highest rate.</summary>
    public double OverrideFill { get; init; } = double.PositiveInfinity;

    /// <summary>The chance, in each hour of metering, that the freeway's jam backs up through the meter.</summary>
    public double JamsPerHour { get; init; }

    /// <summary>Vehicles a second in one lane.</summary>
    public double MostRate => (PerGreen == 1 ? 900 : 1250) / Demand.Hour;

    /// <summary>It changes its rate slowly, stops every vehicle, and has no override.</summary>
    public static Controller DrawCalm(Random random) => Draw(random) with
    {
        CallMetres = random.Uniform(3, 15),
        Fill = random.Uniform(0.2, 0.75),
        FillSpread = random.Uniform(0.2, 0.4),
        ResponseSeconds = random.LogUniform(500, 1500),
        Jitter = random.LogUniform(0.01, 0.08),
        OverrideFill = double.PositiveInfinity,
    };

    public static Controller Draw(Random random)
    {
        double fill = random.Chance(0.22) ? random.Uniform(0, 0.2) : random.Uniform(0.2, 1.1);
        return new Controller
        {
            PerGreen = random.Pick((1, 0.8), (2, 0.16), (random.Next(6, 16), 0.04)),
            CallMetres = random.Chance(0.6) ? random.Uniform(3, 15) : random.Uniform(15, 80),
            Fill = fill,
            FillSpread = random.Uniform(0.6, 1.3) * Math.Min(0.38, 0.06 + (0.8 * fill)),
            ResponseSeconds = random.LogUniform(150, 1500),
            Jitter = random.LogUniform(0.01, 0.25),
            OverrideFill = random.Pick((double.PositiveInfinity, 0.5), (0.85, 0.3), (random.Uniform(0.35, 0.8), 0.2)),
            JamsPerHour = random.Chance(0.12) ? 0.3 : 0,
        };
    }

    /// <summary>The controller at work.</summary>
    internal sealed class Run(Controller settings, int lanes, Random random)
    {
        private const double LeastRate = 200 / Demand.Hour;
        private const double WanderKept = 0.98;
        private const double JitterKept = 0.75;

        private double _wander = random.Normal(1);
        private double _jitter;
        private double _fill;
        private int _jamIntervals;

        /// <summary>Vehicles a second in one lane.</summary>
        public double Rate { get; private set; } = settings.MostRate;

        public bool IsJammed => _jamIntervals > 0;

        /// <param name="flow">The mean flow into the metered lanes.</param>
        /// <param name="fill">The vehicles that wait, on the street too, over <paramref name="places"/>.</param>
        /// <param name="isCalled">Whether a node's pin calls.</param>
        public void EndInterval(double flow, double fill, double places, bool isCalled)
        {
            _wander = Wander(_wander, WanderKept);
            _jitter = Wander(_jitter, JitterKept);
            _fill += 0.3 * (fill - _fill);
            bool jams = !IsJammed && random.Chance(settings.JamsPerHour * IntervalSeconds / Demand.Hour);
            _jamIntervals = jams ? random.Next(20, 90) : _jamIntervals - 1;

            double excess = (_fill - settings.Fill - (settings.FillSpread * _wander)) * places;
            double rate = (flow + (excess / settings.ResponseSeconds)) / lanes * (1 + (settings.Jitter * _jitter));
            Rate = IsJammed ? random.Uniform(0.02, 0.8) * flow / lanes
                : isCalled || fill > settings.OverrideFill ? settings.MostRate
                : Math.Clamp(rate, LeastRate, settings.MostRate);
        }

        private double Wander(double value, double kept) => (kept * value) + random.Normal(Math.Sqrt(1 - (kept * kept)));
    }
}
