using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using RampNode.Files;

namespace RampNode.Tests.Study;

public sealed class StudyCommandTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [FactNeeding(Need.Sumo)]
    public async Task TheShortStudyWritesOneSelfContainedReportAndCsvThatAgreesWithTheJson()
    {
        var run = await CliRun.Of("study", "--short", "--json", "--out", _folder.Path);

        Assert.Equal((32, 240), (run.Json.GetProperty("capacity").GetInt32(), run.Json.GetProperty("cycles").GetInt32()));
        Assert.EndsWith("100%", run.Error.TrimEnd());

        var robust = run.Json.GetProperty("errors").EnumerateArray().First();
        var trials = Rows("trials.csv").Where(row => row is ["robust", "0.1", "paper", "60", ..]).ToList();
        Assert.Equal(6.253, Number(Rows("errors.csv").Single(row => row is ["robust", "0.25", "paper", "60", ..])[6]));
        Assert.Equal(
            robust.GetProperty("rmse").GetProperty("mean").GetDouble(), trials.Average(row => Number(row[6])), tolerance: 1e-3);
        double squaredError =
            Rows("estimates.csv").Where(row => row[1] == "0.1").Average(row => Math.Pow(Number(row[3]) - Number(row[2]), 2));
        Assert.Equal(Number(trials[0][6]), Math.Sqrt(squaredError), tolerance: 1e-3);

        var spillback = run.Json.GetProperty("closedLoop").EnumerateArray().ToDictionary(
            row => row.GetProperty("controller").GetString()!,
            row => row.GetProperty("spillbackMinutes").GetProperty("mean").GetDouble());
        Assert.Equal(
            "override robust matching true robust-faulty-loops matching-faulty-loops pin mid-override iris",
            string.Join(' ', spillback.Keys));
        Assert.All(Rows("closed-loop.csv"), row => Assert.Equal(spillback[row[0]], Number(row[2]), tolerance: 1e-3));
        var fedTheTruth = Rows("closed-loop-cycles.csv").GroupBy(row => row[0]).Where(rows => rows.All(row => row[3] == row[4]));
        Assert.Equal("true", Assert.Single(fedTheTruth).Key);

        string html = File.ReadAllText(run.Json.GetProperty("report").GetString()!);
        Assert.DoesNotMatch(new Regex("""<script|src=|href="(?!data:)|url\((?!#)|NaN"""), html);
        Assert.All(
            ["Demand", "paper 9.629", "paper 0.1389", "paper 12.079", "X/Q on matching"], text => Assert.Contains(text, html));
        Assert.DoesNotContain("✓", html);
        Assert.Contains("Queue (vehicles)", XDocument.Load(_folder.File("queue.svg")).Root!.Value);
    }

    [FactNeeding(Need.Sumo)]
    public async Task AnEngineerCanStudyAnotherRamp()
    {
        var run = await CliRun.Of(
            "study", "--short", "--out", _folder.Path, "--ramp-length", "120", "--ramp-lanes", "2", "--mainline-lanes", "1",
            "--ramp-demand", "200,340", "--mainline-demand", "100", "--first-seed", "7", "--alpha", "0.5", "--set-point", "50");

        Assert.True(run.ExitCode == 0, run.Error);
        Assert.All(["holds 31 vehicles", "with 50% connected", "on matching", _folder.File("report.html")], text =>
            Assert.Contains(text, run.Out));
        Assert.Contains("bring the queue to 15.5 vehicles", File.ReadAllText(_folder.File("report.html")));
        Assert.Equal(["15:30:00", "100", "250"], Rows("demand.csv")[^1]);
        Assert.All(Rows("closed-loop.csv"), row => Assert.Equal("7", row[1]));
    }

    /// <summary>
    /// The mainline is nearly empty but over ALINEA's target, so the meter is as slow as the queue control lets it be.
    /// </summary>
    [FactNeeding(Need.Sumo)]
    public async Task WithNoConnectedVehiclesThePinKeepsTheQueueOffTheStreetBetterThanTheOverride()
    {
        var run = await CliRun.Of(
            "study", "--short", "--json", "--out", _folder.Path, "--alpha", "0", "--controllers", "override,pin,pin@0.25",
            "--mainline-lanes", "1", "--mainline-demand", "600", "--target-occupancy", "1", "--ramp-demand", "550");

        var pairs = run.Json.GetProperty("comparisons").EnumerateArray().ToList();
        Assert.Equal(["pin", "pin@0.25"], pairs.Select(pair => pair.GetProperty("controller").GetString()));
        Assert.All(pairs, pair => Assert.InRange(pair.GetProperty("spillbackMinutes").GetProperty("ratio").GetDouble(), 0, 0.6));
        Assert.Equal(0, run.Json.GetProperty("errors").GetArrayLength());

        // The pin has not won by calling all the time.
        var cycles = Rows("pin-cycles.csv").Where(row => row[0] == "pin").ToList();
        Assert.InRange(cycles.Average(row => Number(row[9])), 8, 24);
        Assert.InRange(cycles.Count(row => row[14] == "fallback"), 0, 10);
        Assert.Contains(cycles, row => row[14] == "queue");
        Assert.Contains("pin against its rivals", File.ReadAllText(_folder.File("report.html")));
    }

    [FactNeeding(Need.Sumo)]
    public async Task IrisHasLessSpillbackOnThePinsPulsesThanOnAPlainLoop()
    {
        var run = await CliRun.Of(
            "study", "--short", "--json", "--out", _folder.Path, "--alpha", "0", "--controllers", "iris,iris-count",
            "--mainline-lanes", "1", "--mainline-demand", "600", "--target-occupancy", "1", "--ramp-demand", "550");

        var pair = Assert.Single(run.Json.GetProperty("comparisons").EnumerateArray());
        Assert.InRange(pair.GetProperty("spillbackMinutes").GetProperty("ratio").GetDouble(), 0, 0.5);
        Assert.InRange(Rows("pin-cycles.csv").Average(row => Number(row[9])), 6, 24);
    }

    [Theory]
    [InlineData("--alpha 0 --controllers robust", "needs connected vehicles")]
    [InlineData("--fail entry-dead --controllers matching", "would not see the loop fail")]
    [InlineData("--fail entry-dead --short", "Leave out --short")]
    [InlineData("--signal-cycle 90 --ramp-demand 800", "at most 720 veh/h")]
    [InlineData("--controllers pin --mid-threshold 20", "mid-override")]
    public async Task OptionsThatDoNotGoTogetherAreRefused(string options, string words) =>
        (await CliRun.Of(["study", "--out", _folder.File("out"), .. options.Split(' ')])).AssertRefused(words);

    [Theory]
    [InlineData("--controllers", "pin,irs", "Did you mean 'iris'?")]
    [InlineData("--controllers", "pin@5", "must be 0, or from 0.001 to 1")]
    [InlineData("--alpha", "0.0001", "must be 0, or from 0.001 to 1")]
    [InlineData("--fail", "entry", "entry-dead")]
    [InlineData("--ramp-length", "10", "from 50 to 1000")]
    [InlineData("--ramp-lanes", "5", "from 1 to 4")]
    [InlineData("--seeds", "0", "from 1 to 100")]
    [InlineData("--ramp-demand", "400;500", "separated by commas")]
    [InlineData("--ramp-demand", "", "separated by commas")]
    [InlineData("--ramp-demand", "400,9000", "ramp demand must be from 60 to")]
    [InlineData("--mainline-demand", "4,200", "no thousands separator")]
    public async Task ABadOptionIsRefusedBeforeAnythingIsWritten(string option, string value, string words)
    {
        (await CliRun.Of("study", option, value, "--out", _folder.File("out"))).AssertRefused(words);

        Assert.Empty(Directory.GetFileSystemEntries(_folder.Path));
    }

    [FactNeeding(Need.Sumo)]
    public async Task AnOutputFolderThatCannotBeMadeIsRefusedBeforeSimulating()
    {
        var run = await CliRun.Of("study", "--out", _folder.Write("file", "kept"));

        run.AssertRefused("--out must name a folder");
        Assert.DoesNotContain("%", run.Error);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private List<string[]> Rows(string name) => [.. File.ReadLines(_folder.File(name)).Skip(1).Select(line => line.Split(','))];
}
