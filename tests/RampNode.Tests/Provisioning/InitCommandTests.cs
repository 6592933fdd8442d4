using System.Text.RegularExpressions;
using RampNode.Core.Configuration;
using RampNode.Core.Output;
using RampNode.Design;
using RampNode.Provisioning.Sites;

namespace RampNode.Tests.Provisioning;

public sealed class InitCommandTests : IDisposable
{
    private readonly Workbench _bench = new();

    /// <summary>Every named user of the access list that is shipped.</summary>
    public static TheoryData<string> SharedLogins =>
        [.. Regex.Matches(Mosquitto.ShippedAcl, @"^user (\S+)", RegexOptions.Multiline).Select(match => match.Groups[1].Value)];

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("0", "matching", "no RSU")]
    [InlineData("0.1", "matching", "1.22 times the queue, which promises nothing")]
    [InlineData("0.25", "robust", "proved error bound, 0.52")]
    public async Task TheHeadlineIsThePapersFilterOnlyWhereItsBoundPromisesSomething(string alpha, string headline, string why)
    {
        var run = await CliRun.Of("init", "--site", _bench.SitePath, "--alpha", alpha);

        Assert.Matches($"comes from {headline}, because .*{why}", run.Out);
        Assert.Equal(headline, Tuning.NameOf(_bench.Site.Estimator));
        Assert.Equal((true, EstimatorKind.Matching), (_bench.Site.Output.HasEstimator, _bench.Site.Output.Estimator));
    }

    [Theory]
    [InlineData("--lanes 2", "32,34||33,35")]
    [InlineData("--entry 32,34", "32,34||33")]
    [InlineData("--bypass 2", "32||33,35")]
    [InlineData("--lanes 2 --entry 32 --mid 34 --board esp32-devkitc --wifi w --bypass 1", "32|34|25,26,27")]
    [InlineData("--mid-position 0.5", "32|34|33")]
    [InlineData("--mid-position 0.5 --mid none", "32||33")]
    [InlineData("--mid-position 0.5 --entry 34", "34|35|33")]
    [InlineData("--mid-position 0.5 --board wt32-eth01", "32|35|33")]
    [InlineData("--mid-position 0.5 --lanes 2 --led-pin none --heartbeat-pin none", "32,34|14,13|33,35")]
    [InlineData("--mid-position 0.5 --lanes 3 --bypass 4", "20,21,22|32,26,27|2,3,4,5")]
    [InlineData("--mid-position 0.5 --lanes 4 --board esp32-devkitc --wifi w", "32,33,34,35|19,21,22,23|25,26,27,18")]
    public async Task EachLaneOfEachStationGetsAPin(string flags, string expected)
    {
        await _bench.InitAsync(flags.Split(' '));

        var pins = _bench.Site.Pins;
        Assert.Equal(
            expected, string.Join('|', new[] { pins.Entry, pins.Mid, pins.StopBar }.Select(gpios => string.Join(',', gpios))));
    }

    [Theory]
    [InlineData("--lanes 2 --mid-position 0.5 --board olimex-esp32-poe-iso", "needs 9", "p4x-ev has enough.", "without 2 of")]
    [InlineData("--lanes 2 --mid-position 0.5 --entry 32,34", "Olimex", "p4x-ev has enough.")]
    [InlineData("--lanes 4 --mid-position 0.5", "needs 15", "esp32-devkitc has enough, but it has Wi-Fi only")]
    [InlineData("--lanes 2 --board wt32-eth01", "needs 7", "olimex-esp32-poe-iso has enough.", "without 1 of")]
    [InlineData("--lanes 5 --mid-position 0.5", "needs 18", "No board")]
    public async Task ABoardWithTooFewPinsIsRefusedForOneThatHasEnough(string flags, params string[] words) =>
        (await CliRun.Of(["init", "--site", _bench.SitePath, .. flags.Split(' ')])).AssertRefused(["too few pins", .. words]);

    [Theory]
    [InlineData("--lanes 2", "olimex-esp32-poe-iso", false)]
    [InlineData("--lanes 2 --mid-position 0.5", "esp32-p4x-ev", true)]
    [InlineData("--lanes 3 --board esp32-p4x-ev", "esp32-p4x-ev", false)]
    public async Task AWiredBoardIsChosenWhereTheUsualOneIsTooSmall(string flags, string board, bool saysSo)
    {
        var run = await CliRun.Of(["init", "--site", _bench.SitePath, .. flags.Split(' ')]);

        Assert.Equal((board, saysSo), (_bench.Site.Board.Id, run.Error.Contains("too few pins for 6 loops")));
        Assert.Equal(!flags.Contains("--board"), run.Error.Contains($"--board {board}"));
    }

    [Theory]
    [InlineData("--bypass 3", "the stop bar has 2 loops")]
    [InlineData("--bypass 1 --stop-bar 33", "only one loop")]
    public async Task ABypassMustBeOneOfSeveralLanesAtTheStopBar(string flags, string cause) =>
        (await CliRun.Of(["init", "--site", _bench.SitePath, .. flags.Split(' ')])).AssertRefused(cause, "Nothing was written");

    [Theory]
    [InlineData("--length 300m --entry 32 --stop-bar 33,35", 80)]
    [InlineData("--length 985ft --stop-bar 33,35 --bypass 2", 40)]
    public async Task TheCapacityIsThatOfTheMeteredLanes(string flags, int capacity)
    {
        await _bench.InitAsync(flags.Split(' '));

        Assert.Equal((300, capacity), (_bench.Site.Ramp.LengthMetres, _bench.Site.Ramp.Capacity));
    }

    [Fact]
    public async Task TheLayoutAndTheOutputEndUpInTheFile()
    {
        await _bench.InitAsync(
            "--lanes", "2", "--length", "199.6", "--mid-position", "0.4", "--mid", "none",
            "--output-estimator", "robust", "--max-wait", "120", "--output-mode", "count");

        var (ramp, output) = (_bench.Site.Ramp, _bench.Site.Output);
        Assert.Equal((2, 200, 0.4, 53), (ramp.Lanes, ramp.LengthMetres, ramp.MidPosition, ramp.Capacity));
        Assert.Equal((EstimatorKind.Robust, 120, OutputMode.Count), (output.Estimator, output.MaxWaitSeconds, output.Mode));
    }

    [Theory]
    [MemberData(nameof(SharedLogins))]
    public async Task ALoginThatServesEveryRampIsWarnedOfHoweverANodeComesByIt(string login)
    {
        var byName = await CliRun.Of("init", "--site", _bench.SitePath, "--name", login);
        var byFlag = await CliRun.Of("init", "--site", _bench.SitePath, "--node-user", login, "--force");
        var flash = await _bench.FlashAsync("--dry-run");

        Assert.All(
            [byName, byFlag, flash], run => Assert.Matches($"warning: The node's login is '{login}', .*every ramp", run.Error));
    }

    [Theory]
    [InlineData("--name rsu --node-user none", "another name")]
    [InlineData("--node-user r1/cv", "is an RSU's")]
    [InlineData("--lanes 1 --length 820 --capacity 32", "length is in metres")]
    [InlineData("--length 820", "looks like feet")]
    [InlineData("--mid none --mid-position 0.5", "--mid-position has no effect")]
    [InlineData("--entry 32,34 --stop-bar 33,35 --mid 14 --led-pin none", "fewer mid-ramp loops")]
    [InlineData("--queue-high-pin 13 --heartbeat-pin 4", "constant call")]
    [InlineData("--alpha 0.05 --estimator robust", "--headline matching")]
    public async Task ALikelyMistakeIsWrittenWithAWarning(string flags, string warning)
    {
        var run = await CliRun.Of(["init", "--site", _bench.SitePath, .. flags.Split(' ')]);

        Assert.Equal(0, run.ExitCode);
        Assert.Matches($"warning: .*{warning}", run.Error);
    }

    [Theory]
    [InlineData("--gain", "4,1", "Leave out --gain")]
    [InlineData("--estimator", "robust", "Make matching the estimator")]
    public async Task WhatNeedsCvCountsIsRefusedWithNoRsu(string flag, string value, string cause) =>
        (await CliRun.Of("init", "--site", _bench.SitePath, "--alpha", "0", flag, value)).AssertRefused(cause);

    [Fact]
    public async Task TheFlagsEndUpInTheFile()
    {
        string ca = _bench.Folder.Write("ca.pem", TestCertificates.Create().Ca);

        await _bench.InitAsync(
            "--board", "esp32-devkitc", "--wifi", "Depot \"7\"", "--capacity", "48", "--alpha", "0.1", "--theta", "0.05",
            "--beta", "0.1", "--cycle", "20", "--estimator", "tuned", "--entry", "32,35", "--stop-bar", "25",
            "--led-pin", "none", "--heartbeat-pin", "19", "--queue-high-pin", "21",
            "--broker", "localhost", "--ca-file", ca, "--time-server", "localhost", "--allow-push");

        var site = _bench.Site;
        Assert.Equal((48, new P1Conditions(0.1, 0.05, 0.1, 20)), (site.Ramp.Capacity, site.Ramp.Conditions));
        Assert.Equal(RobustDesign.Solve(site.Ramp.Conditions), site.RobustGain);
        Assert.Equal(
            [32, 35, 25, PinSettings.None, 19, 21],
            [.. site.Pins.Entry, .. site.Pins.StopBar, site.Pins.Led, site.Pins.Heartbeat, site.Pins.QueueHigh]);
        Assert.Equal(("mqtts://localhost:8883", ca, Workbench.Name), (site.Broker.ToString(), site.Broker.CaFile, site.NodeUser));
        Assert.Equal(
            ("Depot \"7\"", "localhost", EstimatorKind.Tuned, true),
            (site.Network.WifiSsid, site.Network.TimeServer, site.Estimator, site.AllowPush));
        Assert.Contains("\"caFile\": \"ca.pem\"", File.ReadAllText(_bench.SitePath));
    }

    [Theory]
    [InlineData("tuned", true)]
    [InlineData("matching", false)]
    public async Task OnlyTunedAsksForACalibration(string estimator, bool asks)
    {
        var run = await CliRun.Of("init", "--site", _bench.SitePath, "--estimator", estimator);

        Assert.Equal((0, asks), (run.ExitCode, run.Error.Contains("rampnode calibrate")));
    }

    [Fact]
    public async Task ACapacityThatFollowsFromTheLengthIsSaidAndIsNoAssumption()
    {
        var run = await CliRun.With(["init", "--site", _bench.SitePath, "--length", "300m"], _bench.Environment);

        Assert.Contains("The ramp holds 40 vehicles.", run.Out);
        Assert.DoesNotContain("--capacity", run.Error);
    }

    [Fact]
    public async Task WhatWasAssumedIsSaidAndNoSecretIsStored()
    {
        var run = await CliRun.With(["init", "--site", _bench.SitePath, "--alpha", "0.5"], _bench.Environment);

        Assert.Equal(0, run.ExitCode);
        Assert.Contains("Assumed --name ramp-1 --board olimex-esp32-poe-iso --capacity 32 --broker 127.0.0.1.", run.Error);
        Assert.False(_bench.Site.AllowPush);
        Assert.Empty(SiteWarnings.Of(_bench.Site));
        Assert.DoesNotContain("n0de", File.ReadAllText(_bench.SitePath));
    }

    [Theory]
    [InlineData("--name", "a/b", "a site name must be")]
    [InlineData("--name", "+", "a site name must be")]
    [InlineData("--name", "ramp#", "a site name must be")]
    [InlineData("--name", "$SYS", "a site name must be")]
    [InlineData("--name", "", "a site name must be")]
    [InlineData("--board", "wt32-eth1", "Did you mean 'wt32-eth01'?")]
    [InlineData("--board", "esp32-devkitc", "--wifi")]
    [InlineData("--entry", "6", "flash memory")]
    [InlineData("--entry", "32,32", "used twice")]
    [InlineData("--entry", "4", "used twice, for pins.entry and for pins.queueHigh")]
    [InlineData("--entry", "D4", "GPIO numbers")]
    [InlineData("--heartbeat-pin", "34", "input only")]
    [InlineData("--gain", "9,1", "unstable")]
    [InlineData("--gain", "NaN,1", "unstable")]
    [InlineData("--gain", "4", "two numbers")]
    [InlineData("--alpha", "25", "to 1")]
    [InlineData("--alpha", "0.001", "must be 0, for a ramp with no RSU")]
    [InlineData("--mid-position", "1.5", "to 0.99")]
    [InlineData("--max-wait", "4", "from 60 to 900")]
    [InlineData("--cycle", "10", "from 15 to 120")]
    [InlineData("--broker", "mqtts://127.0.0.1", "--ca-file")]
    [InlineData("--broker", "[::1]", "IPv6")]
    [InlineData("--ca-file", "absent.pem", "There is no file")]
    [InlineData("--node-user", "nöde", "printable ASCII")]
    [InlineData("--wifi", "a name that is far too long for Wi-Fi", "31 bytes")]
    [InlineData("--time-server", "localhost:123", "no port")]
    public async Task AMistakeIsRefusedBeforeAnythingIsWritten(string flag, string value, string cause)
    {
        var run = await CliRun.Of("init", "--site", _bench.Folder.File("new/site.json"), flag, value);

        run.AssertRefused(cause);
        Assert.False(Path.Exists(_bench.Folder.File("new")));
    }

    [Fact]
    public async Task ANameGivenAsTheFileIsCaught() =>
        (await CliRun.Of("init", "--site", _bench.Folder.File("i80-main-st"))).AssertRefused("--name");

    [Fact]
    public async Task AFileIsReplacedOnlyByForce()
    {
        _bench.Folder.Write("site.json", "mine");

        (await CliRun.Of("init", "--site", _bench.SitePath)).AssertRefused("--force");
        Assert.Equal("mine", File.ReadAllText(_bench.SitePath));

        await _bench.InitAsync("--force");
        Assert.Equal(Workbench.Name, _bench.Site.Name);
    }
}
