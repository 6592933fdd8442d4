using RampNode.Core.Messages;
using RampNode.Core.Output;
using RampNode.Tests.Monitor;

namespace RampNode.Tests.Reports;

/// <summary>The figures of <c>report</c>, and the time that they cover.</summary>
public sealed class ReportTests : ReportRig
{
    [Fact]
    public async Task EachFigureIsWhatTheCyclesAddUpTo()
    {
        Write("main-st_2026-03-10.csv", Rows("main-st", "2026-03-10 16:00", 120, (cycle, report) =>
        {
            (float Queue, int Wait) state =
                cycle switch { < 4 => (28.8f, 400), < 10 => (28.7f, 241), < 20 => (20, 240), _ => (6, 30) };
            Set(report, state.Queue, state.Wait);
            (report.QueueHigh, report.CallReason) = (cycle < 30, CallReason.Queue);
        }));

        var ramp = Only(await Report());

        // The queues add up to 1087.4 vehicle-cycles, and 360 vehicles need 1.728 h for 240 m at 50 km/h.
        Assert.Equal(
            [360, 5, 2, 400, 241, 9.06, 7.33, 15, 1],
            Figures(
                ramp, "vehicles", "minutesOverWait", "minutesFull", "longestWaitSeconds", "p95WaitSeconds", "vehicleHours",
                "delayVehicleHours", "minutesCalling", "trustedShare"));
        Assert.Equal(
            ["main-st 2026-03-10 360 5 2 241"],
            Days("site", "date", "vehicles", "minutes_over_wait", "minutes_full", "p95_wait_seconds"));
        Assert.Equal(10, Figures(Only(await Report("--max-wait", "200")), "minutesOverWait")[0]);
    }

    [Fact]
    public async Task TheEmptyNightDoesNotLowerThePercentile()
    {
        Write("a.csv", Rows("a", "2026-03-10", 500, (cycle, report) =>
            (report.Wait, report.Lanes[1].Count) = cycle < 10 ? (300, 5) : (0, 0)));

        Assert.Equal(300, Figures(Only(await Report()), "p95WaitSeconds")[0]);
    }

    [Fact]
    public async Task TheWorstComesFirstAndARampWithNoTrustedDataIsNotCalledGood()
    {
        Write("calm.csv", Rows("calm", "2026-03-10", 20));
        Write("blind.csv", Rows("blind", "2026-03-10", 20, (_, report) => SampleCorridor.Distrust(report)));
        Write("full.csv", Rows("full", "2026-03-10", 20, (cycle, report) => Set(report, cycle < 4 ? 32 : 0, 0)));
        Write("slow.csv", Rows("slow", "2026-03-10", 20, (cycle, report) => Set(report, 5, cycle < 8 ? 600 : 0)));
        Write("gone.csv", Rows("gone", "2026-03-01", 20));

        var run = await Report("--from", "2026-03-10", "--hours", "0-0:15");

        var ramps = run.Json.GetProperty("ramps").EnumerateArray().ToList();
        Assert.Equal(["slow", "full", "calm", "blind", "gone"], ramps.Select(ramp => ramp.GetProperty("site").GetString()));
        Assert.All(ramps[3..], ramp => Assert.Equal(
            [double.NaN, double.NaN, double.NaN, 0],
            Figures(ramp, "vehicles", "minutesFull", "minutesOverWait", "trustedShare")));
        Assert.Contains("The worst was slow, for 4 min in all. blind and gone cannot be judged.", Page());
    }

    [Fact]
    public async Task MissingAndUntrustedTimeIsShownAndNeverCountsAsAnEmptyRamp()
    {
        Write("a_2026-03-09.csv", Rows("a", "2026-03-09 16:00", 120, (cycle, report) =>
        {
            Set(report, cycle < 30 ? 32 : 10, cycle < 30 ? 900 : 60);
            report.Flags = cycle < 30 ? Quality.Untrusted : Quality.None;
        }));
        Write("a_2026-03-11.csv", Rows("a", "2026-03-11 16:00", 30), Rows("a", "2026-03-11 16:30", 60));

        var run = await Report("--hours", "16-17");

        Assert.Equal(
            ["2026-03-09 360 0 60 0.75 15 0", "2026-03-10    0 0 60", "2026-03-11 270 0 95 0.75 0 15"],
            Days("date", "vehicles", "minutes_full", "longest_wait_seconds", "trusted_share",
                "minutes_untrusted", "minutes_missing"));
        Assert.Equal(["untrusted 03-09T16:00 15", "outage 03-10T16:00 60", "outage 03-11T16:15 15"], Events(Only(run)));
        Assert.Contains("a: Less than 80% of the time has trusted data", run.Error);
        Assert.Contains("75 min missing\n15 min untrusted", Page());
        Assert.Contains("</i><i class=\"hx\"></i><i", Page());
    }

