using System.Text;
using MathNet.Numerics.Statistics;
using RampNode.Core.Messages;
using RampNode.Rsu;
using RampNode.Rsu.Reading;
using RampNode.Tests.Rsu.Simulation;
using Xunit.Abstractions;
using static RampNode.Tests.Rsu.Simulation.Interchange;

namespace RampNode.Tests.Rsu;

/// <summary>
/// Half an hour of simulated traffic with every fault of <see cref="Radio"/> and <see cref="Interchange"/> at once.
/// </summary>
public class BridgeAccuracyTests(ITestOutputHelper output)
{
    private const int Minutes = 30;
    private const int Seed = 1;
    private const double TotalsTolerance = 0.02;

    private readonly List<string> _warnings = [];

    [Theory]
    [InlineData("merge", false)]
    [InlineData("merge", true)]
    [InlineData("merge into a jam", false)]
    [InlineData("merge into a jam", true)]
    [InlineData("two lanes", false)]
    [InlineData("two lanes", true)]
    [InlineData("loop", true)]
    [InlineData("meter off", true)]
    [InlineData("freeway alongside", false)]
    [InlineData("freeway alongside", true)]
    [InlineData("jam alongside", false)]
    [InlineData("jam 8 m away", true)]
    [InlineData("jam 6 m away", true)]
    public void CountsWithinTwoPercentAndPromptly(string layout, bool gpsWanders)
    {
        var truth = Create(layout, gpsWanders);

        var sent = Play(truth);

        var last = sent[^1].Message;
        var entry = Delays(truth.EntriesMs, sent, message => message.In);
        var exit = Delays(truth.ExitsMs, sent, message => message.Out);
        double onRampError = OnRampError(truth, sent);
        output.WriteLine(
            $"{layout}, {(gpsWanders ? "wandering" : "white")} GPS error: in {last.In}/{truth.EntriesMs.Count}, "
            + $"out {last.Out}/{truth.ExitsMs.Count}, on-ramp error {onRampError:F2}, delay at A {entry}, at B {exit}");
        AssertTotals(truth, last.In, last.Out);
        Assert.InRange(onRampError, 0, 1);
        Assert.All([entry.Median, exit.Median], seconds => Assert.InRange(seconds, 0, 1.5));
        Assert.All([entry.High, exit.High], seconds => Assert.InRange(seconds, 0, 3));
        Assert.All(sent.Zip(sent.Skip(1)), pair => Assert.InRange(pair.Second.TimeMs - pair.First.TimeMs, 0, 5000));
    }

    /// <summary>
    /// An error that lasts, and puts a slow vehicle one lane over, leaves nothing to tell it apart by. The totals are near the
    /// truth only because the mistakes cancel, so the bridge must say so.
    /// </summary>
    [Fact]
    public void WarnsOfAJamInTheVeryNextLaneAndBalancesItsMistakes()
    {
        var truth = Create("jam alongside", gpsWanders: true);

        var last = Play(truth)[^1].Message;

        output.WriteLine(
            $"jam alongside, wandering GPS error: in {last.In}/{truth.EntriesMs.Count}, out {last.Out}/{truth.ExitsMs.Count}");
        Assert.InRange((double)last.In / truth.EntriesMs.Count, 0.92, 1.08);
        Assert.Contains(_warnings, warning => warning.Contains("very next lane"));
    }

    [Theory]
    [InlineData("merge", 1, 1, 30)]
    [InlineData("merge", 3, 1, 30)]
    [InlineData("merge", 5, 1, 60)]
    [InlineData("two lanes", 5, 0.25, 60)]
    [InlineData("loop", 3, 1, 30)]
    [InlineData("meter off", 2, 1, 30)]
    [InlineData("merge", 5, 0.05, 300)]
    public void CountsSparsePositionsWithinTwoPercent(string layout, double intervalSeconds, double share, int minutes)
    {
        var truth = Create(layout, gpsWanders: true);
        truth.Reporting = new Reporting(intervalSeconds, share);

        var sent = Play(truth, minutes);

        var last = sent[^1].Message;
        var entry = Delays(truth.EntriesMs, sent.ConvertAll(one => (one.Message, one.TimeMs - one.Message.AgeMs)), m => m.In);
        output.WriteLine(
            $"{layout}, every {intervalSeconds} s, share {share}: in {last.In}/{truth.EntriesMs.Count}, "
            + $"out {last.Out}/{truth.ExitsMs.Count}, error of the stated time at A {entry}");
        AssertTotals(truth, last.In, last.Out);
        Assert.InRange(entry.Median, -0.5, 1);
        Assert.Empty(_warnings);
    }

    /// <summary>One vehicle at a time, at every phase of its reports, and fast enough to pass a short ramp between two.</summary>
    [Theory]
    [InlineData(0.1)]
    [InlineData(0.7)]
    [InlineData(2.9)]
    [InlineData(5)]
    public void CountsEachLoneVehicleOnAShortRamp(double intervalSeconds)
    {
        const int Vehicles = 60;
        var ramp = new RampLine([Drive.Road.At(-100, 0), Drive.Road.At(-40, 0)], widthMetres: 4);
        var bridge = new Bridge(ramp, TimeSpan.MaxValue, (_, _) => { }, _ => { });
        var random = new Random(Seed);

        for (int i = 0; i < Vehicles; i++)
        {
            double speed = 4 + (random.NextDouble() * 21);
            long timeMs = i * 197_000L;
            for (double along = -300 - random.Next(100); along < 200;)
            {
                var (north, east) = Drive.Road.At(-100, 0);
                var (toNorth, toEast) = Drive.Road.At(-99, 0);
                bridge.Add(new Bsm(
                    (ulong)i, (int)(timeMs % Bsm.MinuteMs), timeMs,
                    north + (along * (toNorth - north)), east + (along * (toEast - east)), speed, Drive.Road.Bearing(0)));
                int stepMs = (int)(intervalSeconds * random.Next(700, 1300));
                (timeMs, along) = (timeMs + stepMs, along + (speed * stepMs / 1000));
            }
        }

        Assert.Equal((Vehicles, Vehicles, 0), (bridge.Counter.In, bridge.Counter.Out, bridge.Counter.OnRamp));
    }

