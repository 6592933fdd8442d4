using System.Text.Json;
using RampNode.Files;
using RampNode.Monitor.Reporting;

namespace RampNode.Cli.Reporting;

/// <summary>A report for programs: as JSON, and as CSV. What is unknown is left out or empty, and is never zero.</summary>
internal static class ReportData
{
    private const int CsvVersion = 1;
    private const string CsvStart = "site,date,weekday,";

    /// <summary>A new column goes after <c>version</c>.</summary>
    private static readonly (string Name, Func<Figures, double, double?> Value)[] Columns =
    [
        ("vehicles", (figures, _) => Sum(figures, Measure.Vehicles)),
        ("minutes_over_wait", (figures, _) => Sum(figures, Measure.MinutesOverWait)),
        ("minutes_full", (figures, _) => Sum(figures, Measure.MinutesFull)),
        ("longest_wait_seconds", (figures, _) => Round(figures.Tally.LongestWait)),
        ("p95_wait_seconds", (figures, _) => figures.Wait95Seconds),
        ("delay_vehicle_hours", (figures, _) => Sum(figures, Measure.DelayVehicleHours)),
        ("minutes_calling", (figures, _) => Sum(figures, Measure.MinutesCalling)),
        ("trusted_share", (figures, minutes) => Round(figures.TrustedShare(minutes), 4)),
        ("minutes_fallback", (figures, _) => Sum(figures, Measure.MinutesFallback)),
        ("longest_queue", (figures, _) => Round(figures.Tally.LongestQueue)),
        ("vehicle_hours", (figures, _) => Sum(figures, Measure.VehicleHours)),
        ("minutes_trusted", (figures, _) => Round(figures.Tally.TrustedMinutes)),
        ("minutes_untrusted", (figures, _) => Round(figures.UntrustedMinutes)),
        ("minutes_missing", (figures, minutes) => Round(figures.MissingMinutes(minutes))),
        ("version", (_, _) => CsvVersion),
    ];

    /// <summary>Whether the file is the CSV of an earlier report.</summary>
    public static bool IsOwnCsv(string path)
    {
        if (new FileInfo(path) is not { Exists: true, Length: > 0 })
        {
            return false;
        }

        using var text = new StreamReader(InputFile.Open(path));
        char[] start = new char[CsvStart.Length];
        return start.AsSpan(0, text.ReadBlock(start)) is CsvStart;
    }

    public static void WriteCsv(CorridorReport report, TextWriter writer)
    {
        var csv = new CsvWriter(writer);
        writer.Write(CsvStart);
        csv.Row(Columns.Select(column => column.Name));
        foreach (var ramp in report.Ramps.OrderBy(ramp => ramp.Site, StringComparer.Ordinal))
        {
            foreach (var (date, minutes) in report.MinutesByDay)
            {
                csv.Text(UserText.Printable(ramp.Site)).Text($"{date:O}").Text($"{date.DayOfWeek}");
                var figures = ramp.Days.GetValueOrDefault(date, Figures.None);
                Array.ForEach(Columns, column => csv.Number(column.Value(figures, minutes)));
                csv.EndRow();
            }
        }
    }

    public static object ToJson(ReportText text) => new
    {
        From = text.Report.MinutesByDay.Keys.First(),
        To = text.Report.MinutesByDay.Keys.Last(),
        TimeZone = text.Report.Options.Calendar.Zone.Id,
        Minutes = Round(text.Report.Minutes),
        Compare = text.Report.Options.CompareAt,
        Ramps = text.Report.Ramps.Select(ramp => ToJson(text.Report, ramp, ramp.Whole)),
        text.Warnings,
    };

    private static object ToJson(CorridorReport report, RampReport ramp, Figures figures) => new
    {
        ramp.Site,
        Vehicles = Sum(figures, Measure.Vehicles),
        MinutesOverWait = Sum(figures, Measure.MinutesOverWait),
        MinutesFull = Sum(figures, Measure.MinutesFull),
        LongestWaitSeconds = Round(figures.Tally.LongestWait),
        P95WaitSeconds = figures.Wait95Seconds,
        DelayVehicleHours = Sum(figures, Measure.DelayVehicleHours),
        MinutesCalling = Sum(figures, Measure.MinutesCalling),
        TrustedShare = Round(figures.TrustedShare(report.Minutes), 4),
        MinutesFallback = Sum(figures, Measure.MinutesFallback),
        LongestQueue = Round(figures.Tally.LongestQueue),
        VehicleHours = Sum(figures, Measure.VehicleHours),
        MinutesTrusted = Round(figures.Tally.TrustedMinutes),
        MinutesUntrusted = Round(figures.UntrustedMinutes),
        MinutesMissing = Round(figures.MissingMinutes(report.Minutes)),
        ramp.Capacity,
        ramp.WaitLimitSeconds,
        RepeatedRows = ramp.Repeats,
        EventCounts = Enum.GetValues<EventKind>()
            .ToDictionary(kind => JsonNamingPolicy.CamelCase.ConvertName($"{kind}"), ramp.Events.CountOf),
        Events = ramp.Events.Kept.Select(one => new
        {
            one.Kind,
            Start = report.Options.Calendar.TimeOf(one.StartMs),
            End = report.Options.Calendar.TimeOf(one.EndMs),
            Minutes = Round(one.Minutes),
            one.Detail,
        }),
        Comparisons = report.Options.CompareAt is null ? null : ramp.Comparisons.Select(one => new
        {
            one.Measure,
            one.DaysBefore,
            one.DaysAfter,
            Before = Round(one.Before),
            After = Round(one.After),
            Change = Round(one.Change),
            Low = Round(one.Change - one.Margin),
            High = Round(one.Change + one.Margin),
            one.Verdict,
        }),
    };

    private static double? Sum(Figures figures, Measure measure) => Round(figures.Tally[measure]);

    /// <summary>Adding zero turns minus zero into zero.</summary>
    private static double? Round(double? value, int digits = 2) => value is { } known ? Math.Round(known, digits) + 0.0 : null;
}
