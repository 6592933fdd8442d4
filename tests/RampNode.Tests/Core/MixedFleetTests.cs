using System.Text;
using System.Text.Json;
using RampNode.Core.Configuration;
using RampNode.Core.Detection;
using RampNode.Core.Estimation;
using RampNode.Core.Messages;
using RampNode.Core.Output;
using RampNode.Core.Running;

namespace RampNode.Tests.Core;

/// <summary>What releases 0.1.0 and 0.2.0 ask of a message, checked with another JSON library on the largest.</summary>
public sealed class MixedFleetTests
{
    private const int MostKeys = 64;
    private const int MostBytes = 2048;

    private static readonly string[] KeysOfCvCounts = ["cvIn", "cvOut", "cvQueue", "cvQueueStart"];

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AReportFitsWhicheverLanesHaveFailed(bool hasRsu)
    {
        var firstRelease = Keys(Sample("queue-v1.json")).Except(hasRsu ? [] : KeysOfCvCounts).ToList();
        int mostKeys = 0;
        for (int failed = 0; failed < 1 << 8; failed++)
        {
            byte[] bytes = LargestReport(failed, hasRsu).ToBytes();

            Assert.InRange(bytes.Length, 0, MostBytes);
            Assert.Empty(firstRelease.Except(Keys(bytes)));
            Assert.Equal(bytes, QueueMessage.Parse(bytes, out _)?.ToBytes());
            Assert.Equal(failed != 0xFF, Keys(bytes).Contains("leastLaneRate"));
            mostKeys = Math.Max(mostKeys, Keys(bytes).Count);
        }

        Assert.InRange(mostKeys, 0, MostKeys);
    }

    [Fact]
    public void ARealNodeWithEveryLaneFailedFitsAndUsesNoNewFlag()
    {
        var node = new BusyNode(BusyNode.Config(Lanes.MaxPerEnd, 30_000)) { Rsu = { AgeMs = 45_000 } };
        node.LockedOn.UnionWith(Enumerable.Range(0, 3 * Lanes.MaxPerEnd));
        for (int cycle = 0; cycle < 12; cycle++)
        {
            node.RunCycle();
        }

        var report = node.TakeReports()[^1];

        Assert.Contains("out4Health", Keys(report.ToBytes()));
        Assert.InRange(Keys(report.ToBytes()).Count, 0, MostKeys - 1);
        Assert.Equal(Quality.RsuRestarted, Enum.GetValues<Quality>().Max());
    }

    [Fact]
    public void TheLargestStatusFits()
    {
        string escaped = new('"', 300);
        var status = new StatusMessage
        {
            Online = true,
            Firmware = Node.FirmwareVersion,
            Run = uint.MaxValue,
            Checksum = "0123abcd",
            Revision = NodeConfig.MaxRevision,
            UptimeSeconds = uint.MaxValue,
            RestartReason = escaped,
            FreeMemoryBytes = uint.MaxValue,
            NativeFreeBytes = uint.MaxValue,
            NativeLargestBlockBytes = uint.MaxValue,
            LongestPassMs = uint.MaxValue,
            RsuAgeSeconds = uint.MaxValue,
            LearntSeconds = uint.MaxValue,
            Learnt = new()
            {
                Balance = 9,
                MidBalance = 9,
                Storage = 999,
                DriveSeconds = 999,
                EntryPulseSeconds = 9,
                MidPulseSeconds = 9,
            },
            Doubts = Enum.GetValues<Doubts>().Aggregate((all, doubt) => all | doubt),
            Resets = int.MaxValue,
            SwappedFirst = Station.Mid,
            SwappedSecond = Station.StopBar,
            Buffered = 260,
            Dropped = uint.MaxValue,
            Refused = uint.MaxValue,
            LastRefusal = escaped,
            EntryLanes = 4,
            Health = [.. Enumerable.Repeat(DetectorState.LockedOn, 8)],
            MidHealth = [.. Enumerable.Repeat(DetectorState.LockedOn, 4)],
            SuspectName = "mid4",
            SuspectCountsPerVehicle = 100,
            HasRsu = false,
            Layout = new RampLayout { Lanes = 4, LengthMetres = 5000, MidPosition = 0.5f, BypassLane = 4 },
            Output = LongestOutput(),
        };

        byte[] bytes = status.ToBytes();

        Assert.InRange(bytes.Length, 0, MostBytes);
        Assert.InRange(Keys(bytes).Count, 0, MostKeys);
        Assert.Empty(Keys(Sample("status-v1.json")).Except(Keys(bytes)));
        Assert.Empty(Keys(Sample("status-v1-mid.json")).Except(Keys(bytes)));
        Assert.Equal(bytes, StatusMessage.Parse(bytes, out _)?.ToBytes());
    }

