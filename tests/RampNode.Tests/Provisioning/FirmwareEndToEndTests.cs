using System.Text;
using RampNode.Cli.Shell;
using RampNode.Core.Configuration;
using RampNode.Core.Messages;
using RampNode.Core.Running;
using RampNode.Messaging;
using RampNode.Provisioning.Flashing;
using RampNode.Provisioning.Sites;

namespace RampNode.Tests.Provisioning;

/// <summary>From <c>init</c> through the nanoff stand-in to the firmware on the virtual board, and back over MQTT.</summary>
public sealed class FirmwareEndToEndTests : IAsyncLifetime, IDisposable
{
    private readonly Workbench _bench = new();
    private EmbeddedBroker _broker = null!;

    public async Task InitializeAsync() => _broker = await EmbeddedBroker.StartAsync();

    public async Task DisposeAsync() => await _broker.DisposeAsync();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public async Task AFlashedGainArrivesBitForBitAndSoDoesTheNext()
    {
        using var cabinet = await InstallAsync("--alpha", "0.3", "--gain", "3.1415927,0.99999994");
        var report = await cabinet.NextReportAsync();
        Assert.Equal(
            [0x40490FDB, 0x3F7FFFFF],
            new[] { report.Tuning.RobustL1, report.Tuning.RobustL2 }.Select(BitConverter.SingleToInt32Bits));
        AssertRunsTheSiteFile(report);

        SiteFile.Update(_bench.SitePath, new SiteChanges { Alpha = 0.17 });
        var run = await cabinet.DuringAsync(_bench.FlashAsync("--config-only"));

        Assert.Contains(
            $"is reporting, with firmware {Node.FirmwareVersion} and config {_bench.Site.ToNodeConfig().Checksum()}", run.Out);
        AssertRunsTheSiteFile(await cabinet.NextReportAsync());
        Assert.DoesNotContain(cabinet.Board.ConsoleLines, line => line.Contains("n0de", StringComparison.Ordinal));
    }

    [Fact]
    public async Task ThreeLanesAtThreeStationsRunOnTheBoardThatInitChooses()
    {
        using var cabinet = await InstallAsync("--lanes", "3", "--mid-position", "0.5");

        Assert.Equal((9, true), (_bench.Site.Pins.LaneCount, _bench.Site.Board.HasEthernet));
        AssertRunsTheSiteFile(await cabinet.NextReportAsync());
    }

    [Fact]
    public async Task AnEarlierStatusWithTheSameChecksumConfirmsNothing()
    {
        using var cabinet = await InstallAsync();

        // The board is left standing, so it never reads what was flashed.
        var run = await _bench.FlashAsync("--config-only", "--timeout", "2");

        run.AssertRefused("did not confirm", "earlier status");
    }

    [Fact]
    public async Task AWriteThatBreaksOffLeavesTheOldConfigToBootFrom()
    {
        using var cabinet = await InstallAsync();
        string oldChecksum = _bench.Site.ToNodeConfig().Checksum();
        SiteFile.Update(_bench.SitePath, new SiteChanges { Alpha = 0.4 });
        _bench.Fault("file");

        (await cabinet.DuringAsync(_bench.FlashAsync("--config-only"))).AssertRefused("config step failed");
        cabinet.Board.Flash.Deploy(@"I:\config-a.txt", _bench.Slot);
        cabinet.Board.PowerOn();

        Assert.Equal(oldChecksum, (await cabinet.NextReportAsync()).Checksum);
        Assert.Contains(cabinet.Board.ConsoleLines, line => line.Contains("config-a.txt is damaged", StringComparison.Ordinal));
    }

    [Fact]
    public async Task APushIsAppliedKeptAndNotRepeated()
    {
        using var cabinet = await InstallAsync("--allow-push");
        SiteFile.Update(_bench.SitePath, new SiteChanges { Alpha = 0.4, Balance = 1.07 });

        var first = await cabinet.DuringAsync(_bench.PushAsync("--json"));
        var second = await cabinet.DuringAsync(_bench.PushAsync("--json"));
        cabinet.Board.PowerOn();

        Assert.Equal([true, false], new[] { first, second }.Select(run => run.Json.GetProperty("changed").GetBoolean()));
        AssertRunsTheSiteFile(await cabinet.NextReportAsync());
        Assert.Single(cabinet.Observer.Answers);
    }

