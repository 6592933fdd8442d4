using RampNode.Tests.Files;
using RampNode.Traffic.Logs;
using static System.FormattableString;

namespace RampNode.Tests.Logs;

/// <summary>Tables as agencies publish them open, or are refused with the right advice.</summary>
public sealed class OrdinaryTableTests : ReplayBench
{
    private static readonly LogOptions Stations = new() { Entry = [499001], StopBar = [499002] };

    [Theory]
    [InlineData("pems-extra-sample.txt", "--entry 499001 --stop-bar 499002", 233, 30)]
    [InlineData("newest-first.csv", "--entry D11Z --stop-bar D21Z", 239, 60)]
    [InlineData("date-hour-min.csv", "--entry 901 --stop-bar 902", 175, 30)]
    public async Task EveryVehicleIsRead(string name, string flags, int vehicles, int cycleSeconds)
    {
        var run = await Replay(flags, Case(name));

        Assert.Equal(((vehicles, vehicles), cycleSeconds), (Totals(run), Number(run, "cycleSeconds")));
        Assert.Equal((0, 0), (Number(run, "gaps"), Number(run, "cyclesWithFailedLoop")));
        Assert.StartsWith("2026-03-17T07:00", Column("time")[0]);
    }

    [Fact]
    public async Task OccupancyInScansIsRead()
    {
        await Replay("--entry 901 --stop-bar 902", Case("date-hour-min.csv"));

        Assert.Equal(Math.Round(104 / 1800.0, 4), Numbers("entry_occupancy")[0]);
    }

    [Theory]
    [InlineData("year,month,day,hour,minute,second", "2026,3,17,7,1,30")]
    [InlineData("Year,Month,Day,Time", "26,Mar,17,07:01:30")]
    [InlineData("date,hr,min,sec", "3/17/2026,7,1,30")]
    [InlineData("date,hour,min", "2026-03-17 00:00:00,7,1.5")]
    [InlineData("date,hour,min", "46098,7,1.5")]
    [InlineData("date,hour", "2026-03-17 07:01:30,7")]
    [InlineData("timestamp,day,hour,min", "2026-03-17 07:01:30,Tue,7,1")]
    [InlineData("day,time", "2026-03-17,07:01:30")]
    [InlineData("day,interval", "2026-03-17,25290")]
    [InlineData("Datum,Uhrzeit", "17.03.2026,07.01.30")]
    public void ATimeMayBeSpreadOverColumns(string headings, string cells) =>
        Assert.Equal(new DateTime(2026, 3, 17, 7, 1, 30), LogText.Read($"{headings},in,out\n{cells},1,1\n").Rows[0].Time);

    [Fact]
    public void ALongLogMayStandNewestFirstAndKeepsItsLineNumbers()
    {
        var start = new DateTime(2026, 3, 17);
        string[] rows = [.. Enumerable.Range(0, 9000).Select(
            i => Invariant($"{start.AddSeconds(30 * i):s},{i % 11},{(i == 8 ? "" : "3")},\"é,\""))];

        var log = LogText.Read(string.Join('\n', ["time,in,out,note", .. rows.Reverse()]));

        Assert.Equal(LogText.Read(string.Join('\n', ["time,in,out,note", .. rows])).Values, log.Values);
        Assert.Contains("line 8993: 'in' or 'out' has no value", log.Messages);
    }

    [Fact]
    public void ManyExtraSamplesDoNotShortenTheCycle()
    {
        var rows = from cycle in Enumerable.Range(0, 20)
                   from station in Enumerable.Range(499001, 2)
                   from second in cycle % 4 == 0 ? [0, 11] : new[] { 0 }
                   select Invariant($"{new DateTime(2026, 3, 17).AddSeconds((30 * cycle) + second):G},{station},2,.1,,\n");

        var log = LogText.Read(string.Concat(rows), Stations);

        Assert.Equal((30, 20, 50), (log.CycleSeconds, log.Rows.Count, log.In.Sum()));
    }

    [Theory]
    [InlineData("07:00:05,82,", "channel")]
    [InlineData("07:00:05,NA,1", "code")]
    [InlineData(",82,1", "time")]
    public void OneEmptyCellCostsAnEventLogOneRow(string row, string heading)
    {
        var log = LogText.Read(
            $"time,code,channel\n07:00:01,82,1\n{row}\n07:00:09,82,2\n", new LogOptions { Entry = [1], StopBar = [2] });

        Assert.Equal([1], log.In);
        Assert.Contains($"line 3: the row has no '{heading}', and was left out.", log.Messages);
    }

    [Fact]
    public void ABadFirstRowOfATableWithNoHeaderIsNotTakenForATitle() => Assert.Contains(
        "line 2: a row at the top could not be read",
        LogText.Read("Signal 12\nNA,82,1\n17737308030,82,1\n17737308040,82,2\n", new LogOptions { Entry = [1], StopBar = [2] })
            .Messages);

    [Fact]
    public async Task TimesThatLostTheirSecondsAreRefusedForThat()
    {
        var run = await Replay("--entry 901 --stop-bar 902", Case("seconds-cut-off.csv"));

        run.AssertRefused("no time has seconds", "use the original file");
        Assert.DoesNotContain("lane", run.Error);
    }

    [Theory]
    [InlineData("date,in,out\n2026-03-17,1,1\n2026-03-17,2,1\n", "")]
    [InlineData("date,detector,volume\n2026-03-17,1,1\n2026-03-17,1,2\n2026-03-17,2,2\n", "--entry 1 --stop-bar 2")]
    [InlineData("year,month,day,in,out\n2026,3,17,1,1\n2026,3,18,2,1\n", "")]
    public async Task DatesWithNoTimeOfDayAreRefusedForThat(string log, string flags) =>
        (await Replay(flags, Write("log.csv", log))).AssertRefused("no time of day");

    [Theory]
    [InlineData("\"499,001\"", "\"499,002\"")]
    [InlineData("499.001", "499.002")]
    [InlineData("499 001", "499 002")]
    [InlineData("4.99001E+05", "4.99002E+05")]
    public void APemsStationMayBeFormattedAsANumber(string entry, string stopBar) => Assert.Equal(
        [3], LogText.Read($"03/17/2026 07:00:00,{entry},3,.04,,\n03/17/2026 07:00:00,{stopBar},2,.04,,\n", Stations).In);

    [Fact]
    public async Task AVolumeThatMayHaveAThousandsSeparatorGetsAWarning() => AssertWarned(
        await Replay("--entry a_vph --stop-bar b_vph", Write("log.csv", "time,a_vph,b_vph\n30,\"1,200\",960\n60,960,960\n")),
        "line 2",
        "thousands separator");

    [Fact]
    public async Task AMixedDayArchiveGivesTheNamedDetectorsFormat()
    {
        var vehicles = ((string[])["801.vlog", "802.vlog"]).Select(name => (name, File.ReadAllBytes(Sample(name))));
        var counts = ((string[])["901.v30", "902.v30", "903.v30"]).Select(name => (name, new byte[] { 4, 5 }));
        string archive = Folder.File("20260310.traffic");
        File.WriteAllBytes(archive, Packed.Zip([.. vehicles, .. counts]));

        Assert.Equal((8, 6), Totals(await Replay("--entry 801 --stop-bar 802", archive)));
        Assert.Equal((9, 9), Totals(await Replay("--entry 901 --stop-bar 902", archive)));
        (await Replay("--entry 801 --stop-bar 902", archive)).AssertRefused("801.vlog", "All must be of one format");
    }
}
