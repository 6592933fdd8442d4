using System.Diagnostics;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;

namespace RampNode.Benchmarks;

/// <summary>
/// The peak working set of the process that a benchmark starts. It relies on the benchmarks running in process.
/// </summary>
internal sealed class PeakMemoryColumn : IColumn
{
    private const int PollMs = 10;

    private static readonly Dictionary<string, long> PeakBytes = [];

    public string Id => nameof(PeakMemoryColumn);

    public string ColumnName => "Peak memory";

    public string Legend => "The largest working set of the process that was started";

    public bool AlwaysShow => true;

    public ColumnCategory Category => ColumnCategory.Custom;

    public int PriorityInCategory => 0;

    public bool IsNumeric => true;

    public UnitType UnitType => UnitType.Dimensionless;

    /// <summary>Runs <c>rampnode</c> as a user does, and notes its memory.</summary>
    public static void RunTool(string benchmark, string[] arguments)
    {
        string tool = Path.Combine(AppContext.BaseDirectory, "rampnode.dll");
        using var process =
            Process.Start(new ProcessStartInfo("dotnet", [tool, .. arguments]) { RedirectStandardOutput = true })!;
        process.BeginOutputReadLine();
        try
        {
            while (!process.WaitForExit(PollMs))
            {
                process.Refresh();
                PeakBytes[benchmark] = Math.Max(PeakBytes.GetValueOrDefault(benchmark), process.PeakWorkingSet64);
            }
        }
        catch (InvalidOperationException) when (process.WaitForExit(PollMs))
        {
            // It ended between the wait and the question.
        }

        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"rampnode {arguments[0]} ended with exit code {process.ExitCode}.");
        }
    }

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase) =>
        PeakBytes.TryGetValue(benchmarkCase.Descriptor.WorkloadMethod.Name, out long bytes) ? $"{bytes >> 20} MiB" : "-";

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase, SummaryStyle style) => GetValue(summary, benchmarkCase);

    public bool IsAvailable(Summary summary) => true;

    public bool IsDefault(Summary summary, BenchmarkCase benchmarkCase) => false;

    internal sealed class Config : ManualConfig
    {
        public Config() => AddColumn(new PeakMemoryColumn());
    }
}
