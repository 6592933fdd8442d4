using System.Globalization;
using RampNode.Core;
using RampNode.Core.Configuration;
using RampNode.Core.Estimation;
using RampNode.Core.Messages;
using RampNode.Core.Output;
using RampNode.Files;
using RampNode.Firmware.Tests.Support;
using RampNode.Monitor.Recording;

namespace RampNode.Tests.Monitor;

public sealed class RecordingTests : IDisposable
{
    private const string FirstFile = "r1_2026-12-19.csv";

    private readonly TemporaryFolder _folder = new();
    private readonly TemporaryFolder _output = new();
    private readonly QueueMessage[] _reports = new SampleNode().Reports(6);

    public void Dispose()
    {
        _folder.Dispose();
        _output.Dispose();
    }

    public static string[] Column(string file, string name)
    {
        string[][] rows = [.. File.ReadLines(file).Select(line => line.Split(','))];
        return [.. rows.Skip(1).Select(row => row[Array.IndexOf(rows[0], name)])];
    }

    [Theory]
    [InlineData("robust")]
    [InlineData("tuned")]
    public async Task ReplayGivesTheNodesEstimatesThroughASilenceAPushAGapARebootAndMidnight(string estimator)
    {
        var node = new SampleNode();
        List<QueueMessage> published = [.. node.Reports(40)];
        node.RsuSends = false;
        published.AddRange(node.Reports(5));
        node.RsuSends = true;
        var tuning = SampleNode.Config().Tuning;
        (tuning.Balance, tuning.RobustL1) = (1.1f, 3.3f);
        var push = new PushMessage { Site = "r1", Revision = 1, Tuning = tuning };
        Assert.True(node.Node.ReceivePush(push.ToBytes(), new ConfigStore(new MemoryStorage())).Accepted);
        published.AddRange([.. node.Reports(30), .. new SampleNode(run: 2, seed: 2).Reports(30)]);
        QueueMessage[] heard = [.. published[7..60], .. published[64..]];
        using (var rig = new CorridorRig(_folder.Path))
        {
            rig.Send(heard[..20]);
            rig.Now += TimeSpan.FromDays(1);
            rig.Send(heard[19..]);
        }

        var run = await CliRun.Of("replay", _folder.Path, "--estimator", estimator, "--out", _output.File("queue.csv"), "--json");

        Assert.Equal(heard.Length, run.Json.GetProperty("cycles").GetInt32());
        float[] replayed =
            [.. Column(_output.File("queue.csv"), "queue").Select(cell => float.Parse(cell, CultureInfo.InvariantCulture))];
        foreach (var (report, queue) in heard.Zip(replayed))
        {
            Assert.Equal(estimator == "robust" ? report.Robust : report.Tuned, Floats.Scaled(queue, 100) / 100f);
            if (published.Find(next => (next.Run, next.Seq) == (report.Run, report.Seq + 1)) is { } following)
            {
                Assert.Equal(Math.Clamp(estimator == "robust" ? following.RobustAll : following.TunedAll, 0, 32), queue);
            }
        }
    }

    [Fact]
    public async Task CalibrateReadsARecording()
    {
        Record(new SampleNode().Reports(300));

        var run = await CliRun.Of("calibrate", _folder.File(FirstFile), "--json");

        Assert.InRange(run.Json.GetProperty("alpha").GetDouble(), 0.2, 0.3);
    }

    [Theory]
    [InlineData(FirstFile)]
    [InlineData("main-st_2026-12-19.csv")]
    [InlineData("oak-ave_2026-12-20.csv")]
    public async Task AStoredRecordingOfEachVersionReplaysToTheNodesEstimatesAndIsPlotted(string name)
    {
        string stored = Repository.File($"tests/data/recordings/{name}");
        var (site, day, _) = LogName.Parse(name)!;

        var run = await CliRun.Of("replay", stored, "--estimator", "robust", "--out", _output.File("queue.csv"));
        var plotted = RecordReader.Read(
            Path.GetDirectoryName(stored)!, site, day.ToDateTime(default), day.AddDays(1).ToDateTime(default), default);

        Assert.Equal(0, run.ExitCode);
        Assert.Equal(Rounded(Column(stored, "node_robust")), Rounded(Column(_output.File("queue.csv"), "queue")));
        Assert.Equal(Rounded(Column(stored, "node_queue")), plotted.History.Select(point => Floats.Scaled(point.Queue, 100)));
        Assert.Empty(plotted.Warnings);
    }

