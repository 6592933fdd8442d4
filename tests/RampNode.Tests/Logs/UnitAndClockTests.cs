using System.Text;
using RampNode.Tests.Files;
using RampNode.Traffic.Logs;

namespace RampNode.Tests.Logs;

/// <summary>Units and clocks are held against what is possible.</summary>
public sealed class UnitAndClockTests : ReplayBench
{
    [Theory]
    [InlineData("events-tenths.csv")]
    [InlineData("events-tenths-no-header.csv")]
    public async Task EventsInTenthsOfASecondAreRead(string name)
    {
        var run = await Replay("--entry 3 --stop-bar 7", Case(name));

        Assert.Equal(((135, 135), 25, "2026-03-17T07:00:30Z"), (Totals(run), Number(run, "cycles"), Column("time")[0]));
    }

    [Theory]
    [InlineData("1773730800")]
    [InlineData("17737308000")]
    [InlineData("177373080000")]
    [InlineData("1773730800000")]
    [InlineData("1773730800000000")]
    [InlineData("1773730800000000000")]
    [InlineData("1,773,730,800")]
    [InlineData("202603170700")]
    public void AUnixTimeIsReadInAnyUnit(string time) =>
        Assert.Equal(new DateTime(2026, 3, 17, 7, 0, 0), LogText.Read(LogText.At(time)).Rows[0].Time);

    [Theory]
    [InlineData("time (ms)", 30_000)]
    [InlineData("Timestamp_tenths", 300)]
    public void AHeadingGivesTheUnitOfElapsedTimes(string heading, int step) =>
        Assert.Equal(["00:00:30", "00:01:00"], LogText.Read($"{heading},in,out\n{step},1,1\n{2 * step},1,1\n").Clock);

    [Theory]
    [InlineData("no later than the year 2100", "2532-01-27 22:00:00")]
    [InlineData("no later than the year 2100", "5000000000")]
    [InlineData("add (ms) to their heading", "30000", "60000", "90000")]
    public void ATimeThatCannotBeIsRefused(string message, params string[] times) =>
        LogText.AssertRefused(LogText.At(times), message);

    [Fact]
    public async Task AClockThatWasNeverSetGetsAWarning() =>
        AssertWarned(await Replay("", Write("log.csv", LogText.At("1970-01-01 00:01", "1970-01-01 00:02"))), "dated 1970");

    [Fact]
    public async Task AnOutageInSeptemberIsNoChangeOfTheClock()
    {
        var run = await Replay("--entry 499001 --stop-bar 499002", Case("pems-september-outage.txt"));

        Assert.Equal((1, 247, 0), (Number(run, "gaps"), Number(run, "missingCycles"), Number(run, "clockChanges")));
    }

    [Theory]
    [InlineData("09/27/2026", "03:00:00", 0, 1)]
    [InlineData("09/27/2026", "03:40:00", 0, 0)]
    [InlineData("03/08/2026", "03:00:00", 1, 1)]
    public void OnlyAStepOfAnHourOnTheRightDayChangesTheClock(string day, string after, int inPems, int inAnyLog)
    {
        string[] times = [$"{day} 01:58:30", $"{day} 01:59:00", $"{day} 01:59:30", $"{day} {after}"];
        string pems = string.Concat(times.Select(time => $"{time},499001,3,.04,,\n{time},499002,3,.04,,\n"));

        Assert.Equal(inPems, LogText.Read(pems, new LogOptions { Entry = [499001], StopBar = [499002] }).Defects.ClockChanges);
        Assert.Equal(inAnyLog, LogText.Read(LogText.At(times)).Defects.ClockChanges);
    }

    [Fact]
    public async Task FlowsAtAQuietDetectorAreKnownByTheirSteps()
    {
        var run = await Replay("--entry 901 --stop-bar 902", Case("flow-per-hour.csv"));
        var asCounts = await Replay("--entry 901 --stop-bar 902 --volumes counts", Case("flow-per-hour.csv"));

        Assert.Equal(((247, 247), (4940, 4940)), (Totals(run), Totals(asCounts)));
        AssertWarned(run, "multiples of 20", "read as flows");
    }

    [Fact]
    public async Task FlowsInACycleLogsOwnColumnsGetAWarning()
    {
        string log = WriteRows("time,in,out", 30, i => $"{180 * i},{20 * (1 + (i % 5))},60");

        AssertWarned(await Replay("", log), "multiple of 20", "--volumes flows");
        Assert.Empty(Texts(await Replay("--volumes flows", log), "warnings"));
    }

