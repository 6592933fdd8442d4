using RampNode.Core.Detection;
using RampNode.Core.Estimation;
using RampNode.Core.Messages;
using RampNode.Core.Output;
using RampNode.Monitor;
using RampNode.Monitor.Health;
using static RampNode.Tests.Monitor.SampleCorridor;

namespace RampNode.Tests.Monitor;

/// <summary>What the monitor makes of a ramp's messages: its trust, its problems in words, and its traffic.</summary>
public sealed class TrustTests : IDisposable
{
    private readonly CorridorRig _rig = new();

    public void Dispose() => _rig.Dispose();

    [Fact]
    public void AHealthyRampGivesItsWaitVolumesOccupancyAndShare()
    {
        _rig.Send(Status());
        Send(1, 12, _ => { });

        var ramp = _rig.Ramp;

        Assert.Equal((Trust.Trusted, false), (ramp.Trust, ramp.NeedsAttention));
        Assert.Equal((95, 240, CallReason.None, 420), (ramp.WaitSeconds, ramp.WaitLimitSeconds, ramp.Call, ramp.LeastRate));
        Assert.Equal((new ByStation(600, 480, 360), new ByStation(0.08, 0.3, 0.6)), (ramp.Volume, ramp.Occupancy));
        Assert.Equal((0.2, 0.27), (ramp.CvShare, ramp.ConfiguredCvShare));
        Assert.Equal((51_200, 340), (ramp.NativeFreeBytes, ramp.LongestPassMs));
    }

    [Fact]
    public void AVolumeCoversFiveMinutesAndNeverReachesAcrossALongGap()
    {
        Send(1, 10, _ => { });
        Send(11, 5, report => report.Lanes[0].Count = 10);
        Assert.Equal(900, _rig.Ramp.Volume.Entry);

        Send(100, 1, report => report.Lanes[0].Count = 1);
        Assert.Equal(120, _rig.Ramp.Volume.Entry);
    }

    [Fact]
    public void AnUntrustedRampSaysWhyAndShowsNothingFromItsFailedLoops()
    {
        Send(1, 10, _ => { });
        Send(11, 1, Distrust);

        Assert.Equal(Trust.Untrusted, _rig.Ramp.Trust);
        Assert.Equal(
            [
                "Do not use the queue: too few of its inputs work. The meter gets the fallback call.",
                "The detector in stop-bar lane 1 is stuck on. The queue cannot be counted in and out.",
                "The last cycle had no CV counts from the RSU.",
            ],
            _rig.Ramp.Problems.Select(problem => problem.Text));
        Assert.Equal(new ByStation(600, 480, null), _rig.Ramp.Volume);
    }

    [Fact]
    public void EveryFlagIsAProblemEvenOneOfALaterRelease()
    {
        foreach (int bit in Enumerable.Range(0, 9))
        {
            Send(10 + bit, 1, report => report.Flags = (Quality)(1 << bit));

            Assert.NotEqual(Trust.Trusted, _rig.Ramp.Trust);
            Assert.EndsWith(".", Assert.Single(_rig.Ramp.Problems).Text);
        }
    }

    [Fact]
    public void AFallbackCallIsAProblemThoughTheHeadlineIsTrusted()
    {
        Send(10, 1, report => (report.QueueHigh, report.CallReason) = (true, CallReason.Fallback));

        Assert.Equal(ProblemKind.Fallback, Assert.Single(_rig.Ramp.Problems).Kind);
    }

    [Fact]
    public void ARetainedStatusIsNoSignOfLife()
    {
        void Retained() => _rig.Corridor.Receive(new(Topics.Status("r1"), Status().ToBytes(), IsRetained: true));
        Retained();
        _rig.Now += TimeSpan.FromSeconds(80);
        Assert.False(_rig.Ramp.NeedsAttention);

        _rig.Now += TimeSpan.FromSeconds(20);
        Retained();
        Assert.Equal((NodeState.Silent, ProblemKind.Silent), (_rig.Ramp.State, Assert.Single(_rig.Ramp.Problems).Kind));

        _rig.Send(Status());
        Assert.Equal(NodeState.Online, _rig.Ramp.State);
    }