    [Fact]
    public async Task ARampWithABypassIsFlashedAndForgetsForGoodWhenItIsToldTo()
    {
        using var cabinet = await InstallAsync("--allow-push", "--lanes", "2", "--bypass", "3", "--entry", "32");
        await cabinet.RunAsync(TimeSpan.FromMinutes(62));
        var before = cabinet.Observer.Statuses[^1];

        var run = await cabinet.DuringAsync(_bench.PushAsync("--forget"));
        cabinet.Board.PowerOn();
        await cabinet.NextReportAsync();

        Assert.Equal((1, 4, 3), (before.EntryLanes, before.LaneCount, before.Layout.BypassLane));
        Assert.InRange(before.LearntSeconds, 3600, long.MaxValue);
        Assert.Contains("has forgotten what it had learnt", run.Out);
        Assert.InRange(cabinet.Observer.Statuses[^1].LearntSeconds, 0, 120);
    }

    [Fact]
    public async Task ASiteWithNoRsuIsFlashedAndLaterGivenOneByAPush()
    {
        using var cabinet = await InstallAsync("--allow-push", "--alpha", "0", "--mid-position", "0.5");
        var before = await cabinet.NextReportAsync();
        SiteFile.Update(_bench.SitePath, new SiteChanges { Alpha = 0.05 });
        _bench.Edit("queueHigh.maxWaitSeconds", "120");

        var run = await cabinet.DuringAsync(_bench.PushAsync());

        Assert.Equal((false, true), (before.HasRsu, before.HasMid));
        Assert.Contains("has stored the new tuning", run.Out);
        AssertRunsTheSiteFile(await cabinet.NextReportAsync());
        Assert.Equal((true, 120), (cabinet.Observer.Statuses[^1].HasRsu, cabinet.Observer.Statuses[^1].Output.MaxWaitSeconds));
    }

    [Fact]
    public async Task AnOldARepeatedOrAnOverreachingPushChangesNothing()
    {
        using var cabinet = await InstallAsync("--allow-push");
        var oldTuning = _bench.Site.ToNodeConfig().Tuning;
        SiteFile.Update(_bench.SitePath, new SiteChanges { Alpha = 0.4 });
        long revision = (await cabinet.DuringAsync(_bench.PushAsync("--json"))).Json.GetProperty("revision").GetInt64();
        byte[] Push(long number) => new PushMessage { Site = Workbench.Name, Revision = number, Tuning = oldTuning }.ToBytes();

        Assert.Contains("not newer", (await cabinet.AnswerToAsync(Push(revision - 1))).Reason);
        Assert.Contains("not newer", (await cabinet.AnswerToAsync(Push(revision))).Reason);
        Assert.Contains(
            "cannot be set", (await cabinet.AnswerToAsync([.. Push(revision + 1)[..^1], .. ",\"in1Pin\":35}"u8])).Reason);
        AssertRunsTheSiteFile(await cabinet.NextReportAsync());
    }

    [Fact]
    public async Task PushIsOffUntilAFlashTurnsItOn()
    {
        using var cabinet = await InstallAsync();
        (await _bench.PushAsync()).AssertRefused("Push is off", "\"allowPush\": true");

        _bench.Edit("allowPush", "true");
        (await cabinet.DuringAsync(_bench.PushAsync())).AssertRefused("flashed with push off");

        var tuning = _bench.Site.ToNodeConfig().Tuning;
        var push = new PushMessage { Site = Workbench.Name, Revision = NodeConfig.MaxRevision, Tuning = tuning };
        Assert.Contains("push is off", (await cabinet.AnswerToAsync(push.ToBytes())).Reason);
    }

