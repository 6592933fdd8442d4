using System.Text.Json.Nodes;
using RampNode.Core.Configuration;
using RampNode.Files;
using RampNode.Provisioning.Flashing;

namespace RampNode.Tests.Provisioning;

/// <summary><c>rampnode flash</c> against the nanoff stand-in, without a broker.</summary>
public sealed class FlashCommandTests : IDisposable
{
    private readonly Workbench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public async Task ANewBoardGetsRuntimeApplicationNetworkAndConfig()
    {
        var certificates = TestCertificates.Create();
        await _bench.InitAsync(
            "--wifi", "Café", "--ca-file", _bench.Folder.Write("ca.pem", $"{certificates.ServerKey}\n{certificates.Ca}"));
        _bench.Fault("slow-boot");

        var result = (await _bench.FlashAsync("--no-confirm", "--json")).Json;

        Assert.Equal((true, false), (result.GetProperty("flashed").GetBoolean(), result.GetProperty("confirmed").GetBoolean()));
        Assert.Equal(["ESP32_OLIMEX"], _bench.Log("runtime"));
        Assert.Equal(File.ReadAllBytes(_bench.Image), File.ReadAllBytes(_bench.OnBoard("application")));
        Assert.Contains("--nobackupconfig", _bench.Calls[0]);
        var network = JsonNode.Parse(_bench.Log("network.json")[0])!;
        var wifi = network["WirelessClient"]!;
        Assert.Equal(
            ("Café", Workbench.WifiPassword, true),
            (_bench.Log("ssid")[0], (string?)wifi["Password"], (bool)wifi["DhcpEnabled"]!));
        Assert.Equal(certificates.Ca + "\n", File.ReadAllText(_bench.OnBoard("storage/ca.pem")));
        var config = _bench.Config;
        Assert.Equal(
            (result.GetProperty("checksum").GetString(), Workbench.NodePassword), (config.Checksum(), config.Network.Password));
        Assert.True(File.Exists(_bench.OnBoard("restarted")));
    }

    [Fact]
    public async Task AFixedAddressAndAnArchiveServeAClosedNetwork()
    {
        await _bench.InitAsync("--board", "wt32-eth01", "--node-user", "none");
        _bench.Edit("network", """{ "address": "192.0.2.20", "netmask": "255.255.255.0", "gateway": "192.0.2.1" }""");
        _bench.Environment.Clear();
        _bench.Fault("offline");
        _bench.Fault("manual-dns");
        _bench.Folder.Write("ESP32_WT32_ETH01-1.17.0.299.zip", "");

        var run = await _bench.FlashAsync(
            "--no-confirm", "--archive", _bench.Folder.Path, "--runtime-version", "1.17.0.299", "--erase", "--baud", "115200");

        Assert.Contains("not confirmed", run.Out);
        Assert.Contains(
            $"--masserase --fwversion 1.17.0.299 --fromarchive --archivepath {_bench.Folder.Path} --baud 115200",
            _bench.Calls[0]);
        Assert.Equal(
            """{"DhcpEnabled":false,"IPv4Address":"192.0.2.20","IPv4NetMask":"255.255.255.0","IPv4Gateway":"192.0.2.1",""" +
            """ "IPv4DNSAddress1":"0.0.0.0","IPv4DNSAddress2":"0.0.0.0"}""".TrimStart(),
            JsonNode.Parse(_bench.Log("network.json")[0])!["Ethernet"]!.ToJsonString());
    }

    [Fact]
    public async Task ConfigOnlyNeedsNoImageOrWifiPasswordAndWarnsOfAStaleGain()
    {
        await _bench.InitAsync("--wifi", "Depot");
        _bench.Edit("ramp.alpha", "0.2");
        _bench.Environment.Remove(NodeSecrets.WifiVariable);
        _bench.InstallRuntime();

        var run = await _bench.FlashAsync("--config-only", "--no-confirm");

        Assert.Equal(0, run.ExitCode);
        Assert.Contains("The robust gain is not the one designed", run.Error);
        Assert.Equal(0.2f, _bench.Config.Tuning.Alpha);
        Assert.DoesNotContain(_bench.Calls, call => call.Contains("--update") || call.Contains("--networkdeployment"));
    }

