using RampNode.Tests.Provisioning;
using RampNode.Traffic.Logs;
using RampNode.Traffic.Replay;

namespace RampNode.Tests.Logs;

/// <summary>Each lane's occupancy, and the bypass lane, on their way to the estimator.</summary>
public sealed class LaneLayoutTests : ReplayBench
{
    private const string Widening = """
        time,entry_vol_1,entry_occ_1,bar_vol_1,bar_vol_2,bar_vol_3,true_queue,true_wait
        07:00:30,6,0.1,3,0,1,2,10
        07:01:00,5,0.1,4,0,1,2,12
        """;

    [Theory]
    [InlineData("a1,a2", "b1,b2", "c", "time,a1,a2,b1,b2,c,a2_occ,a1_occ,b1_occ,b2_occ\n07:00:30,1,1,1,1,1,20,10,30,40")]
    [InlineData("", "", "", "time,in,mid,out,in1,in2,in3,mid1,mid2,entry_occupancy1,entry_occupancy2,entry_occupancy3,mid1_occ,"
        + "mid2_occ\n07:00:30,2,2,1,1,1,,1,1,0.1,0.2,,0.3,0.4")]
    [InlineData("2,1", "3,4", "5", "time,detector,volume,occupancy\n07:00,1,1,20\n07:00,2,1,10\n07:00,3,1,30\n07:00,4,1,40\n"
        + "07:00,5,1,5")]
    [InlineData("499001", "499002", "499003", "03/17/2026 07:00:00,499001,1,.1,,1,.2,\n03/17/2026 07:00:00,499002,1,.3,,1,.4,\n"
        + "03/17/2026 07:00:00,499003,1,.1,,,,\n")]
    [InlineData("1,2", "3,4", "5", "time,code,channel\n07:00:01,82,1\n07:00:01,82,2\n07:00:01,82,3\n07:00:01,82,4\n"
        + "07:00:04,81,1\n07:00:07,81,2\n07:00:10,81,3\n07:00:13,81,4\n07:00:14,82,5")]
    public void EveryFormatGivesEachLanesOccupancy(string entry, string mid, string stopBar, string text)
    {
        static string[] Names(string list) => list.Split(',', StringSplitOptions.RemoveEmptyEntries);
        var options = new LogOptions { EntryNames = Names(entry), MidNames = Names(mid), StopBarNames = Names(stopBar) };

        var input = Assert.Single(LogText.Read(text, options).Rows).Input;

        Assert.Equal([0.1f, 0.2f], input.EntryLaneOccupancies);
        Assert.Equal([0.3f, 0.4f], input.MidLaneOccupancies);
        Assert.Equal(0.35f, input.MidOccupancy, 1e-6);
    }

    [Fact]
    public void LanesHaveNoOccupanciesUnlessAllHaveOne()
    {
        var options = new LogOptions { EntryNames = ["a1", "a2"], StopBarNames = ["c"] };

        var input = LogText.Read("time,a1,a2,c,a2_occ\n07:00:30,1,1,1,20", options).Rows[0].Input;

        Assert.Empty(input.EntryLaneOccupancies);
        Assert.Equal(0.2f, input.EntryOccupancy);
    }

    [Fact]
    public void TheBypassKeepsItsLaneWhenAnEmptyColumnIsLeftOut()
    {
        var names = new LogOptions { EntryNames = ["entry_vol_1"], StopBarNames = ["bar_vol_1", "bar_vol_2", "bar_vol_3"] };
        using var log = RampLog.Open([Write("log.csv", Widening)], names);

        var result = LogReplay.Run(log, new ReplayOptions { Capacity = 40, BypassLane = 3 });

        Assert.Equal(1, log.Rows().First().Input.StopBarLanes[result.Layout.BypassLane - 1]);
        Assert.NotNull(result.Matching!.WaitRmse);
    }

    [Theory]
    [InlineData("bar_vol_1,bar_vol_3", true)]
    [InlineData("bar_vol_1", false)]
    public async Task ASiteFileGivesTheBypass(string stopBar, bool isUsed)
    {
        using var bench = new Workbench();
        await bench.InitAsync("--alpha", "0", "--stop-bar", "33,35", "--bypass", "2");

        var run = await CliRun.Of(
            "replay", Write("log.csv", Widening), "--entry", "entry_vol_1", "--stop-bar", stopBar, "--site", bench.SitePath);

        Assert.Equal((isUsed, !isUsed), (run.Out.Contains("a bypass lane"), run.Error.Contains("bypass lane has no effect")));
    }

    [Fact]
    public async Task ABypassBeyondTheLanesIsRefused() =>
        (await Replay("--entry entry_vol_1 --stop-bar bar_vol_1,bar_vol_3 --bypass 3", Write("log.csv", Widening)))
            .AssertRefused("lane 3", "from 1 to 2");

    [Fact]
    public async Task ABypassWithNoLanesHasNoEffect() => Assert.Contains(
        Texts(await Replay("--bypass 2", Sample("three-stations-a00.csv")), "warnings"),
        warning => warning.StartsWith("--bypass has no effect", StringComparison.Ordinal));
}
