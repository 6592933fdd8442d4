using MathNet.Numerics.Distributions;

namespace RampNode.Monitor.Reporting;

/// <summary>The names are published in JSON.</summary>
internal enum Verdict
{
    TooFewDays,
    CouldBeChance,
    Lower,
    Higher,
}

/// <summary>
/// One measure's daily mean before a date and from that date on. It is a least-squares fit with a level for each weekday and
/// one step at the date, so a Monday is only ever set against Mondays.
/// </summary>
/// <param name="DaysBefore">The days that were used: whole enough, and of a weekday that both sides have.</param>
internal sealed record Comparison(Measure Measure, int DaysBefore, int DaysAfter)
{
    public const double Confidence = 0.95;
    public const int LeastDays = 3;

    /// <summary>A day is used if it has data for the time in which this share of the measure usually arises.</summary>
    public const double LeastCoverage = 0.9;

    /// <summary>An estimate near 1 would make the interval endless.</summary>
    private const double MostCorrelation = 0.8;

    /// <summary>Days that are all alike differ by this much through rounding.</summary>
    private const double Rounding = 1e-6;

    public static IReadOnlyList<Measure> Measures { get; } =
        [Measure.MinutesOverWait, Measure.MinutesFull, Measure.DelayVehicleHours, Measure.MinutesCalling, Measure.Vehicles];

    public double? Before { get; init; }

    public double? After { get; init; }

    /// <summary>Half the width of the interval around <see cref="Change"/>.</summary>
    public double? Margin { get; init; }

    public double? Change => After - Before;

    public Verdict Verdict => Margin is not { } margin ? Verdict.TooFewDays
        : Change > margin + Rounding ? Verdict.Higher
        : Change < -margin - Rounding ? Verdict.Lower
        : Verdict.CouldBeChance;

    public static Comparison Of(Measure measure, IReadOnlyList<DayTally> days, DateOnly date) =>
        Of(measure, WholeDays(measure, days), date);

    /// <param name="days">In order of date.</param>
    public static Comparison Of(Measure measure, IEnumerable<(DateOnly Date, double Value)> days, DateOnly date)
    {
        var weekdays = days.GroupBy(day => day.Date.DayOfWeek)
            .Where(same => same.First().Date < date && same.Last().Date >= date).ToList();

        // X and Y are a day's side and value, less the means of its weekday.
        var points = (
            from same in weekdays
            let count = same.Count()
            let shareAfter = same.Count(day => day.Date >= date) / (double)count
            let mean = same.Average(day => day.Value)
            from day in same
            orderby day.Date
            select (X: (day.Date >= date ? 1 : 0) - shareAfter, Y: day.Value - mean, day.Value, Peers: count)).ToList();
        var result = new Comparison(measure, points.Count(point => point.X < 0), points.Count(point => point.X > 0));
        if (points.Count == 0)
        {
            return result;
        }

        double spread = points.Sum(point => point.X * point.X);
        double MeanOf(int side) => points.Where(point => side * point.X > 0).Sum(point => side * point.X * point.Value) / spread;
        result = result with { Before = MeanOf(-1), After = MeanOf(1) };
        if (Math.Min(result.DaysBefore, result.DaysAfter) < LeastDays)
        {
            return result;
        }

        double[] errors = [.. points.Select(point => point.Y - (result.Change!.Value * point.X))];
        double squares = errors.Sum(error => error * error);
        int freedom = points.Count - weekdays.Count - 1;

        // The pooled variance is too small when a rare bad day falls on the shorter side, and the sandwich (HC2) when none does.
        double pooled = squares / freedom / spread;
        double sandwich = points.Zip(errors, (point, error) =>
            Math.Pow(point.X * error / spread, 2) / (1 - (1.0 / point.Peers) - (point.X * point.X / spread))).Sum();

        // Weather and holidays make a day like the one before, and such days say less than their number suggests.
        double correlation = squares > 0
            ? Math.Clamp(errors.Zip(errors.Skip(1), (one, next) => one * next).Sum() / squares, 0, MostCorrelation)
            : 0;
        double variance = Math.Max(pooled, sandwich) * (1 + correlation) / (1 - correlation);
        return result with { Margin = StudentT.InvCDF(0, 1, freedom, (1 + Confidence) / 2) * Math.Sqrt(variance) };
    }

    /// <summary>
    /// Each day's sum, scaled up for the little that it lacks. Time is weighed by what the ramp usually has then, so an outage at
    /// night costs nothing, and one in the peak rules the day out.
    /// </summary>
    private static IEnumerable<(DateOnly Date, double Value)> WholeDays(Measure measure, IReadOnlyList<DayTally> days)
    {
        int[] slots = [.. Enumerable.Range(0, Calendar.SlotsPerDay)];
        double MinutesOf(DayTally day, int slot) => Math.Min(Calendar.SlotMinutes, day.Slots[slot]?.MinutesOf(measure) ?? 0);
        double[] rates = [.. slots.Select(slot => Tally.Of(days.Select(day => day.Slots[slot])).PerMinute(measure) ?? 0)];
        double[] weights = rates.Sum() > 0 ? rates : [.. rates.Select(_ => 1.0)];
        double whole = slots.Sum(slot => weights[slot] * days.Max(day => MinutesOf(day, slot)));
        return from day in days
               let coverage = slots.Sum(slot => weights[slot] * MinutesOf(day, slot)) / whole
               where coverage >= LeastCoverage
               select (day.Date, day.Slots.Sum(slot => slot?[measure] ?? 0) / coverage);
    }
}
