using System.Text.RegularExpressions;
using RampNode.Core.Output;
using RampNode.Provisioning.Sites;

namespace RampNode.Tests.Provisioning;

public sealed class ControllerSheetTests : IDisposable
{
    private readonly Workbench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("--lanes 2 --bypass 3 --entry 32", "each of the 2 metered lanes", "Max Pres 0,", "needs --output-mode count")]
    [InlineData("--max-call 120", "Wire one contact", "Max Pres 0 or at least 3 min", "rmcQueueDetectMode 3")]
    [InlineData("--output-mode count --length 900ft --max-wait 180", "Storage 899 ft, Max Wait 180 s.", "Lmt 27, Len Lwr Lmt 26")]
    [InlineData("--output-mode count --bypass 2 --max-wait 0", "density adaptive.", "rmcQueueLengthUpLimit 24")]
    public async Task InitPrintsTheControllersValuesForTheSite(string flags, params string[] values)
    {
        var run = await CliRun.Of(["init", "--site", _bench.SitePath, .. flags.Split(' ')]);

        Assert.All(values, value => Assert.Contains(value, run.Out));
        Assert.DoesNotContain("only with IRIS", run.Error);
    }

    [Theory]
    [InlineData("--lanes 2", "flags would never clear")]
    [InlineData("--capacity 340", "would never pass 255")]
    public async Task WhereOnlyIrisCanUseTheCountModeInitWarnsAndGivesNoOtherSheet(string flags, string why)
    {
        var run = await CliRun.Of(["init", "--site", _bench.SitePath, "--output-mode", "count", .. flags.Split(' ')]);

        Assert.Matches($"only with IRIS.*{why}", run.Error);
        Assert.Contains("Wire one contact", run.Out);
        Assert.DoesNotContain("URMS", run.Out);
    }

    [Theory]
    [InlineData(OutputMode.Occupancy)]
    [InlineData(OutputMode.Count)]
    public async Task TheManualsExampleIsTakenInEitherMode(OutputMode mode)
    {
        const string Section = "\"queueHigh\": {[^}]*}";
        string example = Regex.Match(File.ReadAllText(Repository.File("docs/meter.md")), Section).Value;
        await _bench.InitAsync("--output-estimator", "none");
        string edited = Regex.Replace(
            File.ReadAllText(_bench.SitePath), Section, example.Replace("occupancy", OutputSettings.NameOf(mode)));
        File.WriteAllText(_bench.SitePath, edited);

        var output = SiteFile.Load(_bench.SitePath, redesignGains: false).Output;

        Assert.Equal((true, mode), (output.HasEstimator, output.Mode));
    }
}