    [Theory]
    [InlineData("")]
    [InlineData("2026-12-19T13:06:30Z,1,13,0,4")]
    public async Task AnUpgradeInMidDayLeavesTheOldFileAsItIsAndLosesNoRow(string rowCutShort)
    {
        string old = File.ReadAllText(Repository.File($"tests/data/recordings/{FirstFile}")) + rowCutShort;
        _folder.Write(FirstFile, old);
        var reports = new SampleNode().Reports(16);

        // The broker sends the last report again if the old monitor had not yet acknowledged it.
        Record(reports[11..14]);
        Record(reports[13..]);
        var run = await CliRun.Of("replay", _folder.Path, "--estimator", "robust", "--out", _output.File("queue.csv"));

        string second = _folder.File("r1_2026-12-19_2.csv");
        Assert.Equal(old, File.ReadAllText(_folder.File(FirstFile)));
        Assert.Equal(["13", "14", "15", "16"], Column(second, "seq"));
        Assert.Equal(["0", "0", "0", "0"], Column(second, "gap"));
        Assert.True(run.ExitCode == 0, run.Error);
        Assert.Equal(reports.Select(report => Floats.Scaled(report.Robust, 100)),
            Rounded(Column(_output.File("queue.csv"), "queue")));
    }

    [Fact]
    public void ARowHoldsAllThreeStationsTheWaitAndTheCall()
    {
        var report = SampleCorridor.Report();
        (report.QueueHigh, report.CallReason, report.CvAgeMs, report.Suspect) = (true, CallReason.Wait, 45_500, Station.Mid);
        using (var rig = new CorridorRig(_folder.Path))
        {
            rig.Send(SampleCorridor.Status());
            rig.Send(report);
        }

        string[] lines = File.ReadAllLines(_folder.File(FirstFile));
        Assert.Equal(
            "site=r1 received=2026-12-19T13:00:00Z mid=4 mid_occupancy=0.3 stop_bar_occupancy=0.6 has_rsu=1 cv_age_s=45.5 "
                + "in1=5 mid1=4 out1=3 wait=95 call_reason=wait least_rate=420 suspect=mid estimator=robust queue_high_on=24 "
                + "queue_high_off=16 max_wait_s=240 lanes=1 length=240 mid_position=0.4 version=2",
            string.Join(' ', lines[0].Split(',').Zip(lines[1].Split(','), (name, cell) => $"{name}={cell}")
                .SkipWhile(cell => cell != "site=r1").Where(cell => !cell.EndsWith('='))));
    }

    [Fact]
    public void AnEarlierDayIsPlottedAsItWasLive()
    {
        using var rig = new CorridorRig(_folder.Path);
        SampleCorridor.Messages().ToList().ForEach(message => rig.Send(message.Topic, message.Payload));
        var day = rig.Now.UtcDateTime.Date;

        Assert.All(SampleCorridor.Sites, site =>
            Assert.Equal(rig.Corridor.History(site),
                RecordReader.Read(_folder.Path, site, day, day.AddDays(1), default).History));
        Assert.Equal(
            new RecordedSettings("robust", 32, 24, 16, 240),
            RecordReader.Read(_folder.Path, "oak-ave", day, day.AddDays(1), default).Settings);
        Assert.Empty(RecordReader.Read(_folder.Path, "oak-ave", day, day.AddHours(13), default).History);
    }

