using System.IO.Compression;
using System.Text.RegularExpressions;
using RampNode.Files;
using RampNode.Tests.Rsu.Simulation;

namespace RampNode.Tests.Rsu;

/// <summary>The files in tests/data/bsm: each has the shape of a real feed, and a known result.</summary>
public sealed class FieldCaseTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("control.jsonl", 2, 2)]
    [InlineData("every-4s.jsonl", 2, 2)]
    [InlineData("every-3s-lone.jsonl", 2, 1)]
    [InlineData("sorted-by-vehicle.jsonl", 3, 3)]
    [InlineData("two-radios-joined.jsonl", 2, 1)]
    [InlineData("heading-stuck.jsonl", 2, 2)]
    [InlineData("processed-bsm.jsonl", 2, 2)]
    [InlineData("uper.hex", 2, 2)]
    [InlineData("xer.xml", 2, 2)]
    [InlineData("bsm-table.csv", 2, 2)]
    public async Task CountsEveryVehicleOnce(string file, int vehicles, int mostOnRamp)
    {
        var run = await Run(Case(file));

        Assert.Equal((vehicles, vehicles, 0), run.Last);
        Assert.Equal(mostOnRamp, run.Sent.Max(message => message.OnRamp));
        Assert.Empty(run.Warnings);
    }

    [Theory]
    [InlineData("curved-approach.csv", 8)]
    [InlineData("laps.pcap", 6)]
    [InlineData("laps-unix-time.hex", 6)]
    [InlineData("milliseconds.csv", 6)]
    [InlineData("time-then-json.log", 6)]
    public async Task CountsEveryPassageWithNoWarning(string file, int passages)
    {
        var run = await RsuRun.Of(Case($"cases/{file}"), "--ramp", Case("cases/ramp.geojson"));

        Assert.Equal((passages, passages, 0), run.Last);
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public async Task LapsWithNoTimesAreNotSaidToBeRight()
    {
        var lines = File.ReadLines(Case("cases/laps-unix-time.hex")).Select(line => line.Split('\t')[1]);

        var run = await RsuRun.Of(_folder.Write("bare.hex", string.Join('\n', lines)), "--ramp", Case("cases/ramp.geojson"));

        Assert.Contains(run.Warnings, warning => warning.Contains("vehicles may be missed or counted twice"));
        Assert.DoesNotContain("totals hold", run.Error);
    }

    [Theory]
    [InlineData("control.jsonl --id-column who", "--id-column has no effect, since the input is no table")]
    [InlineData("cases/milliseconds.csv --dates day-first", "--dates has no effect, since no date")]
    [InlineData("cases/curved-approach.csv --time-unit ms", "--time-unit has no effect, since the times are not numbers")]
    [InlineData("control.jsonl --name r1", "--name has no effect, since no broker")]
    [InlineData("control.jsonl --wait-for-broker", "--wait-for-broker has no effect, since no broker")]
    [InlineData("control.jsonl --print --user me", "--user has no effect, since --print")]
    [InlineData("cases/milliseconds.csv --time-unit ms --speed-unit km/h --id-column VehId --width 14ft --print", null)]
    public async Task AFlagWithNoEffectDrawsAWarning(string words, string? warning)
    {
        string[] args = words.Split(' ');
        string ramp = Path.Join(Path.GetDirectoryName(args[0]), "ramp.geojson");

        var run = await RsuRun.Of([Case(args[0]), .. args[1..], "--ramp", Case(ramp)]);

        Assert.Equal(warning is null ? 0 : 1, run.Warnings.Length);
        Assert.Contains(warning ?? "4.27 m wide", run.Error);
    }

    [Fact]
    public async Task AQueueThatTheFeedFiltersOutStaysOnTheRamp()
    {
        var run = await Run(Case("slow-messages-removed.jsonl"));

        int[] queue =
            [.. run.Sent.SkipWhile(message => message.In < 2).TakeWhile(message => message.Out == 0).Select(m => m.OnRamp)];
        Assert.Equal(Enumerable.Repeat(2, 9), queue);
        Assert.Equal((2, 2, 0), run.Last);
        Assert.Contains("Slow vehicles seem to be filtered out", Assert.Single(run.Warnings));
    }

    [Fact]
    public async Task RedactedIdsAreNamedAndReachTheNodeAsNoData()
    {
        var run = await Run(Case("new-id-each-message.jsonl"));

        Assert.Empty(run.Sent);
        Assert.Matches("new id.*redacts", Assert.Single(run.Warnings));
        Assert.Contains("Do not rely on these totals", run.Error);
    }

    [Fact]
    public async Task MessagesWithNoTimeAreNamedAsSuch()
    {
        string text = Regex.Replace(
            File.ReadAllText(Case("control.jsonl")), "\"secMark\":\\d+,|,\"recordGeneratedAt\":\"[^\"]*\"", "");

        var run = await Run(_folder.Write("untimed.jsonl", text));

        Assert.Empty(run.Sent);
        Assert.Contains("have no time", Assert.Single(run.Warnings));
    }

    [Fact]
    public async Task RadiosThatHeardTheSameVehiclesMayUseDifferentFormatsAndPacking()
    {
        string archive = Path.Combine(_folder.Path, "radios.zip");
        using (var zip = ZipFile.Open(archive, ZipArchiveMode.Create))
        {
            zip.CreateEntryFromFile(Case("uper.hex"), "a.hex");
            zip.CreateEntryFromFile(Case("xer.xml"), "b.xml");
            zip.CreateEntryFromFile(Case("ramp.geojson"), "c.geojson");
        }

        using (var gzip = new GZipStream(File.Create(Path.Combine(_folder.Path, "ode.gz")), CompressionMode.Compress))
        {
            gzip.Write(File.ReadAllBytes(Case("control.jsonl")));
        }

        Directory.CreateDirectory(Path.Combine(_folder.Path, "older"));

        var run = await Run(_folder.Path, Case("processed-bsm.jsonl"));

        Assert.Equal((2, 2, 0), run.Last);
        Assert.Contains("Read 96 messages", run.Error);
        Assert.Contains(run.Warnings, warning => warning.Contains("c.geojson holds no Basic Safety Message"));
        Assert.Contains(run.Warnings, warning => warning.Contains("older is a folder within a folder"));
    }

    [Fact]
    public async Task ARecordingMayBeSaidToBeLate()
    {
        var run = await Run(Case("control.jsonl"), "--age", "45");

        Assert.Equal([45_000], run.Sent.Select(message => message.AgeMs).Distinct());
        Assert.Equal([0], (await Run(Case("control.jsonl"))).Sent.Select(message => message.AgeMs).Distinct());
    }

    private static string Case(string name) => Repository.File($"tests/data/bsm/{name}");

    private static Task<RsuRun> Run(params string[] args) => RsuRun.Of([.. args, "--ramp", Case("ramp.geojson")]);
}