    [Fact]
    public void TheLargestPushAndConfigFit()
    {
        var config = BusyNode.Config(Lanes.MaxPerEnd, 120_000);
        string text = new('"', 128);
        (config.Site, config.Revision) = (new string('x', Topics.MaxSiteLength), NodeConfig.MaxRevision);
        (config.HasRsu, config.Output) = (false, LongestOutput());
        config.Layout.BypassLane = Lanes.MaxPerEnd;
        config.Detectors = new DetectorSettings
        {
            MinPulseMs = 2000,
            MergeGapMs = 2000,
            NoHitsSeconds = 604_800,
            LockedOnSeconds = 604_800,
            ChatterPer30Seconds = 10_000,
            ChatterSeconds = 604_800,
            ClearSeconds = 604_800,
        };
        config.Network = new NetworkSettings { BrokerHost = text, Username = text, Password = text, TimeServer = text };

        Assert.Equal(config.Checksum(), NodeConfig.Parse(config.ToBytes(), out _)?.Checksum());
        var push = PushMessage.For(config, config.Revision, Node.FirmwareVersion);
        push.Forgets = true;
        Assert.NotNull(PushMessage.Parse(push.ToBytes(), out _, out _));
    }

    [Fact]
    public void ANodeOfTheFirstReleaseIsPushedToAsBefore()
    {
        byte[] push = PushMessage.For(SampleNode.Config(), 1797688800, "0.1.0").ToBytes();

        Assert.Equal(Encoding.ASCII.GetString(Sample("config-v1.json")), Encoding.ASCII.GetString(push));
    }

    [Fact]
    public void AConfigNamesTheKeysThatTheFirstReleaseWouldIgnore()
    {
        Assert.Empty(SampleNode.Config().KeysNewerThanFirstRelease());
        Assert.Equal(
            Keys(BusyNode.Config(1, 30_000).ToBytes()).Except(Keys(SlotFile.Unwrap(Sample("config-slot-v1.txt"))!)),
            BusyNode.Config(1, 30_000).KeysNewerThanFirstRelease());
    }

    [Fact]
    public void WhatTheFirstReleaseDidNotSendIsUnknown()
    {
        var report = QueueMessage.Parse(Sample("queue-v1.json"), out _)!;
        var status = StatusMessage.Parse(Sample("status-v1.json"), out _)!;

        Assert.Equal((-1, -1, false, true), (report.Wait, report.LeastRate, report.HasMid, report.HasRsu));
        Assert.Equal((-1, -1, -1, true), (status.NativeFreeBytes, status.LongestPassMs, status.LearntSeconds, status.HasRsu));
    }

    private static OutputSettings LongestOutput() => new() { HasEstimator = true, MaxWaitSeconds = 900, MaxCallSeconds = 3600 };

    /// <param name="failed">A bit for each lane of the two ends that has no hits: that fault allows most keys.</param>
    private static QueueMessage LargestReport(int failed, bool hasRsu)
    {
        bool anEndHasFailed = (failed & 0x0F) == 0x0F || (failed & 0xF0) == 0xF0;
        var tuning = SampleNode.Config().Tuning;
        tuning.Estimator = EstimatorKind.Matching;
        if (!hasRsu)
        {
            tuning.SetWithoutRsu();
        }

        return new QueueMessage
        {
            Run = uint.MaxValue,
            Seq = uint.MaxValue,
            UnixTimeMs = 253402300799999,
            CycleMs = NodeConfig.MaxCycleMs,
            Flags = (anEndHasFailed ? Quality.LoopsIgnored : 0) | (hasRsu ? 0 : Quality.NoCv),
            CallReason = CallReason.Fallback,
            LeastRate = 9999,
            LeastLaneRate = 9999,
            Wait = 9999,
            Suspect = Station.Mid,
            SuspectLane = 4,
            Robust = 500,
            Tuned = 500,
            Matching = 500,
            MatchingSd = 500,
            HasRsu = hasRsu,
            CvIn = ushort.MaxValue,
            CvOut = ushort.MaxValue,
            CvQueue = CvMessage.MaxOnRamp,
            CvQueueAtStart = hasRsu ? CvMessage.MaxOnRamp : QueueMessage.Unknown,
            CvAgeMs = CvMessage.MaxAgeMs,
            EntryLanes = 4,
            Lanes = [.. Enumerable.Range(0, 8).Select(lane => Lane((DetectorState)((failed >> lane) & 1)))],
            MidLanes = [.. Enumerable.Repeat(Lane(DetectorState.LockedOn), 4)],
            Dropped = uint.MaxValue,
            Checksum = "0123abcd",
            Tuning = tuning,
        };
    }

    private static LaneReport Lane(DetectorState health) =>
        new() { Count = ushort.MaxValue, OccupancyPermille = 1000, Health = health };

    private static byte[] Sample(string name) => File.ReadAllBytes(Repository.File($"tests/data/node/{name}"));

    private static List<string> Keys(byte[] json) =>
        [.. JsonSerializer.Deserialize<JsonElement>(json).EnumerateObject().Select(member => member.Name)];
}