    [Fact]
    public async Task CountsThatAreCalledFlowsGetAWarning() =>
        AssertWarned(await Replay("--volumes flows", Sample("three-stations-a00.csv")), "If the volumes are counts");

    [Theory]
    [InlineData("entry_occupancy,stop_bar_occupancy", 0.0007, "", "too small for the counts")]
    [InlineData("entry_occupancy (%),stop_bar_occupancy (%)", 0.07, "", "too small for the counts")]
    [InlineData("entry_occupancy (%),stop_bar_occupancy (%)", 0.07, "--occupancy fraction", null)]
    [InlineData("entry_occupancy (%),stop_bar_occupancy (%)", 70, "", "too large for the counts")]
    [InlineData("entry_occupancy,stop_bar_occupancy", 70, "--occupancy permille", null)]
    [InlineData("entry_occupancy,stop_bar_occupancy", 126, "--occupancy scans", null)]
    public async Task AnOccupancyOnTheWrongScaleGetsAWarningThatAFlagSettles(
        string headings, double value, string flags, string? warning)
    {
        string log = WriteRows($"time,in,out,{headings}", 40, i => $"{30 * i},4,4,{value},{value}");

        var run = await Replay($"{flags} --estimator counting", log);

        Assert.Equal(warning is null ? 0 : 1, Texts(run, "warnings").Length);
        Assert.Contains(warning ?? "", run.Error);
        Assert.Equal(warning is null, Numbers("entry_occupancy")[0] == 0.07);
    }

    [Fact]
    public async Task ScansInAColumnForEachLaneAreKnownByTheirSize()
    {
        var run = await Replay("--entry a --stop-bar b", WriteRows("time,a,b,a_occ,b_occ", 9, i => $"{30 * i},4,4,90,180"));

        Assert.Equal((0.05, 0.1), (Numbers("entry_occupancy")[0], Numbers("stop_bar_occupancy")[0]));
        AssertWarned(run, "read as scans", "--occupancy permille");
    }

    [Theory]
    [InlineData("time,a,b,a_occ\n30,4,4,7.5%\n60,4,4,0.075\n")]
    [InlineData("time,a,b,a_occ\n30,4,4,7.5%\n60,4,4,7.5\n")]
    [InlineData("time,detector,volume,occ\n0,a,4,7.5%\n0,b,4,\n30,a,4,7.5\n30,b,4,\n")]
    public async Task ACellWithNoSignAmongPercentagesKeepsItsOwnUnit(string log)
    {
        await Replay("--entry a --stop-bar b", Write("log.csv", log));

        Assert.Equal([0.075, 0.075], Numbers("entry_occupancy"));
    }

    [Fact]
    public async Task ATextCellInAColumnFormattedAsPercentIsAShare()
    {
        File.WriteAllBytes(Folder.File("log.xlsx"), Packed.Edit(Sample("two-ramps.xlsx"), "xl/worksheets/sheet2.xml", xml => xml
            .Replace("pq_occ_1", "pq_occ_1 (%)")
            .Replace("\"G5\" s=\"2\" t=\"n\"><v>0.075</v>", "\"G5\" s=\"2\" t=\"inlineStr\"><is><t>0.085</t></is>")));

        await Replay("--entry det_eq_1,det_eq_2 --stop-bar det_pq_1 --sheet Elm", Folder.File("log.xlsx"));

        Assert.Equal([0.075, 0.085], Numbers("stop_bar_occupancy")[..2]);
    }

    [Theory]
    [InlineData("801.o30", "\0K\u0001,")]
    [InlineData("801.o30.json", "[75,300]")]
    [InlineData("801.o30.json", "[7.5,30]")]
    public async Task MnDotsOldOccupancyIsInTenthsOfAPerCent(string name, string content)
    {
        File.WriteAllBytes(Folder.File("day.zip"), Packed.Zip(
            ("801.v30", [4, 5]), ("802.v30", [4, 5]), (name, Encoding.Latin1.GetBytes(content))));

        await Replay("--entry 801 --stop-bar 802", Folder.File("day.zip"));

        Assert.Equal([0.075, 0.3], Numbers("entry_occupancy"));
    }
}
