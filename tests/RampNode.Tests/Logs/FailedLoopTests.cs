using System.Collections.Concurrent;
using RampNode.Core.Estimation;
using RampNode.Core.Messages;
using RampNode.Messaging;
using RampNode.Tests.Provisioning;
using RampNode.Traffic.Logs;
using RampNode.Traffic.Replay;
using static System.FormattableString;

namespace RampNode.Tests.Logs;

/// <summary>A log's loops are judged as a node judges its own.</summary>
public sealed class FailedLoopTests : ReplayBench
{
    private static readonly DateTime Start = new(2026, 3, 17, 7, 0, 0);

    [Theory]
    [InlineData("pems-stuck-on.txt", "499001", "499002", 24, "499002:2 at the stop bar was locked on", "07:34:38 to 07:46:38")]
    [InlineData("events-locked-on.csv", "3", "7", 16, "channel 7 at the stop bar was locked on", "07:19:30 to 07:27:30")]
    [InlineData("events-chatter.csv", "3", "7", 11, "channel 3 at the entrance was found to chatter", "07:15:30 to 07:21:00")]
    public async Task AFaultyLaneFailsItsCyclesAndIsNamedWithItsTimes(
        string name, string entry, string stopBar, int cycles, string fault, string times)
    {
        var run = await Replay($"--entry {entry} --stop-bar {stopBar} --capacity 90", Case(name));

        Assert.Equal(cycles, Number(run, "cyclesWithFailedLoop"));
        AssertWarned(run, fault, $"from 2026-03-17 {times}");
        AssertWarned(await CliRun.Of("calibrate", Case(name), "--entry", entry, "--stop-bar", stopBar, "--json"), fault);
    }

    [Fact]
    public void AProgramThatGivesNoRulesGetsTheRowsAsTheyStand()
    {
        using var log = RampLog.Open([Case("events-chatter.csv")], new LogOptions { Entry = [3], StopBar = [7] });

        Assert.DoesNotContain(log.Rows(), row => row.Input.LoopFailed);
    }

    [Theory]
    [InlineData("time,in,out,stop_bar_occupancy", "", "5,5,0.1", "5,0,1", "a loop at the stop bar was locked on in 20 cycles")]
    [InlineData("time,in,out", "--lanes 1", "5,5", "40,5", "a loop at the entrance was found to chatter in 28 cycles")]
    [InlineData("time,in,out", "", "5,5", "5,0", "a loop at the stop bar was silent in 4 cycles")]
    [InlineData("time,in,out,in1,in2", "", "5,5,2,3", "42,5,2,40", "lane 2 at the entrance was found to chatter")]
    [InlineData("time,a,b,c,b_occ,a_occ", "--entry a,b --stop-bar c", "2,3,5,4,4", "2,0,5,100,4", "b at the entrance was locked")]
    public async Task ACycleLogIsJudgedToo(string header, string flags, string sound, string faulty, string warning)
    {
        string log = WriteRows(header, 60, i => $"{30 * (i + 1)},{(i is >= 10 and < 30 ? faulty : sound)}");

        AssertWarned(await Replay(flags, log), warning);
    }

    [Fact]
    public async Task AFaultyMidStationSpoilsNeitherEnd()
    {
        var run = await Replay("", WriteRows("time,in,mid,out,mid_occupancy", 20, i => $"{30 * (i + 1)},2,0,2,1"));

        Assert.Equal(0, Number(run, "cyclesWithFailedLoop"));
        Assert.Equal(11, Numbers("mid_occupancy").Count(double.IsNaN));
        AssertWarned(run, "at mid-ramp was locked on in 11 cycles");
    }

    [Fact]
    public async Task ALaneThatTheRampLacksIsNeverSilent()
    {
        string log = WriteRows("time,detector,volume", 600, i => $"{300 * (i / 3)},{i % 3},{(i % 3 == 1 ? 0 : 23)}");

        var run = await Replay("--entry 0,1 --stop-bar 2", log);

        Assert.Equal(0, Number(run, "cyclesWithFailedLoop"));
        AssertWarned(run, "detector 1: no vehicles throughout");
    }

