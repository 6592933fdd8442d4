using BenchmarkDotNet.Attributes;
using RampNode.Files;

namespace RampNode.Benchmarks;

/// <summary>
/// <c>rampnode report</c> on a year of the monitor's daily records, with its page, its CSV and a comparison. An operation is one
/// row. Every ramp's files are links to the first one's, so that 12 GB are read but need not be stored.
/// </summary>
[Config(typeof(PeakMemoryColumn.Config))]
[WarmupCount(0)]
[IterationCount(1)]
public class ReportBenchmarks
{
    private const int Days = 365;
    private const int CyclesPerDay = 2880;

    private static readonly DateTime Start = new(2025, 1, 1);

    private TemporaryFolder? _folder;

    private TemporaryFolder Folder => _folder ??= new TemporaryFolder();

    [GlobalSetup(Target = nameof(AYearOfFiveRamps))]
    public void WriteFive() => Write(ramps: 5);

    [GlobalSetup(Target = nameof(AYearOfFiftyRamps))]
    public void WriteFifty() => Write(ramps: 50);

    [GlobalCleanup]
    public void RemoveFolder() => _folder?.Dispose();

    [Benchmark(OperationsPerInvoke = 5 * Days * CyclesPerDay)]
    public void AYearOfFiveRamps() => Report(nameof(AYearOfFiveRamps));

    [Benchmark(OperationsPerInvoke = 50 * Days * CyclesPerDay)]
    public void AYearOfFiftyRamps() => Report(nameof(AYearOfFiftyRamps));

    /// <summary>A node's rows over and over, with two peaks a day. They name no site, so each file's name gives it.</summary>
    private void Write(int ramps)
    {
        string[][] lines =
            [.. File.ReadLines(Path.Combine(AppContext.BaseDirectory, "record.csv")).Select(line => line.Split(','))];
        var column = lines[0].Index().ToDictionary(heading => heading.Item, heading => heading.Index);
        var random = new Random(1);
        foreach (int day in Enumerable.Range(0, Days))
        {
            string PathOf(int ramp) => Folder.File($"records/ramp{ramp}_{DateOnly.FromDateTime(Start).AddDays(day):O}.csv");
            int peak = random.Next(20, 41);
            AtomicFile.WriteText(PathOf(0), writer =>
            {
                writer.WriteLine(string.Join(',', lines[0]));
                foreach (int cycle in Enumerable.Range((day * CyclesPerDay) + 1, CyclesPerDay))
                {
                    string[] row = lines[3 + (cycle % (lines.Length - 3))];
                    double queue = peak * Math.Pow(Math.Sin(2 * Math.PI * cycle / CyclesPerDay), 16);
                    (row[column["time"]], row[column["seq"]]) = ($"{Start.AddSeconds(30L * cycle):s}.357Z", $"{cycle}");
                    (row[column["site"]], row[column["wait"]]) = ("", $"{(int)(10 * queue)}");
                    row[column["node_queue"]] = row[column["node_matching"]] = FormattableString.Invariant($"{queue:0.##}");
                    writer.WriteLine(string.Join(',', row));
                }
            });
            foreach (int ramp in Enumerable.Range(1, ramps - 1))
            {
                File.CreateSymbolicLink(PathOf(ramp), PathOf(0));
            }
        }
    }

    private void Report(string benchmark) => PeakMemoryColumn.RunTool(
        benchmark,
        [
            "report", Folder.File("records"), "--time-zone", "America/Denver", "--compare", "2025-07-01",
            "--out", Folder.File("report.html"),
        ]);
}
