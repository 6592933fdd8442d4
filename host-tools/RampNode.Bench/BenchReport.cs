using RampNode.Bench.Judging;
using RampNode.Bench.Suite;
using RampNode.Core.Configuration;
using RampNode.Core.Estimation;
using RampNode.Reports;

namespace RampNode.Bench;

/// <summary>A run's result as a page whose first screen is signed and filed with the board.</summary>
/// <param name="Source">Where the pulses came from, as a sentence.</param>
internal sealed record BenchReport(NodeConfig Config, string Source, DateTimeOffset Time, BenchResult Result)
{
    private static readonly (Station Station, string Name)[] Stations =
    [
        (Station.Entry, "Queue loops (entrance)"), (Station.Mid, "Mid-ramp loops"), (Station.StopBar, "Passage loops (stop bar)"),
    ];

    /// <summary>The board's; null leaves a line to write on.</summary>
    public string? SerialNumber { get; init; }

    /// <summary>The tester's name; null leaves a line to write on.</summary>
    public string? Tester { get; init; }

    public string Verdict =>
        $"{Config.Site} {(Result.Passed ? "passed" : "failed")}: {Count(Outcome.Passed)} of {Result.Tests.Count} tests passed" +
        (Count(Outcome.Skipped) == 0 ? "." : $", {Count(Outcome.Skipped)} skipped.");

    public HtmlPage ToPage()
    {
        var page = SignOff()
            .Heading("Tests").Table(["Test", "Result", "What it shows"], Result.Tests.Select(Summary))
            .Heading("The board").Table(["Item", "Value"], Facts())
            .NewSheet().Heading("Every check").Paragraph(
                "Each cell shows what the node reported, and beneath it what the stimulus should give. " +
                "A lane has its count and, in brackets, its occupancy. " +
                "CVs are those on the ramp at the start, entering, leaving and at the end. Estimates are in vehicles.");
        string[] lanes = [.. Enumerable.Range(0, Config.Pins.LaneCount).Select(new Causes(Config).Name)];
        foreach (var test in Result.Tests.Where(test => test.Checks.Count > 0))
        {
            page.Subheading(test.Name);
            var tables = test.Checks.GroupBy(
                check => (lanes.Contains(check.Subject), check.Row.StartsWith("cycle", StringComparison.Ordinal)));
            foreach (var checks in tables)
            {
                string[] subjects = [.. checks.Select(check => check.Subject).Distinct()];
                page.Table(["", .. subjects], checks.GroupBy(check => check.Row).Select(row => Row(row, subjects)));
            }
        }

        return page;
    }

    private static Cell[] Summary(TestResult test) =>
    [
        test.Name,
        test.Outcome == Outcome.Skipped ? "skipped" : Cell.Verdict(test.Outcome == Outcome.Passed),
        new Cell(test.Purpose) { Note = test is { Outcome: Outcome.Skipped, Notes: [var reason, ..] } ? reason : null },
    ];

    private static Cell[] Row(IGrouping<string, Check> row, string[] subjects) =>
    [
        row.Key,
        .. subjects.Select(subject => row.FirstOrDefault(check => check.Subject == subject) is { } check
            ? new Cell(check.Actual) { Note = check.Expected, Passed = check.Passed ? null : false }
            : ""),
    ];

    private int Count(Outcome outcome) => Result.Tests.Count(test => test.Outcome == outcome);

    /// <summary>Only one cause or remark comes before the signature, which must be on a phone's first screen.</summary>
    private HtmlPage SignOff()
    {
        var page = new HtmlPage($"Bench test of {Config.Site}").Verdict(Result.Passed, Verdict);
        var (label, notes) = Result.Passed ? ("Note", Result.Remarks) : ("Likely cause", Result.Causes);
        if (notes.Count > 0)
        {
            page.Paragraph($"{label}: {notes[0]}" + (notes.Count > 1 ? $" ({notes.Count - 1} more below.)" : ""));
        }

        page.Paragraph($"{Source} {string.Join(' ', Coverage())}")
            .Fields(
            [
                ("Tested", Invariant($"{Time.UtcDateTime:yyyy-MM-dd HH:mm} UTC")),
                ("Site", Config.Site),
                ("Firmware", Result.Status?.Firmware ?? "unknown"),
                ("Config checksum", Result.Status?.Checksum ?? "unknown"),
            ])
            .Fields([("Board's serial number", SerialNumber), ("Tester's name", Tester), ("Signature", null), ("Date", null)]);
        return notes.Count > 1 ? page.Heading($"{label}s").Bullets(notes) : page;
    }

    /// <summary>Whoever signs must see what was left untested.</summary>
    private IEnumerable<string> Coverage()
    {
        string[] ran = [.. Result.Tests.Select(test => test.Name)];
        return Enum.GetValues<Outcome>()
            .Select(outcome => ($"{outcome}", Result.Tests.Where(test => test.Outcome == outcome).Select(test => test.Name)))
            .Append(("Not asked for", ran.Contains(WiringTest.TestName) ? StandardSuite.Names.Except(ran) : []))
            .Where(group => group.Item2.Any())
            .Select(group => $"{group.Item1}: {string.Join(", ", group.Item2)}.");
    }

    private IEnumerable<Cell[]> Facts()
    {
        var lanes = Enumerable.Range(0, Config.Pins.LaneCount).ToLookup(Config.Pins.StationOf, new Causes(Config).Input);
        foreach (var (station, name) in Stations.Where(each => lanes.Contains(each.Station)))
        {
            yield return [name, string.Join(", ", lanes[station])];
        }

        if (Result.Status is { } status)
        {
            yield return ["Free memory", $"{status.FreeMemoryBytes} bytes"];
        }
    }
}
