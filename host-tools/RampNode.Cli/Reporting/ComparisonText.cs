using RampNode.Cli.Shell;
using RampNode.Monitor.Reporting;
using RampNode.Reports;
using static RampNode.Cli.Reporting.ReportWords;

namespace RampNode.Cli.Reporting;

/// <summary>Whether a change helped, for the terminal and the page.</summary>
internal sealed class ComparisonText(CorridorReport report, DateOnly date)
{
    private readonly ILookup<Measure, (RampReport Ramp, Comparison Result)> _byMeasure = report.Ramps
        .SelectMany(ramp => ramp.Comparisons, (ramp, result) => (ramp, result))
        .ToLookup(pair => pair.result.Measure);

    private IEnumerable<Measure> Measures => Comparison.Measures.Where(_byMeasure.Contains);

    private string Heading => $"Before {Day(date)}, and from then on";

    public void Print(TextWriter writer)
    {
        writer.WriteParagraph($"{Heading}: {Finding()}");
        foreach (var measure in Measures)
        {
            writer.WriteLine($"{Label(measure)}, a day:");
            writer.WriteTable(
            [
                ["Ramp", "Before", "After", "95% interval", "Verdict"],
                .. from pair in _byMeasure[measure]
                   let one = pair.Result
                   select new[] { NameOf(pair.Ramp), Amount(one.Before), Amount(one.After), IntervalOf(one), VerdictOf(one) },
            ]);
        }
    }

    public void AddTo(HtmlPage page) => page.Heading(Heading)
        .Paragraph(Finding())
        .StackingTable(
            ["Ramp", .. Measures.Select(measure => $"{Label(measure)}, a day")],
            report.Ramps.Select(ramp => (Cell[])[NameOf(ramp), .. Measures.Select(measure => CellOf(ramp, measure))]))
        .Paragraph("Each cell gives the daily mean before and after, the 95% interval of the change, and the days used on each "
            + "side. Each weekday is set against the same weekday, and a day that lacks part of its peak is left out. The test "
            + "cannot tell why a figure moved: a holiday, a spell of rain or more vehicles count as much as your change does.");

    private static string Label(Measure measure) => measure switch
    {
        Measure.MinutesOverWait => "Minutes over the wait limit",
        Measure.MinutesFull => "Minutes full",
        Measure.DelayVehicleHours => "Vehicle-hours of delay",
        Measure.MinutesCalling => "Minutes calling",
        _ => "Vehicles",
    };

    private static string Signed(double? value) =>
        Amount(Math.Abs(value!.Value)) is var size && size is "0" ? size : (value < 0 ? "-" : "+") + size;

    private static string IntervalOf(Comparison one) =>
        one.Margin is null ? Unknown : $"{Signed(one.Change - one.Margin)} to {Signed(one.Change + one.Margin)}";

    private static string VerdictOf(Comparison one) => one.Verdict switch
    {
        Verdict.TooFewDays => "Too few days",
        Verdict.CouldBeChance => IntervalOf(one) is "0 to 0" ? "No change" : "Could be chance",
        Verdict.Lower => "Fell",
        _ => "Rose",
    };

    private static Cell CellOf(RampReport ramp, Measure measure) =>
        ramp.Comparisons.FirstOrDefault(one => one.Measure == measure) is not { } one ? Unknown : new Cell(VerdictOf(one))
        {
            // More or fewer vehicles and calls are neither good nor bad, but they may explain the rest.
            Passed = measure is Measure.Vehicles or Measure.MinutesCalling ? null
                : one.Verdict switch { Verdict.Lower => true, Verdict.Higher => false, _ => null },
            Note = one.Change is null ? null : $"{Amount(one.Before)} → {Amount(one.After)}\n"
                + (one.Margin is null ? "" : $"({IntervalOf(one)})\n")
                + $"{one.DaysBefore} and {one.DaysAfter} days",
        };

    private string Finding()
    {
        var verdicts = _byMeasure.SelectMany(pairs => pairs, (_, pair) => pair.Result.Verdict).ToList();
        int tested = verdicts.Count(verdict => verdict != Verdict.TooFewDays);
        if (tested == 0)
        {
            return $"There are too few days to tell a change from chance. Each side needs {Comparison.LeastDays} days of the "
                + "same weekdays with nearly whole data. If the files hold only part of each day, give --hours.";
        }

        // Measures that moved in the same way at the same ramps share a sentence.
        string moves = string.Concat(
            from measure in Measures
            from moved in _byMeasure[measure].GroupBy(pair => pair.Result.Verdict, pair => pair.Ramp)
            where moved.Key is Verdict.Lower or Verdict.Higher
            let predicate = $"{(moved.Key == Verdict.Lower ? "fell" : "rose")} at {Names(moved)}"
            group Label(measure).ToLowerInvariant() by predicate into same
            select $"The {Listed([.. same])} {same.Key}. ");
        return moves.Length == 0 ? "Every difference between the days before and the days after could be chance."
            : moves + (tested < verdicts.Count || verdicts.Contains(Verdict.CouldBeChance)
                    ? "Any other difference could be chance. "
                    : "")
                + $"Even where nothing has changed, about one comparison in 20 looks like a change, and there are {tested} here.";
    }
}