    [Fact]
    public async Task APushSaysWhatItCouldNotChangeAndWhyItWasRefused()
    {
        using var cabinet = await InstallAsync("--allow-push");
        _bench.Edit("ramp.initialQueue", "30");
        Assert.Equal(0, (await cabinet.DuringAsync(_bench.FlashAsync("--config-only"))).ExitCode);

        _bench.Edit("pins.entry", "[34]");
        _bench.Edit("queueHigh.on", "30");
        (await cabinet.DuringAsync(_bench.PushAsync())).AssertRefused("took the tuning", "run 'rampnode flash'");

        // The node's initial queue, which cannot be pushed, would not fit this ramp.
        _bench.Edit("ramp.initialQueue", "0");
        _bench.Edit("ramp.capacity", "25");
        _bench.Edit("queueHigh.on", "25");
        (await cabinet.DuringAsync(_bench.PushAsync())).AssertRefused("refused the push", "initialQueue");

        var tuning = (await cabinet.NextReportAsync()).Tuning;
        Assert.Equal((32, 30), (tuning.Capacity, tuning.QueueHighOn));
    }

    [Fact]
    public async Task ANodeThatIsAbsentOrSilentEndsAPushWithAnError()
    {
        await _bench.InitAsync("--broker", _broker.Settings.ToString(), "--allow-push");
        (await _bench.PushAsync("--timeout", "1")).AssertRefused("has no status", "Nothing was sent");

        await using var client = new BrokerClient(_broker.Settings);
        await client.ConnectAsync();
        var status = new StatusMessage { Online = true, AllowPush = true, Checksum = "00000000" };
        await client.PublishAsync(Topics.Status(Workbench.Name), status.ToBytes(), retain: true);
        await client.PublishAsync(Topics.ConfigAck(Workbench.Name), Encoding.ASCII.GetBytes("not an answer"), retain: true);

        (await _bench.PushAsync("--timeout", "6")).AssertRefused("did not answer");
    }

    [FactNeeding(Need.Mosquitto)]
    public async Task TheShippedAclsLetANodeConfirmOverTlsAndOnlyAnEngineerPush()
    {
        using var mosquitto = new Mosquitto
        {
            Tls = TestCertificates.Create(),
            Passwords = { [Workbench.Name] = Workbench.NodePassword, ["engineer"] = "shared", ["monitor"] = "shared" },
            Acl = Mosquitto.ShippedAcl,
        };
        await mosquitto.StartAsync();
        await _bench.InitAsync(
            "--broker", mosquitto.Settings.ToString(), "--ca-file", mosquitto.Settings.CaFile!, "--allow-push");
        using var cabinet = new Cabinet(_bench, mosquitto.As("monitor"));

        var mistyped = await CliRun.With(_bench.FlashArguments(), new() { [NodeSecrets.BrokerVariable] = "mistyped" });
        mistyped.AssertRefused("refused the connection", "Nothing was flashed");
        Assert.Empty(_bench.Calls);
        Assert.True((await cabinet.DuringAsync(_bench.FlashAsync("--json"))).Json.GetProperty("confirmed").GetBoolean());

        SiteFile.Update(_bench.SitePath, new SiteChanges { Alpha = 0.5 });
        _bench.Environment[BrokerOptions.PasswordVariable] = "shared";
        (await cabinet.DuringAsync(_bench.PushAsync("--user", "monitor"))).AssertRefused("ACL");
        Assert.Contains("has stored the new tuning", (await cabinet.DuringAsync(_bench.PushAsync("--user", "engineer"))).Out);
        AssertRunsTheSiteFile(await cabinet.NextReportAsync());
    }

    private async Task<Cabinet> InstallAsync(params string[] flags)
    {
        await _bench.InitAsync(["--broker", _broker.Settings.ToString(), .. flags]);
        _bench.InstallRuntime();
        var cabinet = new Cabinet(_bench, _broker.Settings);
        Assert.True(
            (await cabinet.DuringAsync(_bench.FlashAsync("--config-only", "--json"))).Json.GetProperty("confirmed").GetBoolean());
        return cabinet;
    }

    private void AssertRunsTheSiteFile(QueueMessage report)
    {
        var site = _bench.Site;
        var tuning = report.Tuning;
        float[] stored =
            [(float)site.Ramp.Conditions.Alpha, site.RobustGain.L1, site.RobustGain.L2, site.TunedGain.L1, site.TunedGain.L2];
        float[] running = [tuning.Alpha, tuning.RobustL1, tuning.RobustL2, tuning.TunedL1, tuning.TunedL2];
        Assert.Equal(stored.Select(BitConverter.SingleToInt32Bits), running.Select(BitConverter.SingleToInt32Bits));
        Assert.Equal(site.ToNodeConfig().Checksum(), report.Checksum);
    }
}
