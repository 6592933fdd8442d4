using MathNet.Numerics.Statistics;

namespace RampNode.Monitor.Reporting;

/// <summary>A ramp's figures for one day, or for the whole report.</summary>
internal sealed record Figures(Tally Tally, int? Wait95Seconds)
{
    public static Figures None { get; } = new(new Tally(), null);

    public static Figures Of(IReadOnlyList<DayTally> days) =>
        new(Tally.Of(days.SelectMany(day => day.Slots)), DayTally.Wait95(days));

    public double UntrustedMinutes => Math.Max(0, Tally.MinutesOf(Measure.MinutesRecorded) - Tally.TrustedMinutes);

    /// <param name="minutes">The time for which there should be data.</param>
    public double MissingMinutes(double minutes) => Math.Max(0, minutes - Tally.MinutesOf(Measure.MinutesRecorded));

    public double TrustedShare(double minutes) => Tally.TrustedMinutes > 0 ? Math.Min(1, Tally.TrustedMinutes / minutes) : 0;
}

/// <summary>How the highest value of each quarter hour is spread over the days. NaN where no day has one.</summary>
/// <param name="Low">One day in ten is lower.</param>
/// <param name="High">One day in ten is higher.</param>
internal sealed record UsualDay(double[] Low, double[] Median, double[] High)
{
    /// <summary>Null if no day has the value at all.</summary>
    public static UsualDay? Of(IEnumerable<DayTally> days, Func<Tally, float?> peak)
    {
        double[][] sorted =
        [
            .. Enumerable.Range(0, Calendar.SlotsPerDay).Select(slot => (double[])
                [.. days.Select(day => day.Slots[slot] is { } tally ? peak(tally) : null).OfType<float>().Order()]),
        ];
        double[] Quantile(double share) => [.. sorted.Select(values => SortedArrayStatistics.Quantile(values, share))];
        return sorted.Any(values => values.Length > 0) ? new(Quantile(0.1), Quantile(0.5), Quantile(0.9)) : null;
    }
}

/// <summary>The usual day of the queue and of the wait, over all days or over one side of a comparison.</summary>
internal sealed record UsualDays(string Name, UsualDay? Queue, UsualDay? Wait)
{
    public static UsualDays Of(string name, IEnumerable<DayTally> days) =>
        new(name, UsualDay.Of(days, tally => tally.LongestQueue), UsualDay.Of(days, tally => tally.LongestWait));
}

/// <summary>All that a report says of one ramp.</summary>
internal sealed record RampReport(string Site, RampEvents Events)
{
    public Figures Whole { get; init; } = Figures.None;

    /// <summary>Only the days that have a row.</summary>
    public IReadOnlyDictionary<DateOnly, Figures> Days { get; init; } = new Dictionary<DateOnly, Figures>();

    /// <summary>Each quarter hour of the day, over all days. Empty if the ramp has no row.</summary>
    public IReadOnlyList<Tally> Slots { get; init; } = [];

    public IReadOnlyList<UsualDays> Usual { get; init; } = [];

    public IReadOnlyList<Comparison> Comparisons { get; init; } = [];

    /// <summary>The latest, like <see cref="WaitLimitSeconds"/>. Each cycle was judged by its own.</summary>
    public double? Capacity { get; init; }

    public int? WaitLimitSeconds { get; init; }

    /// <summary>Its files give no length, so its delay includes the drive along the ramp.</summary>
    public bool LacksLength { get; init; }

    /// <summary>The rows that were left out because another is the same cycle.</summary>
    public long Repeats { get; init; }

    /// <summary>The rows that were left out because another has their time, with other figures.</summary>
    public long Conflicts { get; init; }

    /// <summary>The cycles that are counted though their times overlap, since the node numbered them apart.</summary>
    public long Mistimed { get; init; }
}
