using System.IO.Compression;
using System.Text.RegularExpressions;

namespace RampNode.Tests.Reports;

/// <summary>The files that <c>report</c> is given, as they lie on an engineer's disk, and those that it writes.</summary>
public sealed partial class ReportFileTests : ReportRig
{
    private static readonly string[] Sums = ["vehicles", "minutesOverWait", "minutesFull", "delayVehicleHours", "trustedShare"];

    [Fact]
    public async Task HoweverTheRowsAreSplitRepeatedAndShuffledTheFiguresStayTheSame()
    {
        List<string> RowsOf(string site) =>
            Rows(site, "2026-03-10 23:30", 120, (cycle, report) => Set(report, cycle % 33, 7 * cycle));
        string[] rows = [.. RowsOf("a"), .. RowsOf("b")];
        async Task<string> Result() => RepeatCount().Replace((await Report()).Out, "");
        Write("all.csv", rows);
        string expected = await Result();

        for (int seed = 0; seed < 5; seed++)
        {
            var random = new Random(seed);
            string[] mixed = [.. rows, .. random.GetItems(rows, 100)];
            random.Shuffle(mixed);
            Array.ForEach(Directory.GetFiles(Records), File.Delete);
            foreach (var (index, part) in mixed.Chunk(random.Next(40, 200)).Index())
            {
                Write($"{(index % 2 == 0 ? "a" : "b")}_2026-03-10_{index + 2}.csv", part);
            }

            Assert.Equal(expected, await Result());
        }

        Assert.Contains("100 repeated rows", Page());
    }

    [Fact]
    public async Task TwoRampsUnderOneNameAreNotMergedInSilence()
    {
        Write("a.csv", Rows("a", "2026-03-10", 20));
        Write("b.csv", Rows("a", "2026-03-10 00:00:10", 20, (_, report) => (report.Run, report.Robust) = (9, 3)));

        var run = await Report();

        Assert.Equal([60], Figures(Only(run), "vehicles"));
        Assert.Contains("'a': 20 rows have the time of another row but other figures", run.Error);
    }

    [Fact]
    public async Task AClockThatStepsBackLosesNoVehicle()
    {
        Write(
            "a.csv",
            Rows("a", "2026-03-10 08:00", 20, (cycle, report) => report.Seq = cycle),
            Rows("a", "2026-03-10 08:05", 20, (cycle, report) => report.Seq = 20 + cycle));

        var run = await Report();

        Assert.Equal([120, 1], Figures(Only(run), "vehicles", "trustedShare"));
        Assert.Contains("10 cycles overlap others", run.Error);
    }

    [Fact]
    public async Task RecordsOfEveryVersionAreReadTogetherAndWhatTheOldOnesLackIsUnknown()
    {
        foreach (string sample in Directory.GetFiles(Repository.File("tests/data/recordings")))
        {
            File.Copy(sample, Path.Combine(Records, Path.GetFileName(sample)));
        }

        Write("r1_2026-12-20.csv", Rows("r1", "2026-12-20 13:00", 10, (_, report) => report.Wait = 300));
        int Counted(string name) => File.ReadLines(Path.Combine(Records, name)).Skip(1).Select(line => line.Split(','))
            .Where(cells => cells[16] == "0").Sum(cells => int.Parse(cells[5], provider: null));

        var run = await Report();

        string[] days = Days("site", "date", "vehicles", "minutes_over_wait", "minutes_calling");
        Assert.Contains($"r1 2026-12-19 {Counted("r1_2026-12-19.csv")}  ", days);
        Assert.Contains("r1 2026-12-20 30 5 0", days);
        Assert.StartsWith($"main-st 2026-12-19 {Counted("main-st_2026-12-19.csv")} 0 ", days[0]);

        // A version 1 record has no length, so the later rows' 240 m serve: else an upgrade would pass for a fall in delay.
        Assert.DoesNotContain("give no length", Page());
        Assert.All(Days("delay_vehicle_hours", "vehicle_hours").Except([" "]), day => Assert.Distinct(day.Split(' ')));
        Assert.Contains("r1: Some or all of the rows have no wait", run.Error);
    }