    [Fact]
    public void ADamagedRecordIsPlottedAsFarAsItCanBeWithAWarning()
    {
        Record(_reports);
        string[] lines = File.ReadAllLines(_folder.File(FirstFile));
        lines[2] = "9999" + lines[2][4..];
        File.WriteAllLines(_folder.File(FirstFile), lines);
        _folder.Write("r1_2026-12-19_2.csv", "my notes");

        var day = RecordReader.Read(_folder.Path, "r1", new(2026, 12, 19), new(2026, 12, 20), default);

        Assert.Equal(5, day.History.Count);
        Assert.Collection(
            day.Warnings,
            warning => Assert.StartsWith("r1_2026-12-19_2.csv", warning),
            warning => Assert.StartsWith($"{FirstFile}, line 3", warning));
    }

    [Fact]
    public void ARestartedMonitorDropsWhatItHasAndMarksWhatItMissed()
    {
        Record(_reports[..2]);
        Record(_reports[..3]);
        Record(_reports[4..]);

        Assert.Equal(["1", "2", "3", "5", "6"], Column(_folder.File(FirstFile), "seq"));
        Assert.Equal(["0", "0", "0", "1", "0"], Column(_folder.File(FirstFile), "gap"));
    }

    [Fact]
    public void APowerCutAtAnyByteOfARowLosesNoRowAndDoublesNone()
    {
        Record(_reports[..2]);
        int twoRows = File.ReadAllText(_folder.File(FirstFile)).Length;
        Record(_reports[..3]);
        string threeRows = File.ReadAllText(_folder.File(FirstFile));
        for (int length = twoRows; length < threeRows.Length - 1; length++)
        {
            _folder.Write(FirstFile, threeRows[..length]);
            Record(_reports[2]);

            Assert.Equal(["1", "2", "3"], Column(_folder.File(FirstFile), "seq"));
        }
    }

    [Theory]
    [InlineData(",", ";")]
    [InlineData("\n", "\r\n")]
    public void AFileSavedByAnotherProgramIsLeftAlone(string from, string to)
    {
        Record(_reports[..2]);
        string saved = File.ReadAllText(_folder.File(FirstFile)).Replace(from, to);
        _folder.Write(FirstFile, saved);

        Record(_reports[2..4]);
        Record(_reports[3..]);

        Assert.Equal(saved, File.ReadAllText(_folder.File(FirstFile)));
        Assert.Equal(["3", "4", "5", "6"], Column(_folder.File("r1_2026-12-19_2.csv"), "seq"));
    }

    [Fact]
    public void WhileASpreadsheetHoldsTheFileTheDayGoesOnInAnother()
    {
        using var rig = new CorridorRig(_folder.Path);
        rig.Send(_reports[..2]);
        using (File.Open(_folder.File(FirstFile), FileMode.Open, FileAccess.ReadWrite, FileShare.None))
        {
            rig.Send(_reports[2]);
        }

        rig.Send(_reports[3]);

        Assert.Equal(["1", "2"], Column(_folder.File(FirstFile), "seq"));
        Assert.Equal(["3", "4"], Column(_folder.File("r1_2026-12-19_2.csv"), "seq"));
    }

    [Fact]
    public void ATopicNeverNamesAPath()
    {
        using var rig = new CorridorRig(_folder.File("logs"));
        foreach (string site in new[] { "..", @"..\up", "c:up", "=1+1", "NUL" })
        {
            rig.Send(Topics.Queue(site), _reports[0].ToBytes());
        }

        Assert.Equal(
            [_folder.File(Path.Combine("logs", "NUL_2026-12-19.csv"))],
            Directory.GetFiles(_folder.Path, "*.csv", SearchOption.AllDirectories));
    }

    [Fact]
    public void TwoMonitorsCannotShareAFolder()
    {
        using var first = new RecordFolder(_folder.Path);

        Assert.Contains("Another monitor", Assert.Throws<InputException>(() => new RecordFolder(_folder.Path)).Message);
    }

    private static IEnumerable<int> Rounded(string[] cells) =>
        cells.Select(cell => Floats.Scaled(float.Parse(cell, CultureInfo.InvariantCulture), 100));

    private void Record(params IEnumerable<QueueMessage> reports)
    {
        using var rig = new CorridorRig(_folder.Path);
        rig.Now += TimeSpan.FromHours(1);
        rig.Send(reports);
    }
}
