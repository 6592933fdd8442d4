using BenchmarkDotNet.Attributes;
using RampNode.Files;

namespace RampNode.Benchmarks;

/// <summary>
/// <c>rampnode replay</c> as a user runs it, the start of its process included. An operation is one row of the log,
/// so Op/s is the rate.
/// </summary>
[Config(typeof(PeakMemoryColumn.Config))]
public class ReplayBenchmarks
{
    private const int CyclesInAYear = 365 * 2880;
    private const int EventCount = 5_000_000;

    private static readonly DateTime Start = new(2026, 1, 1);

    private TemporaryFolder? _folder;

    private string Log => (_folder ??= new TemporaryFolder()).File("log.csv");

    [GlobalSetup]
    public void WriteOneYear() => WriteCycles(CyclesInAYear);

    [GlobalSetup(Target = nameof(TenYears))]
    public void WriteTenYears() => WriteCycles(10 * CyclesInAYear);

    /// <summary>Four channels that each go on and off every 8 s. All of them are replayed.</summary>
    [GlobalSetup(Target = nameof(Events))]
    public void WriteEvents() => AtomicFile.WriteText(Log, writer =>
    {
        var csv = new CsvWriter(writer);
        csv.Row("Signal Id", "Timestamp", "Event Code", "Event Parameter");
        for (int i = 0; i < EventCount; i++)
        {
            csv.Number(1136).Time(Start.AddSeconds(i).AddMilliseconds(300)).Number(82 - (i % 2)).Number(1 + (i / 2 % 4)).EndRow();
        }
    });

    /// <summary>A year of two detectors, sorted by detector, so that every row must be sorted again.</summary>
    [GlobalSetup(Target = nameof(DetectorRows))]
    public void WriteDetectorRows() => AtomicFile.WriteText(Log, writer =>
    {
        var csv = new CsvWriter(writer);
        csv.Row("starttime", "detector_id", "volume", "occupancy");
        for (int i = 0; i < 2 * CyclesInAYear; i++)
        {
            csv.Time(Start.AddSeconds(30L * (i % CyclesInAYear))).Number(1 + (i / CyclesInAYear));
            csv.Number(i % 7).Number(12).EndRow();
        }
    });

    [GlobalCleanup]
    public void RemoveFolder() => _folder?.Dispose();

    [Benchmark(OperationsPerInvoke = CyclesInAYear)]
    public void OneYear() => Replay(nameof(OneYear));

    [Benchmark(OperationsPerInvoke = 10 * CyclesInAYear)]
    public void TenYears() => Replay(nameof(TenYears));

    [Benchmark(OperationsPerInvoke = CyclesInAYear)]
    public void OneYearToCsv() => Replay(nameof(OneYearToCsv), "--out", Log + ".out");

    [Benchmark(OperationsPerInvoke = CyclesInAYear)]
    public void OneYearTuned() => Replay(nameof(OneYearTuned), "--estimator", "tuned");

    [Benchmark(OperationsPerInvoke = CyclesInAYear)]
    public void OneYearMatching() => Replay(nameof(OneYearMatching), "--estimator", "matching");

    [Benchmark(OperationsPerInvoke = EventCount)]
    public void Events() => Replay(nameof(Events), "--entry", "1,2", "--stop-bar", "3,4", "--estimator", "robust");

    [Benchmark(OperationsPerInvoke = 2 * CyclesInAYear)]
    public void DetectorRows() => Replay(nameof(DetectorRows), "--entry", "1", "--stop-bar", "2", "--estimator", "robust");

    /// <summary>One simulated afternoon, over and over.</summary>
    private void WriteCycles(int cycles) => AtomicFile.WriteText(Log, writer =>
    {
        string[] lines = File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "one-lane-field-a25.csv"));
        string[] counts = [.. lines.Skip(1).Select(line => line[line.IndexOf(',')..])];
        writer.WriteLine(lines[0]);
        for (int i = 0; i < cycles; i++)
        {
            writer.WriteLine($"{Start.AddSeconds(30L * i):s}{counts[i % counts.Length]}");
        }
    });

    private void Replay(string benchmark, params string[] flags) =>
        PeakMemoryColumn.RunTool(benchmark, ["replay", Log, "--alpha", "0.25", "--capacity", "32", .. flags]);
}