    [Fact]
    public async Task AReplayIsReportedAsItsOwnSummaryHasIt()
    {
        var replay = await CliRun.Of(
            "replay", Repository.File("tests/data/ramps/ramp1-a00.csv"), "--capacity", "30", "--json",
            "--out", $"{Records}/elm st.csv");

        var ramp = Only(await Report());

        Assert.Equal("elm st", ramp.GetProperty("site").GetString());
        Assert.Equal(
            Figures(replay.Json, "out", "maxWait", "maxQueue", "capacity").Select(figure => Math.Round(figure, 2)),
            Figures(ramp, "vehicles", "longestWaitSeconds", "longestQueue", "capacity"));
        Assert.InRange(Figures(ramp, "trustedShare")[0], 0.98, 0.999);
    }

    [Fact]
    public async Task AStoredReplayGivesItsCapacityWaitAndTrust()
    {
        File.Copy(Repository.File("tests/data/replays/oak-ave.csv"), Path.Combine(Records, "oak-ave.csv"));

        var ramp = Only(await Report());

        Assert.Equal([53, 73, 142.72, 0.5], Figures(ramp, "vehicles", "capacity", "longestWaitSeconds", "minutesUntrusted"));
    }

    [Fact]
    public async Task AnOldReplayHasNoCapacityOrWaitUntilOneIsGiven()
    {
        Folder.Write("records/old.csv", "time,queue,in,out,loop_failed,gap,version\n"
            + "2026-03-10T08:01:00,30,9,8,0,0,1\n2026-03-10T08:02:00,10,9,7,0,0,1\n2026-03-10T08:03:00,32,0,99,1,0,1\n");

        var run = await Report();

        Assert.Equal([15, double.NaN, double.NaN, 0.67, 0.6667], Figures(Only(run), Sums));
        Assert.All(["have no wait", "Give --capacity"], words => Assert.Contains(words, run.Error));
        Assert.Equal(1, Figures(Only(await Report("--capacity", "32")), "minutesFull")[0]);
    }

    [Theory]
    [InlineData("America/Denver", "2026-11-01T06:00Z", "America/Denver")]
    [InlineData("America/Denver", "2026-03-08T07:00Z", "America/Denver")]
    [InlineData("Europe/Berlin", "2026-10-24T22:00Z", "Europe/Berlin")]
    [InlineData("America/Denver", "2026-11-01T06:00Z", "UTC")]
    [InlineData("America/Denver", "2026-03-08T07:00Z", "UTC")]
    [InlineData("America/Phoenix", "2026-03-08T07:00Z", "America/Denver")]
    [InlineData("America/Phoenix", "2026-11-01T07:00Z", "America/Denver")]
    public async Task ALogOnTheLocalClockLosesNoHourWhenTheClocksChange(string clock, string midnight, string zone)
    {
        var times = Enumerable.Range(1, 360).Select(minute =>
            TimeZoneInfo.ConvertTimeBySystemTimeZoneId(DateTimeOffset.Parse(midnight, null).AddMinutes(minute), clock));
        Folder.Write(
            "records/a.csv", $"time,queue,out,gap,wait,capacity\n{string.Concat(times.Select(time => $"{time:s},1,1,0,9,9\n"))}");

        var run = await Report("--time-zone", zone);

        Assert.Equal([360, 1], Figures(Only(run), "vehicles", "trustedShare"));
        Assert.Empty(Events(Only(run)));
        Assert.Single(Days("date"));
        Assert.Equal(clock != zone, run.Error.Contains("Give the log's own --time-zone"));
    }

