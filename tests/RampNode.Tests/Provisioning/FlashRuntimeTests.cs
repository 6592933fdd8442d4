using RampNode.Provisioning.Flashing;
using RampNode.Provisioning.Sites;

namespace RampNode.Tests.Provisioning;

/// <summary>How <c>rampnode flash</c> brings an image, a runtime and a nanoff together.</summary>
public sealed class FlashRuntimeTests : IDisposable
{
    private const string Difference =
        "nanoFramework.System.Net has the native checksum 0x8EFB9944 in the image and 0x12345678 in the runtime";

    private readonly Workbench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public async Task TheNewestRuntimeThatSuitsIsChosenAndServesAgainOffline()
    {
        await _bench.InitAsync();
        _bench.Publish("2.0.0.5", "1.17.1.4", "1.17.0.1000");
        ChangeSystemNet("1.17.1.4");
        Directory.CreateDirectory(_bench.Downloads);
        File.WriteAllText(Path.Combine(_bench.Downloads, "ESP32_OLIMEX-1.17.0.1000.zip"), "the start of a download");

        var online = await _bench.FlashAsync("--no-confirm");

        Assert.Contains($"Passing over runtime 1.17.1.4: {Difference}", online.Error);
        Assert.Equal((0, "1.17.0.1000"), (online.ExitCode, _bench.Log("runtime-version")[0]));

        _bench.InstallRuntime();
        _bench.Fault("offline");
        var offline = await _bench.FlashAsync("--no-confirm");

        Assert.Contains("cannot be reached", offline.Error);
        Assert.Equal((0, "1.17.0.1000"), (offline.ExitCode, _bench.Log("runtime-version")[0]));
    }

    [Fact]
    public async Task WithNoRuntimeThatSuitsTheBoardIsLeftAlone()
    {
        await _bench.InitAsync();
        _bench.Publish("2.0.0.5", "1.17.1.4", "1.17.0.257");
        ChangeSystemNet("1.17.1.4");

        (await _bench.FlashAsync("--no-confirm"))
            .AssertRefused("2.0.0.5: RampNode runs on nanoFramework 1.x", Difference, "1.17.0.257: nanoff 2.5.162 can write");
        (await _bench.FlashAsync("--no-confirm", "--archive", _bench.Downloads)).AssertRefused(Difference);
        (await _bench.FlashAsync("--no-confirm", "--archive", _bench.Folder.Path))
            .AssertRefused("holds no runtime for ESP32_OLIMEX", "--download");
        (await _bench.FlashAsync("--no-confirm", "--runtime-version", "1.16.0.578")).AssertRefused("only to a runtime above");
        Assert.Empty(_bench.Calls);
    }

    [Fact]
    public async Task AfterAQuietMonthTheLatestRuntimeIsInstalledAndJudgedOnTheBoard()
    {
        await _bench.InitAsync();
        File.WriteAllText(_bench.OnBoard("quiet"), "");

        var run = await _bench.FlashAsync("--no-confirm");
        Assert.Equal((0, Workbench.Runtime), (run.ExitCode, _bench.Log("runtime-version").FirstOrDefault()));

        File.Delete(_bench.OnBoard("application"));
        ChangeSystemNet(Workbench.Runtime);
        (await _bench.FlashAsync("--no-confirm")).AssertRefused(Difference);
        Assert.False(File.Exists(_bench.OnBoard("application")));
    }

