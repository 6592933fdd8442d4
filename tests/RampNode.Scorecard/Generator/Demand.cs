using RampNode.Traffic.Simulation;

namespace RampNode.Scorecard.Generator;

/// <summary>When vehicles come, and when the meter runs. The meter is dark outside the peaks.</summary>
/// <param name="PeakFlow">Vehicles a second, in all lanes.</param>
internal sealed record Demand(double Seconds, Period[] Peaks, double PeakFlow)
{
    public const double Hour = 3600;
    public const double Day = 24 * Hour;

    /// <summary>The share of the peak's flow that is left just outside a peak.</summary>
    public double ShoulderShare { get; init; } = 0.7;

    /// <summary>The share that is left in the night.</summary>
    public double NightShare { get; init; } = 0.05;

    /// <summary>How long before and after a peak the flow is a third of the shoulder's.</summary>
    public double DuskHours { get; init; } = 3.2;

    /// <summary>The cycle of a signal that sends the ramp its vehicles, or zero.</summary>
    public double SignalCycle { get; init; }

    public double GreenShare { get; init; } = 0.4;

    /// <summary>The share of vehicles that wait for that signal. The others turn in at any time.</summary>
    public double PlatoonShare { get; init; } = 0.8;

    /// <summary>Whole days from midnight, with the meter on from 06:30 to 09:00 and from 15:00 to 18:30.</summary>
    public static Demand OfDays(int days, double peakFlow) => new(
        days * Day,
        [.. Enumerable.Range(0, days).SelectMany(day => new[] { At(day, 6.5, 9), At(day, 15, 18.5) })],
        peakFlow);

    public static Period At(int day, double fromHour, double toHour) =>
        new((day * Day) + (fromHour * Hour), (day * Day) + (toHour * Hour));

    /// <param name="darkHours">
    /// The longest time between two peaks. Nights are cut short, since a fit learns little from more.
    /// </param>
    public static Demand Draw(Random random, double peakFlow, int peaks, double darkHours)
    {
        var periods = new Period[peaks];
        double at = random.Uniform(0, darkHours) * Hour;
        for (int i = 0; i < peaks; i++)
        {
            periods[i] = new Period(at, at + (random.Uniform(1.8, 3.8) * Hour));
            at = periods[i].ToSeconds + (random.Uniform(0.1, 1) * darkHours * Hour);
        }

        return new Demand(periods[^1].ToSeconds + (Hour / 4), periods, peakFlow)
        {
            ShoulderShare = random.Uniform(0.5, 0.95),
            NightShare = random.LogUniform(0.025, 0.15),
            DuskHours = random.LogUniform(0.4, 2),
            SignalCycle = random.Chance(0.55) ? random.Uniform(60, 150) : 0,
            GreenShare = random.Uniform(0.2, 0.55),
            PlatoonShare = random.Uniform(0.4, 1),
        };
    }

    public bool IsMetered(double seconds) => Array.Exists(Peaks, peak => peak.Contains(seconds));

    /// <summary>The flow has a hump in each peak, and falls away on either side.</summary>
    public double FlowAt(double seconds)
    {
        double share = NightShare;
        foreach (var (from, to) in Peaks)
        {
            double hours = Math.Max(from - seconds, seconds - to) / Hour;
            share = Math.Max(share, hours < 0
                ? double.Lerp(ShoulderShare, 1, Math.Sin(Math.PI * (seconds - from) / (to - from)))
                : ShoulderShare * Math.Exp(-Math.Pow(hours / DuskHours, 2)));
        }

        return share * PeakFlow;
    }

    public bool IsGreen(double seconds) => SignalCycle == 0 || seconds % SignalCycle < GreenShare * SignalCycle;
}