    [Fact]
    public async Task FaultsRestartsAndChangesOfConfigAreListed()
    {
        Write(
            "a.csv",
            Rows("a", "2026-03-10 08:00", 60, (cycle, report) =>
            {
                if (cycle is (>= 10 and < 14) or (>= 18 and < 20))
                {
                    SampleCorridor.Distrust(report);
                }
            }),
            Rows("a", "2026-03-10 08:33", 54, (cycle, report) =>
            {
                (report.Run, report.Seq, report.Checksum) = (8, cycle + 1, cycle < 14 ? report.Checksum : "feedbeef");
                (report.Tuning.Capacity, report.Robust) = (cycle < 14 ? 32 : 40, cycle is >= 12 and < 16 ? 30 : 10);
            }));

        var ramp = Only(await Report());

        Assert.Equal(
            ["detectorFault 03-10T08:05 5", "outage 03-10T08:30 3", "restart 03-10T08:33 0", "configChange 03-10T08:40 0"],
            Events(ramp));
        Assert.Contains("The capacity went from 32 to 40.", Page());

        // A failed stop bar's count is left out, and 30 vehicles fill the ramp only while it holds 32.
        Assert.Equal([3 * 108, 1, 3], Figures(ramp, "vehicles", "minutesFull", "minutesFallback"));
    }

    [Theory]
    [InlineData("America/Denver", "2026-03-08 07:00", 23)]
    [InlineData("America/Denver", "2026-11-01 06:00", 25)]
    [InlineData("Australia/Lord_Howe", "2026-04-04 13:00", 24.5)]
    [InlineData("Asia/Kathmandu", "2026-03-09 18:15", 24)]
    [InlineData("America/Santiago", "2026-09-06 04:00", 23)]
    public async Task ADayRunsFromMidnightToMidnightInItsZone(string zone, string midnight, double hours)
    {
        Write("a.csv", Rows("a", midnight, (int)(120 * hours) + 10));

        var run = await Report("--time-zone", zone);

        Assert.Equal(
            [FormattableString.Invariant($"{360 * hours} {60 * hours} 0"), "30 5 0"],
            Days("vehicles", "minutes_trusted", "minutes_missing"));
        Assert.Empty(Events(Only(run)));
    }

    [Theory]
    [InlineData(150, "--hours", "6:30-7:15,23-0:45", "--days", "tue")]
    [InlineData(2 * 1440, "--days", "weekends")]
    [InlineData(4 * 1440, "--days", "Friday-mon")]
    [InlineData(5 * 240, "--days", "weekdays", "--hours", "6-7 15-18")]
    [InlineData(2 * 1440, "--from", "2026-03-10", "--to", "2026-03-11")]
    public async Task TheFlagsChooseTheTime(int minutes, params string[] flags)
    {
        var rows = Enumerable.Range(1, 7 * 96).Select(slot => $"{new DateTime(2026, 3, 9).AddMinutes(15 * slot):s},1,15\n");
        Folder.Write("records/a.csv", $"time,queue,out\n{string.Concat(rows)}");

        var ramp = Only(await Report(flags));

        Assert.Equal([minutes, 1], Figures(ramp, "vehicles", "trustedShare"));
    }

    [Fact]
    public async Task ANodeThatFellSilentIsMissingUntilTheEnd()
    {
        Write("a.csv", Rows("a", "2026-03-10 23:00", 60));

        var ramp = Only(await Report("--to", "2026-03-11"));

        Assert.Equal(["outage 03-10T23:30 1470"], Events(ramp));
        Assert.Equal(["2026-03-10 30", "2026-03-11 1440"], Days("date", "minutes_missing"));
        await Report("--to", "2026-03-11", "--hours", "23-24");
        Assert.Contains("90 min<small>of the chosen time", Page());
    }

    [Fact]
    public async Task AHeadlineThatMatchingDisputesIsSaidToBeSo()
    {
        Write("a.csv", Rows("a", "2026-03-10", 20, (_, report) => report.Robust = 30));

        Assert.Contains("a: The headline queue was often far outside the band of matching", (await Report()).Error);
    }

    [Theory]
    [InlineData("no time zone 'Mars/Olympus'", "--time-zone", "Mars/Olympus")]
    [InlineData("must be a date", "--from", "3/10/2026")]
    [InlineData("later than --to", "--from", "2026-03-11", "--to", "2026-03-10")]
    [InlineData("on the quarter hour", "--hours", "6:10-9")]
    [InlineData("on the quarter hour", "--hours", "7")]
    [InlineData("on the quarter hour", "--hours", "7-25")]
    [InlineData("not 't'", "--days", "t")]
    [InlineData("run from 2026-03-10 00:00 to 2026-03-10 00:10 in UTC", "--days", "sat")]
    [InlineData("--compare needs days before 2026-03-10", "--compare", "2026-03-10")]
    [InlineData("Did you mean '--compare'", "--compar", "2026-03-10")]
    [InlineData("only JSON", "--csv", "-")]
    public async Task AMistakeIsNamedAndNothingIsWritten(string words, params string[] flags)
    {
        Write("a.csv", Rows("a", "2026-03-10", 20));

        (await Report(flags)).AssertRefused(words);
        Assert.Empty(Directory.GetFiles(Folder.Path));
    }
}