    [Fact]
    public void WhatANodeHasLearntAndWhatItDoubtsAreShownUntilItRestarts()
    {
        var status = Status();
        status.Learnt = new LearntRamp { Balance = 1.12f, Storage = 29.5f };
        (status.Doubts, status.Resets) = (Doubts.MidOccupancy | Doubts.Cvs | (Doubts)256, 2);
        (status.SwappedFirst, status.SwappedSecond) = (Station.Entry, Station.StopBar);
        _rig.Send(status);
        Send(10, 1, report => report.Flags = Quality.Untrusted);

        var ramp = _rig.Ramp;
        Assert.Equal((new LearntView(1.12f, null, 29.5f, null, null, null), 2), (ramp.Learnt, ramp.Resets));
        Assert.Collection(
            ramp.Problems.Select(problem => problem.Text),
            text => Assert.Contains("its loops are in the wrong order", text),
            text => Assert.Contains("reach the stop-bar loops before the entrance loops", text),
            text => Assert.Matches("mid-ramp loops' occupancy .* presence mode.* parked vehicle", text),
            text => Assert.Contains("newer release", text));

        Send(11, 1, report => report.Run++);
        Assert.Empty(_rig.Ramp.Problems);
    }

    [Fact]
    public void LoopsThatAreAllSilentAreNotListedOneByOne()
    {
        Send(10, 1, report =>
        {
            report.Flags = Quality.DetectorFault | Quality.LoopsIgnored;
            Array.ForEach([.. report.Lanes, .. report.MidLanes], lane => lane.Health = DetectorState.NoHits);
        });

        Assert.Collection(
            _rig.Ramp.Problems,
            problem => Assert.Contains("Unless the ramp is closed", problem.Text),
            problem => Assert.Equal(new(ProblemKind.DetectorFault, "The queue cannot be counted in and out."), problem));
    }

    [Fact]
    public void ACallIsAProblemAfterFourHoursThoughItDropsForAWhile()
    {
        static void Call(QueueMessage report) =>
            (report.QueueHigh, report.CallReason) = report.Seq % 50 is > 30 and < 45 ? default : (true, CallReason.Queue);
        Send(1, 479, Call);
        Assert.Equal((479 * 30, false), (_rig.Ramp.CallSeconds, _rig.Ramp.NeedsAttention));

        Send(480, 1, Call);
        Assert.Contains("calling for 4 h", Assert.Single(_rig.Ramp.Problems).Text);

        Send(481, 20, _ => { });
        Assert.Equal((0, false), (_rig.Ramp.CallSeconds, _rig.Ramp.NeedsAttention));
    }

    [Fact]
    public void ASiteWithNoRsuIsNormal()
    {
        Send(1, 20, RemoveRsu);

        var ramp = _rig.Ramp;

        Assert.Equal((Trust.Trusted, false, false, null), (ramp.Trust, ramp.NeedsAttention, ramp.HasRsu, ramp.CvShare));
        Assert.Empty(ramp.Flags);
    }

    [Theory]
    [InlineData(Quality.None, CallReason.Queue)]
    [InlineData(Quality.Untrusted, CallReason.Fallback)]
    public void ANodeOfTheFirstReleaseShowsWhatItHasAndNoZeroesForTheRest(Quality flags, CallReason reason)
    {
        _rig.Send(OldStatus());
        Send(10, 1, report =>
        {
            MakeOld(report);
            (report.QueueHigh, report.Flags) = (true, flags);
        });

        var ramp = _rig.Ramp;

        Assert.Equal((12.5f, reason, new ByStation(600, null, 360)), (ramp.Queue, ramp.Call, ramp.Volume));
        Assert.All(
            new long?[] { ramp.WaitSeconds, ramp.WaitLimitSeconds, ramp.LeastRate, ramp.NativeFreeBytes, ramp.LongestPassMs },
            figure => Assert.Null(figure));
    }

