using RampNode.Bench.Judging;
using RampNode.Bench.Rigs;
using RampNode.Bench.Session;
using RampNode.Core.Configuration;
using RampNode.Core.Messages;
using RampNode.Files;

namespace RampNode.Bench;

internal enum Outcome
{
    Passed,
    Failed,
    Skipped,
}

/// <param name="Notes">The likely causes of a failure, why the test was skipped, or remarks on a pass.</param>
internal sealed record TestResult(
    string Name, string Purpose, Outcome Outcome, IReadOnlyList<string> Notes, IReadOnlyList<Check> Checks);

/// <param name="Status">The node's last status; null if it was never online.</param>
internal sealed record BenchResult(IReadOnlyList<TestResult> Tests, StatusMessage? Status)
{
    public bool Passed => Tests.All(test => test.Outcome != Outcome.Failed);

    public IReadOnlyList<string> Causes =>
        [.. Tests.Where(test => test.Outcome == Outcome.Failed).SelectMany(test => test.Notes).Distinct()];

    /// <summary>What the tests that ran found amiss with no fault in the board.</summary>
    public IReadOnlyList<string> Remarks =>
        [.. Tests.Where(test => test.Outcome != Outcome.Failed && test.Checks.Count > 0).SelectMany(test => test.Notes)];
}

/// <summary>Runs tests on a node, one after another.</summary>
/// <param name="Config">What the node should be running.</param>
/// <param name="Generator">The generator board's site name; null when the pulses come from a lab generator.</param>
internal sealed record BenchRun(NodeConfig Config, string? Generator, IReadOnlyList<IBenchTest> Tests)
{
    public IProgress<double>? Progress { get; init; }

    public Action<TestResult>? OnResult { get; init; }

    public TimeSpan Duration => TimeSpan.FromMilliseconds((double)Config.CycleMs * (SetupTest.UsualCycles + Cycles));

    private int Cycles => Tests.Sum(test => test.Cycles);

    /// <summary>On a thread of its own: a rig blocks, and the MQTT client and broker need the thread pool meanwhile.</summary>
    public Task<BenchResult> RunAsync(IRig rig, CancellationToken cancellation = default) =>
        Task.Factory.StartNew(() => Run(rig, cancellation), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static TestResult Attempt(IBenchTest test, BenchSession session, Judge judge)
    {
        try
        {
            test.Run(session, judge);
        }
        catch (InputException error)
        {
            judge.Blame(Stage.Bench, error.Message);
        }

        List<string> causes = [.. judge.LikelyCauses];
        var outcome = causes.Count > 0 ? Outcome.Failed : judge.IsUndecided ? Outcome.Skipped : Outcome.Passed;
        return new TestResult(test.Name, test.Purpose, outcome, causes.Count > 0 ? causes : [.. judge.Remarks], judge.Checks);
    }

    private BenchResult Run(IRig rig, CancellationToken cancellation)
    {
        var (played, planned) = (0.0, Cycles);
        var session = new BenchSession(rig, Config, Generator, cancellation)
        {
            OnCycle = () => Progress?.Report(Math.Min(1, ++played / planned)),
        };
        var results = new List<TestResult>();
        string? stopped = null;
        foreach (var test in Tests.Prepend(new SetupTest(Config)))
        {
            var judge = new Judge(Config);
            results.Add((stopped ?? test.SkipReason) is { } reason
                ? new TestResult(test.Name, test.Purpose, Outcome.Skipped, [reason], [])
                : Attempt(test, session, judge));
            stopped ??= judge.IsHopeless ? $"Not run, since {test.Name} failed." : null;
            OnResult?.Invoke(results[^1]);
        }

        return new BenchResult(results, session.Status);
    }
}