    [Fact]
    public async Task AnEventLogHasTheSameFaultsAsUnderNode()
    {
        // One after another: a lane locks on, a lane chatters, the stop bar falls silent, and then every loop does.
        var calls = Enumerable.Range(0, 2160).Where(vehicle => vehicle is < 1200 or > 2100).SelectMany(vehicle =>
            ((double At, double For, int Channel)[])[((5 * vehicle) + 1, 0.5, 1 + (vehicle % 2)), ((5 * vehicle) + 3, 0.5, 3)])
            .Where(call => call is not ({ At: > 600 and < 1100, Channel: 2 } or { At: > 3000 and < 4000, Channel: 3 }))
            .Where(call => call is not { At: > 1800 and < 1900, Channel: 1 })
            .Concat(Enumerable.Range(0, 190).Select(call => (At: 1801 + (0.5 * call), For: 0.2, Channel: 1)))
            .Append((At: 610, For: 470, Channel: 2))
            .Concat(Enumerable.Range(0, 180).Select(minute => (At: 60.0 * minute, For: 1.0, Channel: 9)));
        var rows = from call in calls
                   from edge in new[] { (call.At, Code: 82), (At: call.At + call.For, Code: 81) }
                   orderby edge.At
                   select Invariant($"{Start.AddSeconds(edge.At):yyyy-MM-dd HH:mm:ss.f},{edge.Code},{call.Channel}");
        string log = Write("events.csv", string.Join('\n', ["time,code,channel", .. rows]));
        using var bench = new Workbench();
        await using var broker = await EmbeddedBroker.StartAsync();
        await bench.InitAsync("--broker", $"{broker.Settings}", "--alpha", "0", "--entry", "32,34", "--capacity", "30");
        var reports = new ConcurrentQueue<QueueMessage>();
        await using var watcher = new BrokerClient(broker.Settings)
        {
            Subscriptions = [Topics.Queue(Workbench.Name)],
            OnMessage = message => reports.Enqueue(QueueMessage.Parse(message.Payload, out _)!),
        };
        await watcher.ConnectAsync();
        string[] same = ["--site", bench.SitePath, "--entry", "1,2", "--stop-bar", "3", "--json"];

        var node = await CliRun.With(["node", "--log", log, "--speed", "100000", .. same], new(bench.Environment));
        var replay = await CliRun.Of(["replay", log, "--out", Output, .. same]);

        await Wait.UntilAsync(() => reports.Count == Number(node, "cycles"));
        Assert.Equal(
            reports.Take(360).Select(report => report.Flags.HasFlag(Quality.LoopsIgnored) ? "1" : "0"), Column("loop_failed"));
        AssertWarned(replay, "channel 2 at the entrance was locked on");
        AssertWarned(replay, "channel 1 at the entrance was found to chatter");
        AssertWarned(replay, "channel 3 at the stop bar was silent");
        AssertWarned(replay, "channel 1 at the entrance was silent");
    }

    [Fact]
    public async Task ARecordsFailedCyclesAreNamedWithTheirTimes()
    {
        string log = WriteRows(
            "time,run,seq,in,out,loop_failed,failed_station,version",
            9,
            i => $"{Start.AddSeconds(30 * i):s},1,{i},5,5,{(i is 4 or 5 ? "1,stop_bar" : "0,")},2");

        AssertWarned(await Replay("", log), "a loop at the stop bar in 2 cycles, from 2026-03-17 07:01:30 to 07:02:30");
    }

    [Fact]
    public async Task AnErrorColumnFailsItsRows()
    {
        var run = await Replay("--entry 901 --stop-bar 902 --capacity 60", Case("error-flag.csv"));

        Assert.Equal(8, Number(run, "cyclesWithFailedLoop"));
        Assert.Contains("line 129: the column 'error' marks a fault", Assert.Single(Texts(run, "warnings")));
    }

    [Theory]
    [InlineData("Status", "OK", "Hard Failed", "", 2, "marks a fault")]
    [InlineData("valid", "TRUE", "FALSE", "", 2, "marks a fault")]
    [InlineData("error", "no error", "stuck on", "", 2, "marks a fault")]
    [InlineData("status", "2", "5", "--bad-status 4,5", 2, "marks a fault")]
    [InlineData("status", "2", "5", "", 0, "such as '5', and those rows were used")]
    [InlineData("error", "0.4", "1", "", 0, null)]
    [InlineData("status", "2", "2", "", 0, null)]
    public async Task AStatusIsHonouredWhereItsMeaningIsPlain(
        string heading, string good, string bad, string flags, int failed, string? warning)
    {
        string Mark(int row) => row is 4 or 6 ? bad : good;
        foreach (var (header, names, row) in ((string, string, Func<int, FormattableString>)[])
        [
            ($"time,in,out,{heading}", "", i => $"{30 * i},5,5,{Mark(i)}"),
            ($"time,a_1,b_1,a_{heading}_1", "--entry a_1 --stop-bar b_1", i => $"{30 * i},5,5,{Mark(i)}"),
            ($"time,detector,volume,{heading}", "--entry 0 --stop-bar 1", i => $"{30 * (i / 2)},{i % 2},5,{Mark(i)}"),
        ])
        {
            var run = await Replay($"{names} {flags}", WriteRows(header, 10, row));

            Assert.Equal(failed, Number(run, "cyclesWithFailedLoop"));
            Assert.Equal(warning is not null, run.Error.Contains(warning ?? "marks a fault"));
        }
    }

    [Fact]
    public void ASourceThatMatchingLongDoubtedIsNamedWithItsTimes()
    {
        var watch = new DoubtWatch();
        for (int cycle = 1; cycle <= 100; cycle++)
        {
            var doubts = (cycle is > 20 and <= 60 ? Doubts.MidOccupancy : 0) | (cycle is > 50 and <= 55 ? Doubts.Cvs : 0);
            watch.Add(new CycleRow(Start.AddSeconds(30 * cycle), new CycleInput { CycleMs = 30_000 }), doubts);
        }

        string warning = Assert.Single(watch.Warnings);
        Assert.Contains("the mid-ramp occupancy", warning);
        Assert.Contains("in 40 cycles, from 2026-03-17 07:10:00 to 07:30:00", warning);
    }
}
