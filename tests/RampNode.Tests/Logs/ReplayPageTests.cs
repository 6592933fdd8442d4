using System.Net;
using System.Text.RegularExpressions;
using RampNode.Traffic.Logs;
using RampNode.Traffic.Replay;

namespace RampNode.Tests.Logs;

public sealed partial class ReplayPageTests : ReplayBench
{
    [Fact]
    public async Task ItChartsTheQueueTheWaitTheFlowsAndTheBalance()
    {
        string page = await Page(Sample("three-stations-a05.csv"), "--alpha", "0.05");

        Assert.Equal(5, Figure().Count(page));
        Assert.All(
            ["matching, 95% band", "true queue", "true wait", "mid-ramp less stop bar", "No cycles are missing", "16:00"],
            text => Assert.Contains(text, page));
    }

    [Fact]
    public async Task ItListsGapsAndWarningsAndKeepsTheUsersTextAsText()
    {
        string page =
            await Page(Write("a&b.csv", File.ReadAllText(Sample("next-day.csv")).Replace("true_queue", "<b>true_queu")));

        Assert.Contains("<td>2026-03-10 22:05:00</td><td>2026-03-11 22:00:00</td>", page);
        Assert.Contains("Started afresh", page);
        Assert.Contains("a&amp;b.csv", page);
        Assert.Contains(WebUtility.HtmlEncode("'<b>true_queu' is ignored"), page);
        Assert.DoesNotContain("<b>", page);
    }

    [Fact]
    public async Task OneRowIsEnough() =>
        Assert.Contains("5 vehicles in", await Page(Write("log.csv", "time,in,out\n0,5,4\n")));

    [Fact]
    public void ALongLogIsDrawnInFewPointsThatLoseNoVehicle()
    {
        var rows = Enumerable.Range(1, 10_001).Select(cycle => $"{cycle * 30},{cycle % 3},1\n");
        using var log = RampLog.Open([Write("log.csv", $"time,in,out\n{string.Concat(rows)}")], new LogOptions());

        var result = LogReplay.Run(log, new ReplayOptions { Capacity = 40, KeepsTimeline = true });

        Assert.Equal((8, 1251), (result.Timeline!.CyclesPerPoint, result.Timeline.Points.Count));
        Assert.Equal(
            result.Totals.VehiclesIn - result.Totals.VehiclesOut, result.Timeline.Points.Sum(
                point => point.Sum(TimelineValue.Surplus)));
    }

    [Fact]
    public void ALongLogKeepsItsPeaks()
    {
        var rows = Enumerable.Range(1, 40_000).Select(cycle =>
            $"{cycle * 30},{(cycle is > 20_000 and <= 20_010 ? 9 : 3)},{(cycle is > 20_010 and <= 20_020 ? 9 : 3)}\n");
        using var log = RampLog.Open([Write("log.csv", $"time,in,out\n{string.Concat(rows)}")], new LogOptions());

        var result = LogReplay.Run(log, new ReplayOptions { Capacity = 80, KeepsTimeline = true, Estimators = ["counting"] });

        var points = result.Timeline!.Points;
        Assert.Equal((0, 60), points.Select(point => point.QueueRange(0)).Max());
        Assert.Equal(result.Matching!.MaxWait, points.Max(point => point.Range(TimelineValue.Wait).Highest));
        Assert.Equal(1080, points.Max(point => point.Range(TimelineValue.EntryFlow).Highest));
    }

    [Fact]
    public async Task ABurstOfFalseCountsIsNamedAndDoesNotStretchTheAxes()
    {
        var rows = Enumerable.Range(1, 400).Select(cycle => $"{cycle * 30},{(cycle == 200 ? 900 : 3 + (cycle % 3))},4\n");

        string page = await Page(Write("log.csv", $"time,in,out\n{string.Concat(rows)}"));

        Assert.Contains("Bursts of up to 108,000 veh/h", page);
        Assert.All(page.Split("<figure>")[3..], chart => Assert.DoesNotMatch(">([89][0-9]{2}|[0-9]{4,})</text>", chart));
    }

    [GeneratedRegex("<figure>")]
    private static partial Regex Figure();

    private async Task<string> Page(params string[] arguments)
    {
        var run = await CliRun.Of(["replay", .. arguments, "--capacity", "77", "--report", Folder.File("page.html")]);
        Assert.True(run.ExitCode == 0, run.Error);
        return File.ReadAllText(Folder.File("page.html"));
    }
}