    /// <summary>Positions are 2 s apart. One vehicle falls silent on the ramp, and an id begins after loop B.</summary>
    [Theory]
    [InlineData(12, 1)]
    [InlineData(25, 0)]
    public void ANewIdIsTheSilentVehicleOnlyIfItMissedFewTurns(int silentSeconds, int left)
    {
        var drive = new Drive(1, -50).To(100).Messages;
        var later = new Drive(2, Road.Length + 25, timeMs: drive[^1].StampMs!.Value + (silentSeconds * 1000));
        var bridge = new Bridge(Drive.Road.Line, TimeSpan.MaxValue, (_, _) => { }, _ => { });

        foreach (var messages in drive.Chunk(20).Concat(later.To(Road.Length + 150, speed: 25).Messages.Chunk(20)))
        {
            bridge.Add(messages[0]);
        }

        Assert.Equal((1, left, 0), (bridge.Counter.In, bridge.Counter.Out, bridge.Counter.OnRamp));
    }

    [Fact]
    public void FollowsAQueueWhoseSlowMessagesAreFilteredOut()
    {
        var truth = Create("merge", gpsWanders: true);
        truth.Reporting = new Reporting(SlowestSpeed: 2.235);

        var sent = Play(truth);

        AssertTotals(truth, sent[^1].Message.In, sent[^1].Message.Out);
        Assert.InRange(OnRampError(truth, sent), 0, 1.5);
        Assert.Contains(_warnings, warning => warning.Contains("filtered out"));
    }

    [Fact]
    public async Task CountsWithinTwoPercentFromMixedSchemasAmongBadLines()
    {
        var truth = Create("merge", gpsWanders: true);
        var random = new Random(2);
        using var lines = new MemoryStream();
        int bad = 0;
        foreach (var message in truth.Run(minutes: 15, seed: 2))
        {
            string line = random.Next(3) == 0 ? OdeJson.Schema8(message) : OdeJson.Schema9(message, quoted: random.Next(2) == 0);
            bool isCut = random.Next(500) == 0;
            bad += isCut ? 1 : 0;
            lines.Write(Encoding.UTF8.GetBytes((isCut ? line[..random.Next(2, line.Length)] : line) + "\n"));
        }

        lines.Position = 0;
        var summary = await BridgeRun.ReadAsync(
            lines, "lines", new BridgeOptions(truth.Road.Line, (_, _) => Task.FromResult(true), _ => { }), default);

        AssertTotals(truth, summary.In, summary.Out);
        Assert.Equal(bad, summary.Skipped);
    }

    private List<(CvMessage Message, long TimeMs)> Play(Interchange truth, int minutes = Minutes)
    {
        var sent = new List<(CvMessage Message, long TimeMs)>();
        long? startMs = null;
        var bridge = new Bridge(
            truth.Road.Line, TimeSpan.MaxValue, (message, timeMs) => sent.Add((message, startMs!.Value + timeMs)), _warnings.Add);
        foreach (var message in truth.Run(minutes, Seed))
        {
            startMs ??= message.StampMs;
            bridge.Add(message);
        }

        bridge.End(sendsTotals: true);
        return sent;
    }

    private static double OnRampError(Interchange truth, List<(CvMessage Message, long TimeMs)> sent) =>
        truth.OnRamp.Index().Where(step => step.Index % 10 == 0).Average(
            step => Math.Abs((sent.LastOrDefault(one => one.TimeMs <= step.Index * 100).Message?.OnRamp ?? 0) - step.Item));

    private static void AssertTotals(Interchange truth, long entered, long left)
    {
        Assert.True(truth.ExitsMs.Count >= 100, "Too few vehicles to judge by.");
        Assert.InRange((double)entered / truth.EntriesMs.Count, 1 - TotalsTolerance, 1 + TotalsTolerance);
        Assert.InRange((double)left / truth.ExitsMs.Count, 1 - TotalsTolerance, 1 + TotalsTolerance);
    }

    /// <summary>Seconds from each true crossing to the nearest rise of the total: the 5th, 50th and 95th percentiles.</summary>
    private static Spread Delays(List<long> crossingsMs, List<(CvMessage Message, long TimeMs)> sent, Func<CvMessage, long> total)
    {
        var risesMs =
            sent.DistinctBy(one => total(one.Message)).Where(one => total(one.Message) > 0).Select(one => one.TimeMs).ToList();
        double[] delays =
            [.. crossingsMs.Select(crossing => (risesMs.MinBy(rise => Math.Abs(rise - crossing)) - crossing) / 1000.0)];
        return new Spread(delays.Percentile(5), delays.Median(), delays.Percentile(95));
    }

    private sealed record Spread(double Low, double Median, double High)
    {
        public override string ToString() => $"{Median:F1} s ({Low:F1} to {High:F1})";
    }
}
