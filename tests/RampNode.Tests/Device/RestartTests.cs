using System.Text;
using RampNode.Core.Messages;
using RampNode.Traffic.Simulation;
using RampNode.VirtualBoard;

namespace RampNode.Tests.Device;

public sealed class RestartTests : MosquittoTest
{
    private const string Spool = @"I:\unsent.txt";
    private const string Note = @"I:\restart.txt";

    [FactNeeding(Need.Mosquitto)]
    public void AfterARebootWithAFullRampTheEstimateIsUntrustedUntilItIsRight()
    {
        using var cabinet = CreateCabinet(config => config.QueueHighWhenUntrusted = false).Start(Cabinet.Steady(queue: 30));
        cabinet.Clock.At(6 * Cabinet.CycleMs, () => cabinet.Board.PowerOn());

        cabinet.RunToCycle(12);

        var rebooted = cabinet.Reports.Where(report => report.Run != cabinet.Reports[0].Run).ToList();
        Assert.Equal([1, 2, 3, 4, 5, 6], rebooted.Select(report => report.Seq));
        Assert.All(rebooted[..2], report => Assert.True(report.Flags.HasFlag(Quality.Untrusted) && !report.QueueHigh));
        Assert.All(rebooted[2..], report =>
            Assert.Equal((Quality.None, 30, true), (report.Flags, report.Queue, report.QueueHigh)));
        Assert.Equal(30, rebooted[^1].Matching, tolerance: 2);
        Assert.Contains(cabinet.Observer.Statuses, status => !status.Online);
    }

    [TheoryNeeding(Need.Mosquitto)]
    [InlineData(3600)]
    [InlineData(-86_400)]
    public void AStepOfTheWallClockMovesTheTimesOfReportsAndNothingElse(int stepSeconds)
    {
        using var cabinet = CreateCabinet().Start();
        cabinet.RunToCycle(5);

        cabinet.Board.Network.StepTimeOfDay(TimeSpan.FromSeconds(stepSeconds));
        cabinet.RunToCycle(10);

        cabinet.AssertEveryCycleArrived(10);
        Assert.All(cabinet.Reports.Skip(2), report => Assert.Equal(Quality.None, report.Flags));
        Assert.Equal(Cabinet.CycleMs + (stepSeconds * 1000L), cabinet.Reports[5].UnixTimeMs - cabinet.Reports[4].UnixTimeMs);
    }

    [FactNeeding(Need.Mosquitto)]
    public void TheRsusCountersAndThirtyTwoBitsOfMillisecondsWrapUnnoticed()
    {
        var uptime = TimeSpan.FromMilliseconds((1L << 32) - (6.5 * Cabinet.CycleMs));
        using var cabinet = CreateCabinet().Start(uptime: uptime, rsuCountersStart: CvMessage.MaxCounter - 60);

        cabinet.RunToCycle(16);

        cabinet.AssertEveryCycleArrived(16);
        Assert.All(cabinet.Reports.Skip(2), report =>
            Assert.Equal((Quality.None, Cabinet.PerCycle, Cabinet.PerCycle), (report.Flags, report.CvIn, report.CvOut)));
    }

    [FactNeeding(Need.Mosquitto)]
    public void ABusyRampPutsOffTheRestartBeforeTheTickWrapOnlySoLong()
    {
        using var cabinet = CreateCabinet().Start(uptime: TimeSpan.FromDays(490) - TimeSpan.FromMinutes(10));

        cabinet.RunMinutes(9.5);
        Assert.Equal(1, cabinet.Board.Boots);
        cabinet.RunMinutes(5);

        Assert.Equal(2, cabinet.Board.Boots);
        Assert.Contains("restarting: the tick counter is about to wrap", cabinet.Console);
        cabinet.AssertHealthy();
    }

    [FactNeeding(Need.Mosquitto)]
    public void OnAnEmptyRampTheNodeRestartsWellBeforeTheTickWrap()
    {
        using var cabinet = CreateCabinet();
        cabinet.Board.PowerOn(uptime: TimeSpan.FromDays(480) - TimeSpan.FromMinutes(10));

        cabinet.RunMinutes(9.5);
        Assert.Equal(1, cabinet.Board.Boots);
        cabinet.RunMinutes(10);

        Assert.Equal(2, cabinet.Board.Boots);
    }

    [FactNeeding(Need.Mosquitto)]
    public void ANodeStartedMinutesBeforeTheTickWrapGoesOnReporting()
    {
        using var cabinet = CreateCabinet().Start(uptime: TimeSpan.FromMilliseconds((1L << 32) * 10) - TimeSpan.FromMinutes(3));

        cabinet.RunMinutes(10);

        Assert.InRange(cabinet.Reports.Count, 18, 20);
        cabinet.AssertHealthy();
    }

