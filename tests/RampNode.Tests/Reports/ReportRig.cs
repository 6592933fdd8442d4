using System.Globalization;
using System.Text.Json;
using RampNode.Core.Messages;
using RampNode.Files;
using RampNode.Monitor.Recording;
using RampNode.Tests.Monitor;

namespace RampNode.Tests.Reports;

/// <summary>Writes records with the monitor's own writer, and runs <c>report</c> on them.</summary>
public abstract class ReportRig : IDisposable
{
    protected ReportRig() => Directory.CreateDirectory(Records);

    protected TemporaryFolder Folder { get; } = new();

    protected string Records => Folder.File("records");

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>
    /// Cycles of 30 s from a time in UTC. Unless it is changed, each lets 3 vehicles out of a queue of 12.5 on a ramp of 240 m
    /// that holds 32, with a wait of 95 s.
    /// </summary>
    protected static List<string> Rows(string site, string start, int cycles, Action<int, QueueMessage>? change = null)
    {
        var first = DateTimeOffset.Parse(start, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal);
        return [.. Enumerable.Range(0, cycles).Select(cycle =>
        {
            var end = first.AddSeconds(30 * (cycle + 1));
            var report = SampleCorridor.Report(end.ToUnixTimeSeconds() / 30);
            change?.Invoke(cycle, report);
            return RecordFormat.Row(new ReceivedCycle(site, report, SampleCorridor.Status(), end, end, IsGap: false));
        })];
    }

    protected static void Set(QueueMessage report, float queue, int wait) =>
        (report.Robust, report.Matching, report.Wait) = (queue, queue, wait);

    protected static double[] Figures(JsonElement ramp, params string[] keys) =>
        [.. keys.Select(key => ramp.TryGetProperty(key, out var value) ? value.GetDouble() : double.NaN)];

    private protected static JsonElement Only(CliRun run) => Assert.Single(run.Json.GetProperty("ramps").EnumerateArray());

    protected static string[] Events(JsonElement ramp) =>
    [
        .. ramp.GetProperty("events").EnumerateArray()
            .Select(one =>
                $"{one.GetProperty("kind")} {one.GetProperty("start").GetString()![5..16]} {one.GetProperty("minutes")}"),
    ];

    protected string Write(string name, params IEnumerable<string>[] rows) =>
        Folder.Write($"records/{name}", $"{RecordFormat.Header}\n{string.Concat(rows.SelectMany(part => part))}");

    /// <summary>In UTC, unless the flags name a zone.</summary>
    private protected Task<CliRun> Report(params string[] flags) => CliRun.Of(
    [
        "report", Records, "--json", "--out", Folder.File("report.html"), .. flags,
        .. flags.Contains("--time-zone") ? [] : (string[])["--time-zone", "UTC"],
    ]);

    /// <summary>These columns of each row of the report's CSV, joined by spaces.</summary>
    protected string[] Days(params string[] columns)
    {
        string[][] rows = [.. File.ReadLines(Folder.File("report.csv")).Select(line => line.Split(','))];
        return [.. rows.Skip(1).Select(row => string.Join(' ', columns.Select(name => row[Array.IndexOf(rows[0], name)])))];
    }

    protected string Page() => File.ReadAllText(Folder.File("report.html"));
}