    [Fact]
    public async Task DamageCostsOnlyItsOwnRowsAndIsReported()
    {
        var rows = Rows("a", "2026-03-10", 10);
        Write("a_2026-03-10.csv", rows[..4], [rows[4][..40] + rows[4]], rows[5..9], [rows[9][..^4]]);
        Folder.Write("records/notes.csv", "name,phone\nx,1\n");
        using (var packed = new GZipStream(File.Create($"{Records}/b_2026-03-10.csv.gz"), CompressionLevel.Fastest))
        {
            string plain = Write("b", Rows("b", "2026-03-10", 10));
            packed.Write(File.ReadAllBytes(plain));
        }

        var run = await Report();

        Assert.Equal(["a 24", "b 30"], Days("site", "vehicles"));
        Assert.All(
            ["a_2026-03-10.csv, line 6", "line 11", "notes.csv: it is neither"], words => Assert.Contains(words, run.Error));
    }

    [Theory]
    [InlineData("time,in,out\n2026-03-10T08:00:30,1,1\n", "through 'rampnode replay --out' first")]
    [InlineData("time,queue,out,version\n2026-03-10T08:00:30,1,1,3\n", "its version is 3")]
    [InlineData("time,queue,out\n00:00:30,1,1\n00:01:00,1,1\n", "its times have no date")]
    [InlineData("time,queue,out\n", "hold no cycles")]
    [InlineData("time,queue,out\n2026-03-10T08:00:30,4 veh,1\n", "line 2: the row counts as missing, since 'queue' must be")]
    public async Task AFileThatCannotBeUsedIsRefused(string text, string words) =>
        (await CliRun.With(["report", "-"], input: text)).AssertRefused(words);

    [Fact]
    public async Task ARampsNameStaysTextEverywhere()
    {
        const string Name = "=<img src=x onerror=\"a()\">,\u001b[2J\u202e";
        Write("a.csv", Rows(Name, "2026-03-10", 20, (cycle, report) => report.Run = cycle), Rows(Name, "2026-03-11", 1));

        var run = await Report();

        Assert.Equal(Name, Only(run).GetProperty("site").GetString());
        Assert.DoesNotMatch("<img|\"a\\(|\u001b|\u202e", Page());
        Assert.Contains("=&lt;img src=x", Page());
        Assert.StartsWith("\"'=<img", File.ReadLines(Folder.File("report.csv")).Last());
        Assert.DoesNotMatch("\u001b|\u202e", (await CliRun.Of("report", Records)).Out + run.Error);
    }

    [Fact]
    public async Task TheCsvBesideThePageReplacesOnlyAnEarlierReportsAndIsNotReadBack()
    {
        string record = Write("a.csv", Rows("a", "2026-03-10", 20));
        string before = File.ReadAllText(record);
        string[] command = ["report", Records, "--out", $"{Records}/a.html"];

        await CliRun.Of(command);
        var again = await CliRun.Of(command);

        Assert.Equal((0, ""), (again.ExitCode, again.Error));
        Assert.Equal(
            ["a-days.csv", "a.csv", "a.html"],
            Directory.GetFiles(Records).Select(Path.GetFileName).Order(StringComparer.Ordinal));
        (await CliRun.Of("report", Records, "--csv", record)).AssertRefused("is being read");
        Assert.Equal(before, File.ReadAllText(record));
    }

    [Fact]
    public async Task TheManualsExampleRunsAsTyped()
    {
        var commands = File.ReadLines(Repository.File("docs/report.md")).SkipWhile(line => line != "```sh").Skip(1)
            .TakeWhile(line => line != "```").Select(line => line.Split(' ')[1..]);
        string Placed(string word) => word.StartsWith("tests/", StringComparison.Ordinal) ? Repository.File(word)
            : word.StartsWith("rampnode-report", StringComparison.Ordinal) ? Folder.File(word)
            : word;
        CliRun? run = null;

        foreach (string[] words in commands)
        {
            run = await CliRun.Of([.. words.Select(Placed)]);
            Assert.True(run.ExitCode == 0, run.Error);
        }

        Assert.Equal("", run!.Error);
        Assert.Contains("The worst was", run.Out);
        Assert.Contains("usual day",
            File.ReadAllText(Assert.Single(Directory.GetFiles(Folder.Path, "*.html", SearchOption.AllDirectories))));
    }

    [GeneratedRegex("\"repeatedRows\": [0-9]+")]
    private static partial Regex RepeatCount();
}
