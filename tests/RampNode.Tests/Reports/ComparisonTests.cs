using MathNet.Numerics.Distributions;
using RampNode.Monitor.Reporting;
using Xunit.Abstractions;

namespace RampNode.Tests.Reports;

public sealed class ComparisonTests(ITestOutputHelper output) : ReportRig
{
    private const int Trials = 4000;

    private static readonly DateOnly Change = new(2026, 3, 16);

    /// <summary>From Sunday.</summary>
    private static readonly double[] Levels = [5, 40, 55, 60, 70, 90, 10];

    public static IEnumerable<object[]> Cases =>
        from noise in new[] { "even", "skewed", "quiet weekends", "rare jams" }
        from days in new[] { (7, 7), (14, 14), (56, 7), (10, 25), (90, 90) }
        select new object[] { noise, days.Item1, days.Item2 };

    /// <summary>With 4,000 trials, a true rate of 5% is measured as under 5.8% in 99 runs of 100.</summary>
    [Theory]
    [MemberData(nameof(Cases))]
    public void WhereNothingChangedAtMostOneComparisonInTwentySaysThatItDid(string noise, int before, int after)
    {
        double rate = Share(noise, before, after, step: 0, one => one.Verdict is Verdict.Lower or Verdict.Higher);

        // An interval that is merely wide would pass the upper bound alone.
        Assert.InRange(rate, noise == "even" ? 0.025 : 0, 0.058);
    }

    [Fact]
    public void TheIntervalHoldsARealChangeAndUsuallyFindsIt()
    {
        Assert.InRange(Share("even", 14, 14, step: -15, one => Math.Abs(one.Change!.Value + 15) <= one.Margin), 0.942, 0.975);
        Assert.InRange(Share("even", 14, 14, step: -15, one => one.Verdict == Verdict.Lower), 0.9, 1);
    }

    /// <summary>The stated rate is for days that vary independently, and the manual says so.</summary>
    [Theory]
    [InlineData(14, 0.15)]
    [InlineData(90, 0.08)]
    public void SpellsOfBadDaysRaiseTheRate(int days, double most) =>
        Assert.InRange(Share("spells", days, days, step: 0, one => one.Verdict != Verdict.CouldBeChance), 0.04, most);

    [Fact]
    public void AWeekAgainstAWeekIsThePairedTTest()
    {
        double[] values = [10, 20, 30, 40, 50, 13, 19, 35, 40, 53];
        var days = values.Select((value, i) => (Change.AddDays(i < 5 ? i - 7 : i - 5), value));

        var result = Comparison.Of(Measure.MinutesFull, days, Change);

        // The differences have a mean of 2 and a variance of 6, and t is 2.7764 with four degrees of freedom.
        Assert.Equal(30, result.Before!.Value, 9);
        Assert.Equal(32, result.After!.Value, 9);
        Assert.Equal(2.7764 * Math.Sqrt(6.0 / 5), result.Margin!.Value, 3);
    }

    [Fact]
    public async Task AChangeIsFoundAndNeitherWeekendsNorAnOutageInThePeakPassForOne()
    {
        var random = new Random(1);
        foreach (string site in new[] { "helped", "same" })
        {
            // The days after have more weekends, and on their first Tuesday the peak is missing.
            Write($"{site}.csv", Enumerable.Range(-12, 26).Select(Change.AddDays).SelectMany(day =>
            {
                int over = day.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday ? 0
                    : (site == "helped" && day >= Change ? 10 : 40) + random.Next(10);
                return Rows(site, $"{day:O} 16:00", 120, (cycle, report) => report.Wait = cycle < over ? 300 : 60)
                    .Skip(day == Change.AddDays(1) ? 30 : 0);
            }));
        }

        var run = await Report("--compare", $"{Change:O}");

        var results = run.Json.GetProperty("ramps").EnumerateArray().ToDictionary(
            ramp => ramp.GetProperty("site").GetString()!, ramp => ramp.GetProperty("comparisons")[0]);
        Assert.Equal(
            ["lower", "couldBeChance"], new[] { "helped", "same" }.Select(site => $"{results[site].GetProperty("verdict")}"));
        Assert.Equal([12, 13], Figures(results["same"], "daysBefore", "daysAfter"));
        Assert.InRange(Figures(results["helped"], "change")[0], -13, -9);
        Assert.Contains("The minutes over the wait limit fell at helped. Any other difference could be chance.", Page());
        await Report("--compare", "2026-03-28");
        Assert.Contains("There are too few days to tell a change from chance.", Page());
    }

    private double Share(string noise, int before, int after, double step, Func<Comparison, bool> holds)
    {
        var random = new Random((100 * before) + after);
        double spell = 0;
        double Draw(double level) => noise switch
        {
            "even" => level + Normal.Sample(random, 0, 10),
            "skewed" => level * LogNormal.Sample(random, 0, 0.7),
            "quiet weekends" => level < 20 ? 0 : level + Normal.Sample(random, 0, 10),
            "rare jams" => random.NextDouble() < 0.15 ? Exponential.Sample(random, 1 / level) : 0,
            _ => level + (spell = (0.5 * spell) + Normal.Sample(random, 0, 10)),
        };

        double share = Enumerable.Range(0, Trials).Average(_ =>
        {
            var days = Enumerable.Range(-before, before + after).Select(Change.AddDays)
                .Select(day => (day, Draw(Levels[(int)day.DayOfWeek]) + (day >= Change ? step : 0)));
            return holds(Comparison.Of(Measure.MinutesFull, days, Change)) ? 1.0 : 0;
        });
        output.WriteLine($"RATE {noise}, {before} and {after} days, step {step}: {share:P1}");
        return share;
    }
}