    [FactNeeding(Need.Mosquitto)]
    public void AClientThatKeepsHangingLeadsToARestartAndTheUnsentReportsSurviveIt()
    {
        using var cabinet = CreateCabinet();
        cabinet.Board.Network.ConnectsThatHang = int.MaxValue;

        cabinet.Start().RunUntil(() => cabinet.Board.Boots == 2, withinMinutes: 62);
        cabinet.Board.Network.ConnectsThatHang = 0;
        cabinet.RunMinutes(3);

        Assert.Contains("restarting: the MQTT client keeps hanging", cabinet.Console);
        var saved = cabinet.Reports.TakeWhile(report => report.Run == cabinet.Reports[0].Run).ToList();
        Assert.Equal(Enumerable.Range(1, 119), saved.Select(report => (int)report.Seq));
        Assert.All(saved, report => Assert.Equal(Cabinet.PerCycle, report.In));
        Assert.False(cabinet.Board.Flash.Exists(Spool));
        Assert.Equal(Quality.None, cabinet.Reports[^1].Flags);
    }

    [FactNeeding(Need.Mosquitto)]
    public void APowerCutWhileReportsAreSavedSpoilsOnlyTheOneBeingWritten()
    {
        using var cabinet = CreateCabinet();
        cabinet.Board.Network.PluggedIn = false;
        cabinet.Board.Flash.CutPowerAfterBytes = 2000;
        cabinet.Start(uptime: TimeSpan.FromDays(490) - TimeSpan.FromMinutes(5));
        cabinet.RunMinutes(7);

        cabinet.Board.Network.PluggedIn = true;
        cabinet.Board.PowerOn();
        cabinet.RunMinutes(0.4);

        Assert.Equal(2000 / (1 + cabinet.Reports[0].ToBytes().Length), cabinet.Reports.Count);
        Assert.False(cabinet.Board.Flash.Exists(Spool));
    }

    [TheoryNeeding(Need.Mosquitto)]
    [InlineData(80_000, 0)]
    [InlineData(0, 95_000)]
    public void LowMemoryLeadsToARestartButNotMoreThanOneAnHourAndTheStatusSaysWhy(int managedBytes, int nativeBytes)
    {
        using var cabinet = CreateCabinet().Start();

        cabinet.Board.LeakMemory(managedBytes);
        cabinet.Board.LeakNativeMemory(nativeBytes);
        cabinet.RunMinutes(59);
        Assert.Equal((1, ""), (cabinet.Board.Boots, cabinet.Status.RestartReason));
        Assert.Equal(managedBytes > 0, cabinet.Status.FreeMemoryBytes < 8000);
        cabinet.RunMinutes(5);

        Assert.Equal((2, "memory is running out"), (cabinet.Board.Boots, cabinet.Status.RestartReason));
    }

    [FactNeeding(Need.Mosquitto)]
    public void MemoryThatIsShortForAWhileAndComesBackLeadsToNoRestart()
    {
        using var cabinet = CreateCabinet().Start();
        cabinet.RunMinutes(61);

        for (int dip = 0; dip < 3; dip++)
        {
            cabinet.Board.LeakMemory(80_000);
            cabinet.RunMinutes(1.9);
            cabinet.Board.LeakMemory(-80_000);
            cabinet.RunMinutes(1.1);
        }

        Assert.Contains(cabinet.Observer.Statuses, status => status.Online && status.FreeMemoryBytes < 8000);
        Assert.Equal(1, cabinet.Board.Boots);
    }

    [FactNeeding(Need.Mosquitto)]
    public void AnErrorInTheCycleLoopLeadsToARestartThatKeepsTheUnsentReportsAndSaysWhy()
    {
        using var cabinet = CreateCabinet();
        cabinet.Board.Network.PluggedIn = false;
        cabinet.Start().RunToCycle(4);

        cabinet.Board.LeakMemory(VirtualEsp32.HeapBytes);
        cabinet.RunUntil(() => cabinet.Board.Boots == 2, withinMinutes: 0.3);
        cabinet.Board.Network.PluggedIn = true;
        cabinet.RunMinutes(0.2);

        Assert.Equal([1, 2, 3, 4], cabinet.Reports.Select(report => report.Seq));
        Assert.Equal("an error: out of memory", cabinet.Status.RestartReason);
    }

    [FactNeeding(Need.Mosquitto)]
    public void ARestartNoteOfVersionOneIsPublishedAndIsNotBlamedForALaterPowerCut()
    {
        using var cabinet = CreateCabinet();
        cabinet.Board.Flash.Deploy(Note, File.ReadAllBytes(Repository.File("tests/data/node/restart-v1.txt")));

        cabinet.Start().RunToCycle(1);
        Assert.Equal(("memory is running out", 12, 12),
            (cabinet.Status.RestartReason, cabinet.Status.Dropped, cabinet.Reports[0].Dropped));

        cabinet.Board.PowerOn();
        cabinet.RunMinutes(1);
        Assert.Equal(("", 0), (cabinet.Status.RestartReason, cabinet.Status.Dropped));
    }

