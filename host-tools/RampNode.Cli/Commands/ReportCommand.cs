using System.CommandLine;
using RampNode.Cli.Reporting;
using RampNode.Cli.Shell;
using RampNode.Core.Configuration;
using RampNode.Core.Output;
using RampNode.Files;
using RampNode.Monitor.Reporting;

namespace RampNode.Cli.Commands;

internal sealed class ReportCommand : CliCommand
{
    /// <summary>Less is read in a moment.</summary>
    private const long LeastBytesForProgress = 4 << 20;

    private readonly Argument<string[]> _paths = new("RECORDS")
    {
        Description = "The monitor's records or the output of 'replay --out': files, folders, or - for standard input.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> _out =
        Flags.Text("--out", "FILE", "Write the report as one HTML page, and the CSV of --csv beside it.");

    private readonly Option<string> _csv =
        Flags.Text("--csv", "FILE", "Write a row for each ramp and day to this file; - is standard output.");

    private readonly Option<DateOnly?> _compare =
        CalendarFlags.Date("--compare", "Set the days before this date against the days from it on.");

    private readonly Option<int?> _maxWait = Flags.Whole(
        "--max-wait",
        $"The wait limit of every ramp (default: each record's own, or else {OutputSettings.DefaultMaxWaitSeconds}).",
        1,
        3600,
        "SECONDS");

    private readonly Option<double?> _capacity =
        Flags.Number("--capacity", "The vehicles that a ramp holds, for files that do not say.", 1, Tuning.MaxCapacity);

    private readonly Option<string> _dates =
        Flags.Dates("How to read a date such as 3/10/2026, in a file that a spreadsheet saved (default: found from the files).");

    private readonly Option<bool> _json = Flags.Json();
    private readonly CalendarFlags _calendar;

    public ReportCommand()
        : base(
            "report",
            "Rank ramps by how long they kept drivers waiting or stood full, and see whether a change helped.",
            "rampnode report records --out report.html",
            "rampnode report records --from 2026-03-09 --to 2026-03-15 --time-zone America/Denver --out week.html",
            "rampnode report records --days weekdays --hours 15-19 --compare 2026-03-16 --out change.html",
            "rampnode report main-st.csv oak-ave.csv --json")
    {
        Flags.AddPaths(this, _paths);
        this.AddAll(_out, _csv);
        _calendar = new CalendarFlags(this);
        this.AddAll(_compare, _maxWait, _capacity, _dates, _json);
    }

    public override Task<int> RunAsync(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        var calendar = _calendar.Read(arguments);
        var (pagePath, csvPath, asJson) = (arguments.GetValue(_out), arguments.GetValue(_csv), arguments.GetValue(_json));
        if (pagePath?.EndsWith(".csv", StringComparison.OrdinalIgnoreCase) == true)
        {
            throw new InputException("--out names the HTML page. Give the CSV file to --csv.");
        }

        using var files = new RecordFiles { IsPassedOver = ReportData.IsOwnCsv };
        foreach (string path in arguments.GetValue(_paths)!)
        {
            files.Add(path, terminal.OpenInput, cancellation);
        }

        csvPath ??= CsvBeside(pagePath);
        var page = pagePath is null ? null : new OutputFile(_out.Name, pagePath, terminal, asJson, files.Paths);
        var csv = csvPath is null ? null : new OutputFile(_csv.Name, csvPath, terminal, asJson, files.Paths);
        if (page is not null && csv is not null && InputFile.AreSame($"{page}", $"{csv}"))
        {
            throw new InputException("--out and --csv name the same file. Give each its own.");
        }

        var options = new ReportOptions(calendar)
        {
            Capacity = arguments.GetValue(_capacity),
            WaitLimitSeconds = arguments.GetValue(_maxWait),
            CompareAt = arguments.GetValue(_compare),
            Dates = arguments.GetDateOrder(_dates),
            Progress = files.Bytes < LeastBytesForProgress ? null : new ProgressLine(terminal, "Reading the records"),
        };
        var text = new ReportText(new CorridorReport(files, options, DateTime.UtcNow, cancellation));
        text.Warnings.ForEach(terminal.Warn);
        page?.Write(writer => writer.Write(new ReportPage(text).Build()));
        csv?.Write(writer => ReportData.WriteCsv(text.Report, writer));
        if (asJson)
        {
            terminal.WriteJson(ReportData.ToJson(text));
            return Task.FromResult(0);
        }

        OutputFile[] written = [.. new[] { page, csv }.OfType<OutputFile>()];
        var output = written.Any(file => file.Report == terminal.Error) ? terminal.Error : terminal.Out;
        text.Print(output);
        output.WriteLine(written.Length > 0
            ? $"Wrote {string.Join(" and ", written.Select(file => $"{file}"))}."
            : "Add --out report.html for the charts, the events and a CSV of the days.");
        return Task.FromResult(0);
    }

    /// <summary>The user did not name this file, so it takes the place of nothing but an earlier report's.</summary>
    private static string? CsvBeside(string? page)
    {
        if (page is null or "-" or "" || page.StartsWith("/dev/", StringComparison.Ordinal))
        {
            return null;
        }

        string stem = Path.ChangeExtension(page, null);
        return new[] { $"{stem}.csv", $"{stem}-days.csv" }.FirstOrDefault(path => !Path.Exists(path) || ReportData.IsOwnCsv(path))
            ?? throw new InputException($"{stem}.csv and {stem}-days.csv hold something else. Name the CSV file with --csv.");
    }
}
