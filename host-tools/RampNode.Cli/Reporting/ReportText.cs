using RampNode.Cli.Shell;
using RampNode.Files;
using RampNode.Monitor.Reporting;
using RampNode.Reports;
using static System.FormattableString;
using static RampNode.Cli.Reporting.ReportWords;

namespace RampNode.Cli.Reporting;

/// <summary>A report's finding, ranking and warnings, for the terminal and the page.</summary>
internal sealed class ReportText(CorridorReport report)
{
    /// <summary>With less trusted time than this, a ramp's place in the ranking says little.</summary>
    private const double LeastTrustedShare = 0.8;

    /// <summary>A shortcoming in less of a ramp's trusted time than this draws no warning.</summary>
    private const double LeastShareToWarnOf = 0.05;

    /// <summary>Each column's heading on the page, and its two lines at a terminal.</summary>
    private static readonly (string Page, string Top, string Bottom)[] Columns =
    [
        ("Ramp", "Ramp", ""),
        ("Minutes over the wait limit", "Over wait", "min"),
        ("Minutes full", "Full", "min"),
        ("Longest wait, min:s", "Longest", "wait"),
        ("95th percentile of the wait", "95%", "wait"),
        ("Delay, vehicle-hours", "Delay", "veh-h"),
        ("Minutes calling", "Calling", "min"),
        ("Vehicles", "Vehicles", ""),
        ("Time with trusted data", "Trusted", ""),
    ];

    public static IReadOnlyList<string> Headings { get; } = [.. Columns.Select(column => column.Page)];

    public CorridorReport Report => report;

    public ComparisonText? Comparison => report.Options.CompareAt is { } date ? new(report, date) : null;

    public List<string> Warnings => [.. report.Warnings.Select(UserText.Printable), .. Doubts()];

    public string Title => report.MinutesByDay.Keys.ToArray() switch
    {
        [var only] => $"Ramp report for {Day(only)}",
        var days => $"Ramp report, {Day(days[0])} to {Day(days[^1])}",
    };

    /// <summary>What an engineer wants to know first, and then what it rests on.</summary>
    public string Summary => Finding()
        + $"The report covers {Count(report.Ramps.Count, "ramp")} on {Count(report.MinutesByDay.Count, "day")}"
        + (report.Options.Calendar.Weekdays is { } days ? $" ({Weekdays(days)})" : "")
        + (report.Options.Calendar.Slots is { } slots ? $", at {Hours(slots)}" : "")
        + $", in the time zone {report.Options.Calendar.Zone.Id}.";

    public IEnumerable<Cell[]> Ranking()
    {
        double most = report.Ramps.Max(ramp => ramp.Whole.Tally[Measure.MinutesOverEither]) ?? 0;
        return report.Ramps.Select(ramp => Row(ramp, ramp.Whole, most));
    }

    public void Print(TextWriter writer)
    {
        writer.WriteLine(Title);
        writer.WriteParagraph(Summary);
        writer.WriteTable(
        [
            [.. Columns.Select(column => column.Top)],
            [.. Columns.Select(column => column.Bottom)],
            .. Ranking().Select(row => row.Select(cell => cell.Text).ToArray()),
        ]);
        Comparison?.Print(writer);
    }

    private static Cell Wait(double? seconds) =>
        new((int?)(seconds + 0.5) is { } whole ? Invariant($"{whole / 60}:{whole % 60:00}") : Unknown) { IsNumber = true };

    private static string Weekdays(bool[] days) =>
        string.Join(", ", Enumerable.Range(1, 7).Where(day => days[day % 7]).Select(day => $"{(DayOfWeek)(day % 7)}"[..3]));

    private static string Hours(bool[] slots) => string.Join(
        " and ",
        from first in Enumerable.Range(0, slots.Length)
        where slots[first] && (first == 0 || !slots[first - 1])
        select $"{Clock(first)}-{Clock(Array.IndexOf(slots, false, first) is >= 0 and var end ? end : slots.Length)}");

