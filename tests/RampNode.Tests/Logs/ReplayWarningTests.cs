namespace RampNode.Tests.Logs;

/// <summary>What replay does about logs that would give a wrong queue.</summary>
public sealed class ReplayWarningTests : ReplayBench
{
    private const string RecordHeader = "time,run,seq,in,out,alpha,capacity,robust_l1,robust_l2,tuned_l1,tuned_l2,balance,"
        + "robust_all,robust_cv,tuned_all,tuned_cv,version\n";

    [Theory]
    [InlineData("robust")]
    [InlineData("all")]
    public async Task AGrossImbalanceGetsTheWarningOfCalibrateOnce(string estimator)
    {
        string expected = Texts(await CliRun.Of("calibrate", Sample("gross-imbalance.csv"), "--json"), "warnings")[0];

        var run = await Replay($"--estimator {estimator}", Sample("gross-imbalance.csv"));

        Assert.StartsWith("Gross imbalance: 379 vehicles in and 237 out", expected);
        Assert.Single(Texts(run, "warnings"), expected);
    }

    [Theory]
    [InlineData(11, 10, "the capacity of 40 vehicles, in 61 of 100 cycles")]
    [InlineData(10, 11, "limit of zero in 100 of 100 cycles")]
    [InlineData(10, 10, null)]
    public async Task AnEstimatePinnedAtALimitGetsAWarning(int entered, int left, string? warning)
    {
        var rows = Enumerable.Range(1, 100).Select(cycle => $"{cycle * 30},{entered},{left}\n");

        var run = await Replay("--estimator robust", Write("log.csv", $"time,in,out\n{string.Concat(rows)}"));

        Assert.Equal(warning is null ? 0 : 1, Texts(run, "warnings").Length);
        Assert.Contains(warning ?? "", run.Error);
    }

    [Fact]
    public async Task YesterdaysQueueDoesNotStartToday()
    {
        var run = await Replay("--estimator all --balance 1", Sample("next-day.csv"));

        foreach (string estimator in (string[])["robust", "tuned", "ratio", "occupancy", "counting", "vigos"])
        {
            Assert.Equal([30, 0], Numbers(estimator)[4..6]);
        }

        Assert.Equal(1, Number(run, "freshStarts"));
    }

    [Fact]
    public async Task MatchingForgetsYesterdaysQueueToo()
    {
        await Replay("--estimator matching", Sample("next-day.csv"));

        var matching = new RampNode.Core.Estimation.MatchingEstimator(0, 40, 1);
        foreach (var (i, row) in Traces.Rows(Sample("next-day.csv")).Index())
        {
            if (i == 5)
            {
                matching.ForgetQueue();
            }

            matching.Update(row.Input);
            Assert.Equal(matching.Queue, Numbers("queue")[i], 1e-3);
        }
    }

    [Theory]
    [InlineData(14, false, 10)]
    [InlineData(15, false, 0)]
    [InlineData(14, true, 10)]
    [InlineData(15, true, 0)]
    public async Task FifteenMinutesWithNoRowsOrWithEmptyOnesIsALongGap(int minutes, bool hasRows, int queue)
    {
        var empty = Enumerable.Range(3, hasRows ? minutes : 0).Select(minute => $"13:{minute:00}:00,,\n");
        string log = $"time,in,out\n13:00:00,0,0\n13:01:00,5,0\n13:02:00,5,0\n{string.Concat(empty)}13:{minutes + 3}:00,1,1\n";

        await Replay("--estimator robust", Write("log.csv", log));

        Assert.Equal(queue, Numbers("queue")[^1]);
    }

    [Fact]
    public async Task ARecordKeepsItsNodesQueueThroughALongGap()
    {
        await Replay(
            "", Write("r.csv", RecordHeader + Row("2026-03-10T13:00:00Z", 1, "2,0", 0) + Row("2026-03-10T13:00:30Z", 2, "2,0", 2)
            + Row("2026-03-11T13:00:00Z", 2881, "2,0", 17)));

        Assert.Equal([2, 4, 19], Numbers("queue"));
    }

    [Theory]
    [InlineData("9999-12-31T23:59:59Z", "2,0", 3, "the time cannot be right")]
    [InlineData("2026-03-10T13:00:30Z", "60000,59998", 3, "more than a ramp can carry")]
    [InlineData("2026-03-10T13:00:30Z", "two,0", 2, "the row cannot be read")]
    [InlineData("2026-03-10T13:00:30Z", "2,0,0,0", 2, "the row cannot be read")]
    public async Task OneWildRowOfARecordDoesNotCostTheFile(string time, string counts, int cycles, string warning)
    {
        string rows =
            Row("2026-03-10T13:00:00Z", 1, "2,0", 0) + Row(time, 2, counts, 2) + Row("2026-03-10T13:01:00Z", 3, "2,0", 4);

        var run = await Replay("", Write("r.csv", RecordHeader + rows));

        Assert.Equal((cycles, 6), (Number(run, "cycles"), Numbers("queue")[^1]));
        Assert.Contains("r.csv, line 3: ", run.Error);
        Assert.Contains(warning, run.Error);
    }

    private static string Row(string time, int sequence, string counts, int queueBefore) =>
        $"{time},7,{sequence},{counts},0.25,40,4,1,0.3,0.07,1,{queueBefore},0,{queueBefore},0,1\n";
}
