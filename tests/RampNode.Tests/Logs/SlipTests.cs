using System.Globalization;
using RampNode.Core.Estimation;
using RampNode.Tests.Provisioning;

namespace RampNode.Tests.Logs;

/// <summary>What the user says is held against the log, and what the user leaves unsaid follows from it.</summary>
public sealed class SlipTests : ReplayBench
{
    private static readonly string NoCvs = Sample("three-stations-a00.csv");
    private static readonly string FewCvs = Sample("three-stations-a05.csv");
    private static readonly string Record = Repository.File("tests/data/recordings/main-st_2026-12-19.csv");

    public static TheoryData<int> Ramps => [.. Enumerable.Range(1, 8)];

    [Fact]
    public async Task TheSummaryShowsTheRampThatWasUsed()
    {
        var run = await CliRun.Of("replay", NoCvs, "--lanes", "2", "--length", "945ft", "--mid-position", "0.64");

        Assert.Contains("77 vehicles (from its size), 2 lanes, a length of 288 m (945 ft), mid-ramp loops at 0.64", run.Out);
        Assert.DoesNotContain("feet", run.Error);
    }

    [Theory]
    [InlineData("--lanes 2 --length 945", "looks like feet")]
    [InlineData("--lanes 2 --length 500 --capacity 40", "looks like feet")]
    [InlineData("--lanes 2 --length 288m --capacity 30", "is 19.2 m for each vehicle")]
    [InlineData("--lanes 1 --length 288 --capacity 77", "is 3.7 m for each vehicle")]
    [InlineData("--capacity 77 --mid-position 0.36", "try --mid-position 0.64")]
    public async Task AGeometryThatDoesNotFitGetsAWarning(string flags, string warning) =>
        AssertWarned(await CliRun.Of(["replay", NoCvs, "--json", .. flags.Split(' ')]), warning);

    [Theory]
    [InlineData(0.5, true)]
    [InlineData(0.01, true)]
    [InlineData(0.05, false)]
    public async Task AnAlphaFarFromTheLogsGetsAWarning(double alpha, bool isFar)
    {
        var run = await Replay(FormattableString.Invariant($"--alpha {alpha} --capacity 77"), FewCvs);

        Assert.Equal(isFar, run.Error.Contains("far from this log's share of connected vehicles, which is 0.04"));
    }

    [Theory]
    [InlineData("--sheet Elm")]
    [InlineData("--dates day-first")]
    [InlineData("--occupancy percent")]
    [InlineData("--bad-status 5")]
    [InlineData("--mid-position 0.4")]
    [InlineData("--alpha 0.25")]
    [InlineData("--balance 1.1 --estimator counting")]
    [InlineData("--device 7")]
    [InlineData("--cycle 60")]
    public async Task AFlagWithNoEffectGetsAWarning(string flags)
    {
        var run = await Replay(flags, Write("log.csv", "time,in,out\n2026-03-17 07:00:30,4,3\n2026-03-17 07:01:00,4,5\n"));

        Assert.Matches($"^{flags.Split(' ')[0]} .*has no effect", Assert.Single(Texts(run, "warnings")));
    }

    [Theory]
    [InlineData("replay", "--volumes", "flows")]
    [InlineData("replay", "--times", "start")]
    [InlineData("calibrate", "--coverage", "0.5")]
    [InlineData("calibrate", "--force", "true")]
    public async Task SoDoesOneThatAnEventLogOrCalibrateHasNoUseFor(string command, string flag, string value) => AssertWarned(
        await CliRun.Of(command, Case("events-tenths.csv"), "--entry", "3", "--stop-bar", "7", "--json", flag, value),
        $"{flag} has no effect");

