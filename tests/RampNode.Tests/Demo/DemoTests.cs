using RampNode.Cli.Demo;
using RampNode.Files;
using RampNode.Messaging;
using RampNode.Traffic.Replay;
using RampNode.Traffic.Simulation;
using RampNode.VirtualBoard.Ramp;

namespace RampNode.Tests.Demo;

public sealed class DemoTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task TheAfternoonThroughTheFirmwareScoresAsTheFilterDoesOnItsCycleLog()
    {
        var run = await CliRun.Of("demo", "--json", "--seed", "3", "--out", _folder.File("new folder"));

        var demo = new DemoRun(DemoRun.DefaultAlpha, 3).Playback;
        var filter = Estimators.Create(Estimators.Robust, demo.Estimators);
        var expected = new ErrorScore();
        foreach (var cycle in demo.Traffic.Cycles(demo.StartSeconds, demo.CycleSeconds, demo.Cycles))
        {
            filter.Update(cycle.Input);
            expected.Add(filter.Queue, cycle.TrueQueue);
        }

        Assert.Equal(BundledAfternoon.Cycles, run.Json.GetProperty("cycles").GetInt32());
        Assert.Equal(expected.Rmse, run.Json.GetProperty("rmse").GetDouble(), tolerance: 0.1);
        Assert.Equal(expected.RelativeError, run.Json.GetProperty("relativeError").GetDouble(), tolerance: 0.005);
        Assert.Contains("100%", run.Error);
        string page = File.ReadAllText(_folder.File("new folder/report.html"));
        Assert.All([Estimators.Robust, Estimators.Tuned, Estimators.Matching], name =>
            Assert.Contains($"aria-label=\"{name}: RMSE", page));

        var replay =
            await CliRun.Of("replay", _folder.File("new folder/cycles.csv"), "--alpha", "0.25", "--capacity", "32", "--json");
        Assert.Equal(run.Json.GetProperty("rmse").GetDouble(), replay.Json.GetProperty("rmse").GetDouble(), tolerance: 0.02);
    }

    [Fact]
    public async Task WithNoRsuTheNodeMeasuresTheQueueAndTheWaitAndCallsWhenItShould()
    {
        // With --live too, the command must end by itself when nobody is at a terminal.
        var json = (await CliRun.Of("demo", "--alpha", "0", "--live", "--speed", "100000", "--json", "--out", _folder.Path)
            .WaitAsync(TimeSpan.FromMinutes(5))).Json;

        double Number(string path) => path.Split('.').Aggregate(json, (item, key) => item.GetProperty(key)).GetDouble();
        Assert.Equal(Number("estimators.matching.rmse"), Number("rmse"));
        Assert.InRange(Number("rmse"), 0.1, 4);
        Assert.InRange(Number("waitRmse"), 1, 30);
        Assert.InRange(Number("minutesOverLimitWithCall") / Number("minutesOverLimit"), 0.9, 1);
        Assert.InRange(Number("callMinutes.fallback"), 0, 30);
        string page = File.ReadAllText(_folder.File("report.html"));
        Assert.All(
            ["no roadside unit", "aria-label=\"The wait", "aria-label=\"When the output called"],
            text => Assert.Contains(text, page));
    }

    [Fact]
    public async Task TheFirstThingSaidIsHowWellTheQueueAndTheWaitWereMeasured()
    {
        var demo = new DemoRun(0.1, seed: 1);
        using var output = new StringWriter();

        new DemoReport(demo, await (demo.Playback with { Cycles = 20 }).RunAsync()).Print(output, "report.html");

        Assert.Matches(
            @"^The node measured the queue with a typical error of \d+\.\d vehicles by matching,\s+and of \d+\.\d by robust",
            output.ToString());
    }

    [Fact]
    public async Task TheSeedAloneDecidesTheResultWhateverThePace()
    {
        string first = await PlayAsync(1, speed: null);

        Assert.Equal(first, await PlayAsync(1, speed: 1500));
        Assert.NotEqual(first, await PlayAsync(2, speed: null));
    }

    [Fact]
    public async Task AWatcherThatSubscribesBeforePlayHearsEveryCycle()
    {
        int heard = 0;
        BrokerClient? watcher = null;
        var playback = new DemoRun(DemoRun.DefaultAlpha, 1).Playback with
        {
            Cycles = 5,
            BeforePlay = broker =>
            {
                watcher = new BrokerClient(broker)
                {
                    Subscriptions = ["ramp/+/queue"],
                    OnMessage = _ => Interlocked.Increment(ref heard),
                };
                return watcher.ConnectAsync();
            },
            AfterPlay = () => Wait.UntilAsync(() => heard >= 5),
        };

        await playback.RunAsync();
        await watcher!.DisposeAsync();

        Assert.Equal(5, heard);
    }

    [Fact]
    public async Task BadArgumentsAreRefusedBeforeAnythingIsPlayed()
    {
        (await CliRun.Of("demo", "--stay")).AssertRefused("go with --live");
        (await CliRun.Of("demo", "--alpha", "25")).AssertRefused("--alpha", "to 1");
        (await CliRun.Of("demo", "--out", _folder.Write("taken", "mine"))).AssertRefused("--out must name a folder");
        Assert.Equal("mine", File.ReadAllText(_folder.File("taken")));
    }

    private async Task<string> PlayAsync(int seed, double? speed)
    {
        var demo = new DemoRun(DemoRun.DefaultAlpha, seed);
        IReadOnlyList<PlayedCycle> cycles = await (demo.Playback with { Cycles = 40, Speed = speed }).RunAsync();
        new DemoReport(demo, cycles).Save(_folder.Path);
        return File.ReadAllText(_folder.File("cycles.csv"));
    }
}
