using System.Diagnostics;
using System.Text.Json;
using RampNode.Cli.Shell;
using RampNode.Core.Messages;
using RampNode.Files;
using RampNode.Messaging;

namespace RampNode.Tests.Bench;

public sealed class BenchCommandTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    private string Report => _folder.File("report.html");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task TheVirtualBenchNeedsNoOtherArgumentAndPassesTheWholeSuite()
    {
        var json = (await Run("--virtual --json")).Json;

        Assert.True(json.GetProperty("passed").GetBoolean());
        Assert.Equal(
            ["setup", "wiring", "steady", "queue", "output", "all-lanes", "bounce", "shortest", "silent-rsu", "stuck"],
            json.GetProperty("tests").EnumerateArray()
                .Where(test => test.GetProperty("outcome").GetString() == "passed" && test.GetProperty("checks").GetInt32() > 0)
                .Select(test => test.GetProperty("name").GetString()));
        Assert.Contains("No hardware was tested", File.ReadAllText(Report));
    }

    [Fact]
    public async Task ASiteCanBeTriedWithAVirtualLabGenerator()
    {
        var run = await Run("--virtual --site node --rate 0.5 --width 400 --count 30 --lanes IN1,out1");

        Assert.True(run.ExitCode == 0, run.Error);
        Assert.StartsWith("node passed: 2 of 2 tests passed.", run.Out);
    }

    [Fact]
    public async Task TheReportOpensWithWhatIsSignedAndSaysWhatWasLeftOut()
    {
        await Run("--virtual --site node --tests silent-rsu --serial-number <SN-0042>");

        string page = File.ReadAllText(Report);
        string front = page[page.IndexOf("<h1>", StringComparison.Ordinal)..page.IndexOf("<h2>", StringComparison.Ordinal)];
        Assert.Contains("node passed: 3 of 3", front);
        Assert.Contains("Passed: setup, wiring, silent-rsu. Not asked for: steady, queue, output,", front);
        Assert.Contains("serial number</dt><dd>&lt;SN-0042&gt;</dd>", front);
        Assert.Contains("name</dt><dd></dd>", front);
        Assert.Contains("Signature</dt><dd></dd>", front);
    }

    /// <summary>It runs as a process of its own, since the working folder is the whole process's.</summary>
    [Fact]
    public async Task TheVirtualBenchTestsTheSiteFileOfTheWorkingFolder()
    {
        File.Move(SiteFile("elm-street", 32, 33), _folder.File("site.json"));
        string dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? ExternalProgram.Find("dotnet")!;
        string[] arguments = [Path.Combine(AppContext.BaseDirectory, "rampnode.dll"), "bench", "--virtual", "--tests", "wiring"];
        using var bench = Process.Start(new ProcessStartInfo(dotnet, arguments)
        {
            WorkingDirectory = _folder.Path,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;

        Assert.StartsWith("elm-street passed", await bench.StandardOutput.ReadToEndAsync());
        Assert.Contains("Testing elm-street, from site.json", await bench.StandardError.ReadToEndAsync());
    }

    [Fact]
    public async Task OnARealBrokerAFailureGivesExitCodeOneAndAReport()
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        await using var rsu = new BrokerClient(broker.Settings);
        await rsu.ConnectAsync();

        var running = Run($"--site node --generator generator --json --broker {broker.Settings}");
        while (await Task.WhenAny(running, Task.Delay(100)) != running)
        {
            await rsu.PublishAsync(Topics.Cv("node"), new CvMessage { Run = 1 }.ToBytes());
        }

        var run = await running;
        Assert.Equal(1, run.ExitCode);
        Assert.False(JsonSerializer.Deserialize<JsonElement>(run.Out).GetProperty("passed").GetBoolean());
        run.AssertRefused("GPIO 25 to in1 (GPIO 32), GPIO 26 to out1 (GPIO 33)", "likely cause: An RSU or another bench");
        Assert.Contains("An RSU or another bench", File.ReadAllText(Report));
    }

    [Fact]
    public async Task AtATerminalTheBenchWaitsUntilTheBoardsAreWired()
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        using var stop = new CancellationTokenSource();
        using var error = new StringWriter();
        var terminal = new Terminal(TextWriter.Null, error, InterruptInsteadOfEnter, _ => null, Interactive: false)
        {
            CanPrompt = true,
        };

        await RampNodeCli.RunAsync(
            Arguments($"--site node --generator generator --broker {broker.Settings}"), terminal, stop.Token);

        Assert.Matches(@"GPIO 25 to in1.*\s+Press Enter.*\s+Interrupted", error.ToString());

        Stream InterruptInsteadOfEnter()
        {
            stop.Cancel();
            return Stream.Null;
        }
    }

    [Theory]
    [InlineData("--site node", "Name a source of pulses")]
    [InlineData("--virtual --generator generator", "Leave out --generator")]
    [InlineData("--virtual --broker 127.0.0.1", "Leave out --broker")]
    [InlineData("--virtual --user bench", "Leave out --user")]
    [InlineData("--virtual --ca-file ca.pem", "Leave out --ca-file")]
    [InlineData("--virtual --rate 1 --width 100 --count 5 --check-output", "Leave out --check-output")]
    [InlineData("--virtual --tests stedy", "Did you mean 'steady'?")]
    [InlineData("--virtual --rate 1 --width 100", "either --duration")]
    [InlineData("--virtual --rate 1 --width 100 --count 5 --duration 60", "either --duration")]
    [InlineData("--virtual --rate 1 --width 100 --count 5 --tests steady", "Leave out --tests")]
    [InlineData("--virtual --rate 1 --width 30 --count 5", "--width of at least 60")]
    [InlineData("--virtual --rate 5 --width 130 --count 5", "--rate of at most 4.")]
    [InlineData("--virtual --rate 0.05 --width 130 --count 99999", "over a day")]
    [InlineData("--site node --rate 1 --width 100 --count 5 --lanes in2", "Its lanes are in1, out1")]
    [InlineData("--site node --generator node", "both named node")]
    [InlineData("--site node --generator input-only", "GPIO 34 cannot be used")]
    public async Task BadArgumentsAreRefusedWithTheFix(string arguments, string words)
    {
        (await Run(arguments)).AssertRefused(words);
        Assert.False(File.Exists(Report));
    }

    private Task<CliRun> Run(string arguments) => CliRun.Of(Arguments(arguments));

    /// <summary>A site's name among the arguments stands for its file.</summary>
    private string[] Arguments(string arguments) =>
    [
        "bench",
        "--out",
        _folder.Path,
        .. arguments.Split(' ').Select(word => word switch
        {
            "node" => SiteFile(word, 32, 33),
            "generator" => SiteFile(word, 25, 26),
            "input-only" => SiteFile(word, 34, 26),
            _ => word,
        }),
    ];

    private string SiteFile(string name, int entryPin, int stopBarPin)
    {
        string path = _folder.File(name + ".json");
        File.WriteAllText(path, $$"""
            {
              "version": 1, "site": "{{name}}", "board": "esp32-devkitc", "network": { "wifiSsid": "bench" },
              "pins": { "entry": [{{entryPin}}], "stopBar": [{{stopBarPin}}] },
              "ramp": { "capacity": 32, "alpha": 0.25 }, "broker": { "address": "127.0.0.1:1" }
            }
            """);
        return path;
    }
}