    [Fact]
    public void ASuspectAndAFailedMidRampLoopAreNamed()
    {
        var status = Status();
        (status.SuspectName, status.SuspectCountsPerVehicle) = ("in", 0.88f);
        _rig.Send(status);
        Send(10, 1, report =>
            (report.Suspect, report.Flags, report.MidLanes[0].Health) =
                (Station.Entry, Quality.DetectorFault, DetectorState.Chatter));

        Assert.Equal(Trust.Doubtful, _rig.Ramp.Trust);
        Assert.Equal(
            ["The detector in mid-ramp lane 1 is chattering.",
             "The entrance loops seem to miscount: 88 counts for 100 vehicles."],
            _rig.Ramp.Problems.Select(problem => problem.Text));
    }

    [Theory]
    [InlineData(120, 0, "0% of vehicles are connected, but the node is set for 27%, so its queue reads too low.")]
    [InlineData(120, 3, "60% of vehicles are connected, but the node is set for 27%, so its queue reads too high.")]
    [InlineData(120, 1, null)]
    [InlineData(5, 0, null)]
    public void ACvShareFarFromItsSettingIsAProblemOnceChanceCannotExplainIt(int cycles, int cvIn, string? text)
    {
        Send(1, cycles, report => report.CvIn = cvIn);

        Assert.Equal(text, _rig.Ramp.Problems.SingleOrDefault()?.Text.Split(" Check")[0]);
    }

    [Fact]
    public void AnOldReportIsNoDataWhateverElseTheNodeSends()
    {
        _rig.Send(Status());
        Assert.Equal((Trust.NoData, false), (_rig.Ramp.Trust, _rig.Ramp.NeedsAttention));

        Send(10, 1, Distrust);
        _rig.Now += TimeSpan.FromMinutes(4);
        _rig.Send(Status());
        Assert.Equal((Trust.NoData, ProblemKind.NoReports), (_rig.Ramp.Trust, Assert.Single(_rig.Ramp.Problems).Kind));

        _rig.Send(new StatusMessage());
        Assert.Equal("The node is off the network. Its last report came 4 min ago.", Assert.Single(_rig.Ramp.Problems).Text);
    }

    [Fact]
    public void TheWorstComeFirstAndTheRestKeepTheUsersOrder()
    {
        Array.ForEach(Sites, _rig.Corridor.Expect);
        Messages().ToList().ForEach(message => _rig.Send(message.Topic, message.Payload));

        Assert.Equal(["depot-rd", "elm-st", "oak-ave", "main-st", "loops-only", "old-node"],
            _rig.View.Ramps.Select(ramp => ramp.Site));
        Assert.Equal(Sites, _rig.View.Ramps.OrderBy(ramp => ramp.Position).Select(ramp => ramp.Site));
    }

    [Fact]
    public void RampsThatWereNotNamedStandInTheOrderOfTheirNumbers()
    {
        Array.ForEach(["exit-10", "Exit-9", "exit-100", "exit-9b"], site => _rig.Send(Topics.Queue(site), Report().ToBytes()));

        Assert.Equal(["Exit-9", "exit-9b", "exit-10", "exit-100"], _rig.View.Ramps.Select(ramp => ramp.Site));
    }

    [Fact]
    public void AnEndedSimulationKeepsItsLastState()
    {
        _rig.Corridor.TruthOf = report => new Truth(report.Seq, 60);
        _rig.Send(Report(seq: 10));
        _rig.Send(new StatusMessage());
        _rig.Corridor.End();
        _rig.Now += TimeSpan.FromHours(1);

        var view = _rig.Corridor.View(connected: false);

        Assert.Equal((true, Trust.Trusted, 10f), (view.Ended, view.Ramps[0].Trust, view.Ramps[0].Last!.TrueQueue));
    }

    private void Send(int firstSeq, int cycles, Action<QueueMessage> change)
    {
        List<QueueMessage> reports = [.. Enumerable.Range(firstSeq, cycles).Select(seq => Report(seq))];
        reports.ForEach(change);
        _rig.Send(reports);
    }
}