    [Fact]
    public async Task ADryRunPrintsWhatAFlashRunsAndRunsNothing()
    {
        await _bench.InitAsync();

        var steps = (await _bench.FlashAsync("--dry-run", "--json")).Json.GetProperty("steps").EnumerateArray();
        Assert.Empty(_bench.Calls);
        Assert.False(Directory.Exists(_bench.Downloads));

        await _bench.FlashAsync("--no-confirm");
        var planned = steps.Select(step => string.Join(' ', step.GetProperty("arguments").EnumerateArray()));
        Assert.Equal(planned.Select(call => call.Replace("VERSION", Workbench.Runtime)), _bench.Calls);
    }

    [Fact]
    public async Task WhatIsMissingComesWithItsFix()
    {
        await _bench.InitAsync();
        string[] flash =
        [
            "flash", "--site", _bench.SitePath,
            "--nanoff", _bench.Folder.File("nanoff"), "--image", _bench.Folder.File("absent.bin"),
        ];
        string[] fixes =
            ["dotnet tool install --global nanoff --version 2.5", "msbuild firmware/RampNode.Esp32/RampNode.Esp32.nfproj"];

        var dryRun = await CliRun.Of([.. flash, "--dry-run"]);

        Assert.Equal(0, dryRun.ExitCode);
        Assert.All(
            [.. fixes, "--networkdeployment", NodeSecrets.BrokerVariable], (string text) => Assert.Contains(text, dryRun.Out));
        (await CliRun.Of(flash)).AssertRefused(fixes);
    }

    [Theory]
    [InlineData("file", "config step failed: nanoff exited as if all were well", "Error deploying content file")]
    [InlineData("file-exception", "config step failed: nanoff exited as if all were well", "Exception deploying content file")]
    [InlineData("no-operation", "runtime step failed: nanoff exited as if all were well", "did nothing")]
    [InlineData("application", "application step failed", "FAILED!")]
    [InlineData("no-auto-reset", "runtime step failed", "hold the BOOT button")]
    [InlineData("offline", "No runtime for ESP32_OLIMEX was found", "--archive")]
    [InlineData("no-interface", "has no such network interface", "| Cannot find any network configuration")]
    public async Task AFailedStepEndsTheFlash(string fault, string failure, string detail)
    {
        await _bench.InitAsync();
        _bench.Fault(fault);

        var run = await _bench.FlashAsync("--no-confirm");

        run.AssertRefused(failure, detail);
        Assert.Empty(run.Out);
        Assert.DoesNotMatch("What it does|nanoff --update|Error deleting", run.Error);
        Assert.False(File.Exists(_bench.OnBoard($"storage/{ConfigStore.SlotB}")), "the slot to fall back on was touched");
        Assert.False(File.Exists(_bench.OnBoard("restarted")));
    }

    [Theory]
    [InlineData("application", "application", "-v n", "-v m")]
    [InlineData("application", "none", "--nanodevice", "--platform esp32")]
    [InlineData("network", "none", "--serialport", "--nanodevice --serialport")]
    [InlineData("config", "none", "--serialport", "--nanodevice --serialport")]
    [InlineData("check", "no-operation", "-v n", "-v n")]
    [InlineData("restart", "no-operation", "-v n", "-v n")]
    public async Task AnExitCodeOfZeroProvesNothing(string name, string fault, string planned, string misleading)
    {
        await _bench.InitAsync();
        _bench.InstallRuntime();
        _bench.Fault(fault);
        var step = FlashPlan.For(_bench.Site, new FlashOptions("PORT", "IMAGE")).Single(step => step.Name == name);
        var arguments = string.Join(' ', step.Arguments).Replace(planned, misleading).Split(' ')
            .Select(word => word == "PORT" ? _bench.Port : word);

        var run = await Nanoff.Find(Workbench.StandIn).RunAsync(arguments, folder: null, _ => { }, CancellationToken.None);

        Assert.Equal(0, run.ExitCode);
        Assert.Contains("as if all were well", step.FailureOf(run));
    }