    [Fact]
    public async Task ADownloadHoldsOnlyTheRuntimeThatSuitsAndServesOffline()
    {
        await _bench.InitAsync("--board", "esp32-p4x-ev");
        string folder = _bench.Folder.File("for the field");
        string[] download =
            ["flash", "--site", _bench.SitePath, "--nanoff", Workbench.StandIn, "--image", _bench.Image, "--download", folder];
        _bench.Publish("1.17.1.4", "1.17.0.1000");
        ChangeSystemNet("1.17.1.4");

        File.WriteAllText(_bench.OnBoard("quiet"), "");
        (await CliRun.With(download, _bench.Environment)).AssertRefused("lists no runtime for ESP32_P4 of the last month");
        File.Delete(_bench.OnBoard("quiet"));
        (await CliRun.With([.. download, "--erase"], _bench.Environment)).AssertRefused("--erase has no effect with --download");
        Assert.Equal(0, (await CliRun.With(download, _bench.Environment)).ExitCode);

        Assert.Equal(["ESP32_P4-1.17.0.1000.zip"], Directory.GetFiles(folder).Select(Path.GetFileName));
        Assert.Empty(_bench.Calls);
        _bench.Fault("offline");
        Assert.Equal(0, (await _bench.FlashAsync("--no-confirm", "--archive", folder)).ExitCode);
    }

    [Fact]
    public async Task TheBoardsOwnChecksumsHaveTheLastWord()
    {
        await _bench.InitAsync();
        File.WriteAllLines(_bench.OnBoard("parts-1.17.1.4"), ["System.Net,100.2.0.15,0x12345678"]);

        (await _bench.FlashAsync("--no-confirm", "--runtime-version", "1.17.1.4"))
            .AssertRefused(Difference, "the runtime lacks nanoFramework.CoreLibrary");
        Assert.False(File.Exists(_bench.OnBoard("application")));
    }

    [Fact]
    public async Task ARuntimeThatDidNotTakeAndAnImageOfAnotherReleaseAreMentioned()
    {
        await _bench.InitAsync();
        _bench.InstallRuntime("1.17.0.280");
        _bench.Fault("runtime-kept");
        File.WriteAllBytes(_bench.Image, SampleImage.Of("9.8.7"));

        var run = await _bench.FlashAsync("--no-confirm");

        Assert.Contains($"warning: Runtime {Workbench.Runtime} was installed, but the board reports 1.17.0.280", run.Error);
        Assert.Contains("warning: The image holds firmware 9.8.7", run.Error);
    }

    [Fact]
    public async Task NoFileIsSentToARuntimeThatWouldMisreadIt()
    {
        await _bench.InitAsync();
        _bench.InstallRuntime("1.17.0.257");

        (await _bench.FlashAsync("--config-only", "--no-confirm")).AssertRefused("runtime 1.17.0.257", "nanoff 2.5.162");
        Assert.False(Directory.Exists(_bench.OnBoard("storage")));
    }

    [Fact]
    public void ARuntimeBuiltByHandAndAnEmptyListOfAssembliesAreOnlyWarnedOf()
    {
        string[] details =
        [
            "  CLR Version: 0.0.0.0", "Assemblies:", "", "Native Assemblies:", "  mscorlib v100.5.0.24, checksum 0x1549C856",
        ];
        var site = SiteFile.Load(Repository.File("tests/data/sites/site-v2-no-rsu.json"));
        var check = new BoardCheck(site, new FlashOptions("PORT", "IMAGE") { ConfigOnly = true });

        Assert.Collection(
            check.Judge(BoardDetails.Parse(details)!, new Version(2, 5, 162)),
            warning => Assert.Contains("has no version number", warning),
            warning => Assert.Contains("did not say which RampNode firmware", warning));
    }

    [Theory]
    [InlineData("2.5.157", "1.17.0.257", true)]
    [InlineData("2.5.157", "1.17.0.258", false)]
    [InlineData("2.5.158", "1.17.0.257", false)]
    [InlineData("2.5.158", "1.17.0.258", true)]
    [InlineData("2.5.162", "1.18.0.1", true)]
    [InlineData("2.5.162", "2.0.0.1", false)]
    public void NanoffAndTheRuntimeMustPair(string nanoff, string runtime, bool pairs) =>
        Assert.Equal(pairs, RuntimeRules.Problem(Version.Parse(runtime), Version.Parse(nanoff)) is null);

    private void ChangeSystemNet(string runtime) => File.WriteAllLines(
        _bench.OnBoard($"parts-{runtime}"), SampleImage.RuntimeParts.Select(part => part.Replace("8EFB9944", "12345678")));
}