    private Cell[] Row(RampReport ramp, Figures figures, double longestBar)
    {
        Cell Sum(Measure measure) => new(Amount(figures.Tally[measure])) { IsNumber = true };
        Cell Barred(Measure measure) => Sum(measure) with { Bar = figures.Tally[measure] / longestBar ?? 0 };
        string? Note(params (double? Minutes, string What)[] parts) => string.Join(
            '\n',
            from part in parts where part.Minutes >= 0.005 * report.Minutes select $"{Duration(part.Minutes!.Value)} {part.What}")
            is [_, ..] note ? note : null;

        return
        [
            NameOf(ramp),
            Barred(Measure.MinutesOverWait),
            Barred(Measure.MinutesFull),
            Wait(figures.Tally.LongestWait),
            Wait(figures.Wait95Seconds),
            Sum(Measure.DelayVehicleHours),
            Sum(Measure.MinutesCalling) with { Note = Note((figures.Tally[Measure.MinutesFallback], "fallback")) },
            Sum(Measure.Vehicles),
            new(Percent(figures.TrustedShare(report.Minutes)))
            {
                IsNumber = true,
                Passed = IsThin(ramp) ? false : null,
                Note = Note((figures.MissingMinutes(report.Minutes), "missing"), (figures.UntrustedMinutes, "untrusted")),
            },
        ];
    }

    private string Finding()
    {
        static double? MinutesOf(RampReport ramp) => ramp.Whole.Tally[Measure.MinutesOverEither];
        var judged = report.Ramps.Where(ramp => MinutesOf(ramp) is not null).ToList();
        int over = judged.Count(ramp => MinutesOf(ramp) > 0);
        string finding = judged switch
        {
            [] => "",
            _ when over == 0 => "No ramp was seen to be full or over its wait limit. ",
            [var only] => $"{NameOf(only)} was full or over its wait limit for {Duration(MinutesOf(only)!.Value)} in all. ",
            [var worst, ..] => $"{over} of {judged.Count} ramps {(over == 1 ? "was" : "were")} at times full or over the wait "
                + $"limit. The worst was {NameOf(worst)}, for {Duration(MinutesOf(worst)!.Value)} in all. ",
        };
        return finding + (judged.Count < report.Ramps.Count ? $"{Names(report.Ramps.Except(judged))} cannot be judged. " : "");
    }

    private bool IsThin(RampReport ramp) => ramp.Whole.TrustedShare(report.Minutes) < LeastTrustedShare;

    /// <summary>What would make the ranking mislead.</summary>
    private IEnumerable<string> Doubts()
    {
        static bool Lacks(RampReport ramp, Measure measure) =>
            ramp.Whole.Tally.MinutesOf(measure) < (1 - LeastShareToWarnOf) * ramp.Whole.Tally.TrustedMinutes;
        bool mayBePeaks = report.Options.Calendar.Slots is null && report.Ramps.All(IsThin);
        (Func<RampReport, bool> Applies, string Text)[] doubts =
        [
            (IsThin,
                $"Less than {Percent(LeastTrustedShare)} of the time has trusted data, and the figures leave out the rest."
                + (mayBePeaks ? " If the files hold only part of each day, give --hours." : "")),
            (ramp => Lacks(ramp, Measure.MinutesOverWait),
                "Some or all of the rows have no wait. 'rampnode replay --estimator matching --out' estimates it."),
            (ramp => Lacks(ramp, Measure.MinutesFull),
                "Some or all of the rows have no capacity, so the minutes full are not known. Give --capacity."),
            (ramp => ramp.Whole.Tally.PerMinute(Measure.MinutesDisputed) > LeastShareToWarnOf,
                "The headline queue was often far outside the band of matching, so doubt the minutes full and the delay."),
            (ramp => report.Options.Capacity is { } given && ramp.Capacity is { } own && Math.Abs(given - own) > 0.01,
                "The files state their own capacity, so --capacity was not used."),
        ];
        return doubts.Where(doubt => report.Ramps.Any(doubt.Applies))
            .Select(doubt => $"{Names(report.Ramps.Where(doubt.Applies))}: {doubt.Text}");
    }
}
