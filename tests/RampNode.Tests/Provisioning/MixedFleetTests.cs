using System.Text;
using System.Text.RegularExpressions;
using System.Threading.Channels;
using RampNode.Core.Messages;
using RampNode.Files;
using RampNode.Messaging;
using RampNode.Provisioning.Nodes;
using RampNode.Provisioning.Sites;

namespace RampNode.Tests.Provisioning;

/// <summary>
/// This tool and a node of release 0.1.0. The checksums and messages here were recorded from that release's tool and firmware.
/// </summary>
public sealed class MixedFleetTests : IAsyncLifetime, IDisposable
{
    private const string Name = "main-st";
    private const string ChecksumAtInit = "4c2ecc63";
    private const string ChecksumAtAlpha40 = "c9768dc7";

    private readonly Workbench _bench = new();
    private readonly Channel<string> _pushes = Channel.CreateUnbounded<string>();
    private EmbeddedBroker _broker = null!;
    private BrokerClient _node = null!;

    public async Task InitializeAsync()
    {
        File.Copy(Repository.File("tests/data/sites/site-v1-from-init.json"), _bench.SitePath);
        _broker = await EmbeddedBroker.StartAsync();
        _node = new BrokerClient(_broker.Settings)
        {
            Subscriptions = [Topics.Config(Name)],
            OnMessage = message => _pushes.Writer.TryWrite(Encoding.ASCII.GetString(message.Payload)),
        };
        await _node.ConnectAsync();
        await PublishStatusAsync(ChecksumAtInit, revision: 1);
    }

    public async Task DisposeAsync()
    {
        await _node.DisposeAsync();
        await _broker.DisposeAsync();
    }

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("site-v1.json", "5e3f157e")]
    [InlineData("site-v1-from-init.json", ChecksumAtInit)]
    public void AnUnchangedSiteFileKeepsItsChecksum(string sample, string checksum) =>
        Assert.Equal(checksum, SiteFile.Load(Repository.File($"tests/data/sites/{sample}")).ToNodeConfig().Checksum());

    [Fact]
    public async Task InitCanStillWriteASiteForTheOldFirmware()
    {
        var run = await CliRun.Of(
            "init", "--site", _bench.SitePath, "--force", "--name", Name, "--allow-push", "--output-estimator", "none", "--json");

        Assert.Equal("65e83eeb", run.Json.GetProperty("checksum").GetString());
    }

    [Fact]
    public async Task APushIsTheOldToolsByteForByte()
    {
        Assert.Contains("Nothing was sent", (await PushAsync()).Out);
        _bench.Edit("ramp.alpha", "0.4");
        _bench.Edit("gain", """{ "robust": [2.5, 1], "tuned": [0.2206212, 0.088250704] }""");

        var running = PushAsync();
        string push = await _pushes.Reader.ReadAsync().AsTask().WaitAsync(TimeSpan.FromSeconds(90));
        long revision = long.Parse(Regex.Match(push, @"""revision"":(\d+)").Groups[1].Value, provider: null);
        string answer = $$"""{"v":1,"revision":{{revision}},"accepted":true,"checksum":"{{ChecksumAtAlpha40}}"}""";
        await _node.PublishAsync(Topics.ConfigAck(Name), Encoding.ASCII.GetBytes(answer), retain: false);
        await PublishStatusAsync(ChecksumAtAlpha40, revision);

        Assert.Equal(
            $$"""
            {"v":1,"site":"main-st","revision":{{revision}},"estimator":"robust","capacity":32,"alphaBits":"3ecccccd",
            "robustL1Bits":"40200000","robustL2Bits":"3f800000","tunedL1Bits":"3e61ea86","tunedL2Bits":"3db4bcc9",
            "balanceBits":"3f800000","queueHighOn":24,"queueHighOff":20}
            """.ReplaceLineEndings(""),
            push);
        Assert.Contains($"now runs config {ChecksumAtAlpha40}", (await running).Out);
    }

    [Theory]
    [InlineData("pins.mid", "[34]")]
    [InlineData("ramp.lanes", "1")]
    [InlineData("ramp.lengthMetres", "250")]
    [InlineData("ramp.midPosition", "0.5")]
    [InlineData("ramp.alpha", "0")]
    [InlineData("queueHigh.estimator", "\"matching\"")]
    [InlineData("queueHigh.mode", "\"count\"")]
    [InlineData("queueHigh.maxCallSeconds", "60")]
    public async Task ASettingThatTheNodeCannotTakeIsNamedAndNothingIsSent(string key, string value)
    {
        _bench.Edit("estimator", "\"matching\"");
        _bench.Edit(key, value);

        (await PushAsync()).AssertRefused("firmware 0.1.0", $"site file: {key}", "'rampnode flash'", "Nothing was sent");
        Assert.Equal(0, _pushes.Reader.Count);
    }

    [Theory]
    [InlineData("0.1.0")]
    [InlineData("0.2.0")]
    public async Task AnOldNodeIsNeitherToldToForgetNorGivenABypass(string firmware)
    {
        await PublishStatusAsync(ChecksumAtInit, revision: 1, firmware);
        (await PushAsync("--forget")).AssertRefused($"firmware {firmware}, which cannot be told to forget", "Nothing was sent");

        _bench.Edit("pins.stopBar", "[33, 35]");
        _bench.Edit("ramp.bypassLane", "2");
        (await PushAsync()).AssertRefused($"firmware {firmware}", "site file: ramp.bypassLane", "Nothing was sent");
        Assert.Equal(0, _pushes.Reader.Count);
    }

    [Fact]
    public async Task AFlashedConfigIsConfirmedUnlessTheNodePassedOverPartOfIt()
    {
        await using var known = await RemoteNode.WatchAsync(_bench.Site, _broker.Settings, TimeSpan.FromSeconds(90), default);
        Assert.Equal("0.1.0", (await known.ConfirmAsync(revision: 1, default)).Firmware);

        _bench.Edit("pins.mid", "[34]");
        await using var newer = await RemoteNode.WatchAsync(_bench.Site, _broker.Settings, TimeSpan.FromSeconds(90), default);
        var error = await Assert.ThrowsAsync<InputException>(() => newer.ConfirmAsync(revision: 1, default));

        Assert.Contains("does not know these settings of the site file: pins.mid", error.Message);
    }

    private Task<CliRun> PushAsync(params string[] flags) =>
        _bench.PushAsync(["--broker", _broker.Settings.ToString(), "--timeout", "90", .. flags]);

    private async Task PublishStatusAsync(string checksum, long revision, string firmware = "0.1.0")
    {
        string status = $$"""
            {"v":1,"online":true,"firmware":"{{firmware}}","run":1559595546,"checksum":"{{checksum}}","revision":{{revision}},
            "allowPush":true,"uptimeSeconds":2,"freeMemoryBytes":84000,"buffered":0,"dropped":0,"refused":0,"lastRefusal":"",
            "in1Health":"ok","out1Health":"ok"}
            """.ReplaceLineEndings("");
        await _node.PublishAsync(Topics.Status(Name), Encoding.ASCII.GetBytes(status), retain: true);
    }
}
