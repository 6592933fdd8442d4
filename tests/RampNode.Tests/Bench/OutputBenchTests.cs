using RampNode.Bench;
using RampNode.Bench.Suite;
using RampNode.Core.Configuration;
using RampNode.Core.Output;
using static RampNode.Tests.Bench.VirtualBench;

namespace RampNode.Tests.Bench;

/// <summary>The bench reads the node's output pin through the generator.</summary>
public sealed class OutputBenchTests
{
    [Theory]
    [InlineData(EstimatorKind.Matching, OutputMode.Occupancy, 45)]
    [InlineData(EstimatorKind.Matching, OutputMode.Count, 0)]
    [InlineData(EstimatorKind.Tuned, OutputMode.Occupancy, 10)]
    [InlineData(null, OutputMode.Count, 0)]
    public async Task ASoundPinPassesInEachMode(EstimatorKind? estimator, OutputMode mode, int maxCallSeconds)
    {
        var bench = new VirtualBench(1, 1)
        {
            Site = config => config.Output = new OutputSettings
            {
                HasEstimator = estimator is not null,
                Estimator = estimator ?? EstimatorKind.Matching,
                Mode = mode,
                MaxCallSeconds = maxCallSeconds,
            },
        };

        var result = await bench.RunSuiteAsync("output");

        AssertPassed(result);
        Assert.Contains(result.Tests[^1].Checks, check => check is { Row: "full ramp", Subject: "call", Actual: "queue" });
    }

    [Fact]
    public async Task TheCountModePassesBesideABypassLane()
    {
        var bench = new VirtualBench(1, 2)
        {
            Site = config => (config.Layout.BypassLane, config.Output.Mode) = (1, OutputMode.Count),
        };

        AssertPassed(await bench.RunSuiteAsync("output"));
    }

    [Theory]
    [InlineData(OutputMode.Occupancy, 0, OutputMode.Count, 0, "pin high (s)")]
    [InlineData(OutputMode.Count, 0, OutputMode.Occupancy, 0, "longest pulse (ms)")]
    [InlineData(OutputMode.Occupancy, 45, OutputMode.Occupancy, 0, "longest call (s)")]
    [InlineData(OutputMode.Occupancy, 0, OutputMode.Occupancy, 20, "breaks")]
    public async Task APinInAnotherModeFails(
        OutputMode mode, int maxCall, OutputMode flashedMode, int flashedMaxCall, string subject)
    {
        var bench = new VirtualBench(1, 1)
        {
            Site = config => config.Output = new OutputSettings { Mode = mode, MaxCallSeconds = maxCall },
            Flashed = config => config.Output = new OutputSettings { Mode = flashedMode, MaxCallSeconds = flashedMaxCall },
        };

        var test = (await bench.RunSuiteAsync("output")).Tests[^1];

        Assert.Contains(test.Checks, check => check.Subject == subject && !check.Passed);
    }

    [Theory]
    [InlineData(OutputMode.Occupancy)]
    [InlineData(OutputMode.Count)]
    public async Task ADeadPinIsNamed(OutputMode mode) => AssertBlamed(
        await new VirtualBench(1, 1) { Site = config => config.Output.Mode = mode, ReadsOutput = false }.RunSuiteAsync("output"),
        "The node's calls are right, but its queue-high pin (GPIO 19)");

    [Fact]
    public async Task AnOutputThatCouldNeverBeTrustedIsNamed() => AssertBlamed(
        await new VirtualBench(1, 1) { Site = config => config.HasRsu = false }.RunSuiteAsync("output"),
        "The output follows robust, which is never trusted without an RSU");

    [Fact]
    public void WithoutItsWireTheTestIsSkippedAndSaysHowToRunIt()
    {
        var config = new VirtualBench().Config(RampNode.Messaging.BrokerSettings.Parse("127.0.0.1"));
        IBenchTest test = new StandardSuite(config) { IsOutputWired = false }.Tests().Single(each => each.Name == "output");

        Assert.Contains("--check-output", test.SkipReason);
    }
}