    [Fact]
    public async Task ConfigOnlyOnANewBoardSaysWhatToDo()
    {
        await _bench.InitAsync();

        (await _bench.FlashAsync("--config-only", "--no-confirm"))
            .AssertRefused("A new board needs a flash without --config-only");
    }

    [Fact]
    public async Task ThePortIsNeverGuessed()
    {
        await _bench.InitAsync();

        (await CliRun.Of("flash", "--site", _bench.SitePath, "--nanoff", Workbench.StandIn, "--config-only"))
            .AssertRefused("--port", "COM3, COM7");
    }

    [Fact]
    public async Task AFileThatIsNoImageIsNotFlashed()
    {
        await _bench.InitAsync();
        File.WriteAllText(_bench.Image, "MZ a DLL");

        (await _bench.FlashAsync()).AssertRefused("is not an application image");
        Assert.Empty(_bench.Calls);
    }

    [Fact]
    public async Task ALongStepSaysThatItGoesOn()
    {
        await _bench.InitAsync("--node-user", "none");
        _bench.Fault("slow-cable");
        var options = new FlashOptions(_bench.Port, _bench.Image);
        using var log = new StringWriter();
        var secrets = NodeSecrets.Gather(_bench.Site, options, (_, _) => "");
        var flasher = new Flasher(Nanoff.Find(Workbench.StandIn), _bench.Site, secrets, log)
        {
            ProgressEvery = TimeSpan.FromMilliseconds(10),
        };

        await flasher.RunAsync([FlashPlan.For(_bench.Site, options)[0]], revision: 1, CancellationToken.None);

        Assert.Contains("Still at work", log.ToString());
    }

    [Fact]
    public async Task AnImageMustFitThePartitionAndAnArchiveMustBeThere()
    {
        await _bench.InitAsync();
        File.WriteAllBytes(_bench.Image, new byte[1_835_009]);

        (await _bench.FlashAsync("--archive", _bench.Folder.File("absent")))
            .AssertRefused("room for 1835008", "flash --target ESP32_OLIMEX --download");
        Assert.Empty(_bench.Calls);
    }

    [Theory]
    [InlineData(NodeSecrets.BrokerVariable, "")]
    [InlineData(NodeSecrets.BrokerVariable, "pässword")]
    [InlineData(NodeSecrets.WifiVariable, "2short")]
    public async Task AMissingOrUnusableSecretStopsTheFlashBeforeItStarts(string variable, string secret)
    {
        await _bench.InitAsync("--wifi", "Depot");
        _bench.Environment[variable] = secret;

        var run = await _bench.FlashAsync();

        run.AssertRefused(variable);
        Assert.DoesNotMatch("pässword|2short", run.Error);
        Assert.Empty(_bench.Calls);
    }

    [Fact]
    public async Task AFlagThatWouldDoNothingIsRefused()
    {
        await _bench.InitAsync();

        (await _bench.FlashAsync("--config-only", "--erase")).AssertRefused("--erase has no effect");
        (await _bench.FlashAsync("--generator")).AssertRefused("--generator and --image");
    }

    [Theory]
    [InlineData("nanoff 2.5.131+8c1f2d")]
    [InlineData("nanoff 3.0.0-preview.1")]
    public void ANanoffWithOtherHabitsIsRefused(string banner) =>
        Assert.Contains(
            "dotnet tool update", Assert.Throws<InputException>(() => Nanoff.RefuseUnsupportedVersion(banner)).Message);
}