    [FactNeeding(Need.Mosquitto)]
    public void ADamagedRestartNoteIsPassedOver()
    {
        using var cabinet = CreateCabinet();
        cabinet.Board.Flash.Deploy(Note, "{\"v\":1,\"reason\":\"mem"u8.ToArray());

        cabinet.Start().RunToCycle(4);

        cabinet.AssertHealthy();
        Assert.Equal(("", false), (cabinet.Status.RestartReason, cabinet.Board.Flash.Exists(Note)));
    }

    [TheoryNeeding(Need.Mosquitto)]
    [InlineData("")]
    [InlineData("{\"v\":1,\"res")]
    [InlineData("{\"v\":1,\"resets\":99,\"secret\":7}")]
    [InlineData("{\"v\":2,\"resets\":4,\"secret\":\"x\"}")]
    public void ADamagedResetCountOrClientIdDoesNotKeepTheNodeOffline(string text)
    {
        using var cabinet = CreateCabinet().Start();
        cabinet.RunMinutes(0.1);
        cabinet.Board.Flash.Deploy(@"I:\resets.txt", Encoding.ASCII.GetBytes(text));
        cabinet.Board.Flash.Deploy(@"I:\client-id.txt", Encoding.ASCII.GetBytes(text));

        cabinet.Board.PowerOn();

        cabinet.RunUntil(() => cabinet.Reports.Count == 1, withinMinutes: 0.6);
    }

    [FactNeeding(Need.Mosquitto)]
    public void TheWatchdogIsFedWhileUnsentReportsAreSaved()
    {
        using var cabinet = CreateCabinet();
        cabinet.Board.Network.PluggedIn = false;
        cabinet.Board.PowerOn();
        cabinet.RunToCycle(100);

        cabinet.Board.Flash.Deploy(cabinet.Config.WithTuning(cabinet.Config.Tuning, revision: 1));

        Assert.InRange(cabinet.CountRises(cabinet.Config.Pins.Heartbeat, seconds: 15), 100, 120);
    }

    [FactNeeding(Need.Mosquitto)]
    public void TheOutputsAreLowWhileTheNodeRestartsItself()
    {
        using var cabinet = CreateCabinet().Start(Cabinet.Steady(queue: 30));
        cabinet.RunToCycle(4);
        Assert.True(cabinet.QueueHigh);

        cabinet.Board.Flash.Deploy(cabinet.Config.WithTuning(cabinet.Config.Tuning, revision: 1));
        cabinet.RunUntil(() => cabinet.Board.Interpreter is null, withinMinutes: 0.3);

        var pins = cabinet.Config.Pins;
        Assert.DoesNotContain([pins.QueueHigh, pins.Led, pins.Heartbeat], cabinet.Board.Pins.IsHigh);
    }

    [FactNeeding(Need.Mosquitto)]
    public void TheRestartAfterASilentDayWaitsForAnEmptyRamp()
    {
        const int BusyUntilSeconds = (24 * 3600) + 1800;
        using var cabinet = CreateCabinet();
        cabinet.Board.Network.PluggedIn = false;
        var pulses = Enumerable.Range(1, 60).Select(step => new Pulse(At(step), At(step) + 0.5)).ToList();
        cabinet.Node.Play(pulses, pulses);
        cabinet.Board.PowerOn();

        cabinet.Clock.RunFor(TimeSpan.FromSeconds(BusyUntilSeconds));
        Assert.Equal(1, cabinet.Board.Boots);
        cabinet.RunMinutes(4);

        Assert.Equal(2, cabinet.Board.Boots);

        static int At(int step) => BusyUntilSeconds - 3600 + (60 * step);
    }

    [FactNeeding(Need.Mosquitto)]
    public void DaysWithoutANetworkGiveOneRestartNeverFillTheFlashAndLoseNoCycleUncounted()
    {
        using var cabinet = CreateCabinet(config => config.CycleMs = 15_000);
        cabinet.Board.Network.PluggedIn = false;
        cabinet.Board.PowerOn();
        cabinet.Clock.RunFor(TimeSpan.FromDays(2.1));
        Assert.InRange(cabinet.Board.Flash.Read(Spool).Length, 150 * 1024, 160 * 1024);

        long erases = cabinet.Board.Flash.Erases;
        cabinet.Board.Network.PluggedIn = true;
        cabinet.RunMinutes(2);

        Assert.Equal((2, "no word from the broker for a day"), (cabinet.Board.Boots, cabinet.Status.RestartReason));
        Assert.Contains("unsent reports are lost", cabinet.Console);
        Assert.Equal((24 * 240) - 1 + cabinet.Reports[^1].Seq, cabinet.Reports.Count + cabinet.Status.Dropped);
        Assert.InRange(cabinet.Board.Flash.Erases - erases, 0, 1);
    }
}