    [Theory]
    [InlineData(7, 1, "in", "mid", "counted at mid-ramp before they are counted at the entrance")]
    [InlineData(7, 1, "in", "out", "counted at the stop bar before they are counted at the entrance")]
    [InlineData(7, 1, "mid", "out", "counted at the stop bar before they are counted at mid-ramp")]
    [InlineData(6, 2, "in", "mid", "counted at mid-ramp before they are counted at the entrance")]
    [InlineData(1, 2, "in", "out", "counted at the stop bar before they are counted at the entrance")]
    [InlineData(3, 2, "mid", "out", "counted at the stop bar before they are counted at mid-ramp")]
    public async Task SwappedStationsAreNamedWithNoCvsAndNoLoopIsBlamed(
        int ramp, int cyclesInRow, string one, string other, string warning)
    {
        string[] names = [.. ((string[])["in", "mid", "out"]).Select(name => name == one ? other : name == other ? one : name)];
        var rows = Traces.Rows(RampPath(ramp)).Select(row => row.Input).Chunk(cyclesInRow).ToArray();
        string Cells(int i, Func<CycleInput, float> count, Func<CycleInput, float> occupancy) =>
            FormattableString.Invariant($"{rows[i].Sum(count)},{rows[i].Average(occupancy)}");
        string Row(int i) => $"{Cells(i, c => c.In, c => c.EntryOccupancy)},{Cells(i, c => c.Mid, c => c.MidOccupancy)},"
            + Cells(i, c => c.Out, c => c.StopBarOccupancy);
        string header = $"time,{string.Join(',', names.Select(name => $"{name}_vol,{name}_occ"))}";
        string log = WriteRows(header, rows.Length, i => $"{30 * cyclesInRow * (i + 1)},{Row(i)}");
        const string Flags = "--entry in_vol --mid mid_vol --stop-bar out_vol";
        using var bench = new Workbench();
        await bench.InitAsync("--alpha", "0");

        var run = await Replay(Flags, log);

        AssertWarned(run, "Stations in the wrong order", warning);
        AssertNotWarned(run, "Suspect detector");
        (await CliRun.Of(["calibrate", log, .. Flags.Split(' '), "--site", bench.SitePath, "--write"]))
            .AssertRefused(warning, "was not changed");
    }

    [Theory]
    [MemberData(nameof(Ramps))]
    public async Task NoCheckFiresOnASoundRamp(int ramp)
    {
        string[][] table = [.. File.ReadLines(Repository.File("tests/data/ramps/ramps.csv")).Select(line => line.Split(','))];
        string Value(string column) => table[ramp][Array.IndexOf(table[0], column)];

        var run = await Replay(
            $"--alpha 0.05 --estimator matching --capacity {Value("capacity")} --lanes {Value("lanes")} "
            + $"--length {Value("length_m")} --mid-position {Value("mid_position")}",
            RampPath(ramp).Replace("a00", "a05"));

        // These ramps' loops are biased, which is rightly reported.
        Assert.All(Texts(run, "warnings"), warning => Assert.Matches("^(Suspect detector|Gross imbalance)", warning));
    }

    [Theory]
    [InlineData("time,in,out", "4,3", "", "matching")]
    [InlineData("time,in,out", "4,3", "--alpha 0.25", "matching")]
    [InlineData("time,in,out,cv_in,cv_out,cv_queue", "4,3,,,", "--alpha 0.25", "matching")]
    [InlineData("time,in,out,cv_in,cv_out,cv_queue", "4,3,1,1,1", "--alpha 0.25", "robust")]
    public async Task OnlyALogWithCvsGetsThePapersFilter(string header, string cells, string flags, string estimator)
    {
        var run = await Replay(flags, WriteRows(header, 3, i => $"{30 * i},{cells}"));

        Assert.Equal(estimator, run.Json.GetProperty("estimator").GetString());

        // Scripts pick these by their numbers.
        string columns = File.ReadLines(Output).First();
        Assert.StartsWith("time,queue,true_queue,in,out,", columns);
        Assert.Equal(estimator == "matching", columns.Contains(",cv_age,wait,matching_sd,", StringComparison.Ordinal));
    }

    [Fact]
    public async Task CvsThatBeginLateInALogAreFound()
    {
        string log = WriteRows("time,in,out,cv_in,cv_out,cv_queue", 1200, i => $"{30 * i},4,4,{(i < 1100 ? ",," : "1,1,1")}");

        Assert.Equal("robust", (await Replay("--alpha 0.25", log)).Json.GetProperty("estimator").GetString());
    }

    [Theory]
    [InlineData("robust")]
    [InlineData("tuned")]
    [InlineData("matching")]
    public async Task ARecordReplaysWithTheEstimatorThatItNames(string estimator)
    {
        string record = Write("record.csv", File.ReadAllText(Record).Replace(",robust,", $",{estimator},"));

        var run = await CliRun.Of("replay", record, "--json");

        Assert.Equal(estimator, run.Json.GetProperty("estimator").GetString());
        AssertNotWarned(run, "changed its estimator");
    }

    [Fact]
    public async Task ARecordWhoseEstimatorChangesGetsAWarning()
    {
        var lines = File.ReadLines(Record).Select((line, i) => i < 9 ? line : line.Replace(",robust,", ",matching,"));

        AssertWarned(await Replay("", Write("record.csv", string.Join('\n', lines))), "changed its estimator", "--estimator");
    }

    private static string RampPath(int ramp) =>
        Repository.File(string.Create(CultureInfo.InvariantCulture, $"tests/data/ramps/ramp{ramp}-a00.csv"));
}
