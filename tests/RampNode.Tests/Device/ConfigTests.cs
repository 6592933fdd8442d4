using RampNode.Core.Configuration;
using RampNode.Core.Messages;
using RampNode.VirtualBoard.Ramp;

namespace RampNode.Tests.Device;

public sealed class ConfigTests : EmbeddedBrokerTest
{
    private const string SlotA = @"I:\" + ConfigStore.SlotA;

    [Fact]
    public void WithNoConfigTheNodeWaitsAndThenRestartsToJoinTheNetworkAndPrintsNoPassword()
    {
        using var cabinet = CreateCabinet(config => (config.Network.Username, config.Network.Password) = ("node", "hush-hush"));
        var board = VirtualNode.BoardWithoutConfig(cabinet.Clock);

        board.PowerOn();
        cabinet.RunMinutes(10);
        Assert.StartsWith("no valid config (config-a.txt is missing; config-b.txt is missing)", board.ConsoleLines[^1]);

        board.Flash.Deploy(cabinet.Config);
        cabinet.RunUntil(() => cabinet.Reports.Count == 1, withinMinutes: 1);
        Assert.Contains($"config {cabinet.Config.Checksum()}: {cabinet.Config.Describe()}", board.ConsoleLines);
        Assert.DoesNotContain(board.ConsoleLines, line => line.Contains("hush-hush"));
        Assert.Equal((2, cabinet.Config.Checksum()), (board.Boots, cabinet.Status.Checksum));
    }

    [Fact]
    public void OnWifiTheNodeSaysWhatItWaitsForAndThenReports()
    {
        using var cabinet = CreateCabinet(config => config.Network.Wifi = true).Start();

        cabinet.RunToCycle(4);

        Assert.Contains("waiting for an IP address on Wi-Fi", cabinet.Board.ConsoleLines);
        cabinet.AssertHealthy();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AFixedAddressIsAppliedAtEachBootAndAPulledCableIsNotBlamedOnTheBroker(bool wifi)
    {
        using var cabinet = CreateCabinet(config => config.Network.Wifi = wifi);
        (cabinet.Board.Network.FixedAddress, cabinet.Board.Network.PluggedIn) = (true, false);

        cabinet.Start().RunToCycle(1);
        Assert.StartsWith("waiting for a link", cabinet.Board.ConsoleLines[^1]);
        cabinet.Board.Network.PluggedIn = true;
        cabinet.RunToCycle(4);
        cabinet.AssertEveryCycleArrived(4);

        cabinet.Board.PowerOn();
        cabinet.RunUntil(() => cabinet.Reports.Count == 5, withinMinutes: 1);
    }

    [Fact]
    public void AFixedAddressThatCannotBeAppliedDoesNotWearTheFlashAndIsTriedAgain()
    {
        using var cabinet = CreateCabinet();
        (cabinet.Board.Network.FixedAddress, cabinet.Board.Network.AdapterIsMissing) = (true, true);

        cabinet.Start().RunMinutes(30);
        Assert.Equal(0, cabinet.Board.Flash.Erases);
        Assert.Single(cabinet.Board.ConsoleLines, line => line.StartsWith("Ethernet cannot be set up", StringComparison.Ordinal));

        cabinet.Board.Network.AdapterIsMissing = false;
        cabinet.RunUntil(() => cabinet.Reports.Count > 0, withinMinutes: 31);
    }

    [Fact]
    public void TheFirstRequestReachesTheTimeServerThoughTheFirstStatusMovesTheHeap()
    {
        using var cabinet = CreateCabinet(config => config.Network.TimeServer = "clock.example");
        cabinet.Board.Network.LocalTimeServer = "clock.example";

        cabinet.Start().RunMinutes(0.2);

        Assert.Single(cabinet.Observer.Statuses);
        Assert.Equal(cabinet.Clock.UtcNow, cabinet.Board.Network.TimeOfDay);
    }

    [Fact]
    public void AStatusComesEachMinuteWhateverTheCycle()
    {
        using var cabinet = CreateCabinet(config => config.CycleMs = 50_000);

        cabinet.Start().RunMinutes(10.5);

        long[] uptimes = [.. cabinet.Observer.Statuses.Select(status => status.UptimeSeconds)];
        Assert.Equal(11, uptimes.Length);
        Assert.All(uptimes.Zip(uptimes[1..], (before, after) => after - before), gap => Assert.InRange(gap, 60, 61));
    }

    [Fact]
    public void AShorterConfigIsFlashedWholeOnARuntimeThatDoesNotTruncate()
    {
        using var cabinet = CreateCabinet(config => config.Network.TimeServer = "a-long-name.example").Start();
        cabinet.Board.Flash.DeploymentTruncates = false;
        cabinet.RunToCycle(1);

        cabinet.Config.Network.TimeServer = "";
        cabinet.Board.Flash.Deploy(SlotA, ConfigStore.Encode(cabinet.Config));

        cabinet.RunUntil(() => cabinet.Status.Checksum == cabinet.Config.Checksum(), withinMinutes: 0.4);
    }

    [Fact]
    public void WithoutATimeServerReportsHaveNoTimeRatherThanAWrongOne()
    {
        using var cabinet = CreateCabinet();
        cabinet.Board.Network.LocalTimeServer = "unknown.example";

        cabinet.Start().RunToCycle(4);

        cabinet.AssertEveryCycleArrived(4);
        Assert.All(cabinet.Reports, report => Assert.Equal(QueueMessage.Unknown, report.UnixTimeMs));
    }

    [Fact]
    public void AConfigFlashedWhileRunningTakesEffectAndAHalfWrittenOneDoesNot()
    {
        using var cabinet = CreateCabinet().Start();
        var flashed = cabinet.Config.WithTuning(Roomier(), revision: 1);
        cabinet.RunToCycle(2);

        cabinet.Board.Flash.Deploy(SlotA, ConfigStore.Encode(flashed)[..^40]);
        cabinet.RunMinutes(2);
        Assert.Equal(1, cabinet.Board.Boots);
        Assert.Single(cabinet.Board.ConsoleLines, line => line.Contains("the flashed config is damaged"));

        cabinet.Board.Flash.Deploy(flashed);
        cabinet.RunUntil(() => cabinet.Status.Checksum == flashed.Checksum(), withinMinutes: 0.4);
        cabinet.RunMinutes(2);
        Assert.Equal((2, "a new config has been flashed"), (cabinet.Board.Boots, cabinet.Status.RestartReason));
    }

    [Fact]
    public void AConfigWithAPinTheChipLacksIsNamedAndCanBeReplaced()
    {
        using var cabinet = CreateCabinet(config => config.Pins.Led = 34).Start();

        cabinet.RunMinutes(1);
        Assert.Contains("GPIO 34 cannot be an output on this board", cabinet.Console);
        Assert.Equal(0, cabinet.Board.Flash.BytesWritten);

        cabinet.Config.Pins.Led = 2;
        cabinet.Board.Flash.Deploy(cabinet.Config);
        cabinet.RunUntil(() => cabinet.Reports.Count == 1, withinMinutes: 1);
    }

    [Fact]
    public void APushNeedsNoRestartAndOutlastsOneAndItsRepeatWritesNothing()
    {
        using var cabinet = CreateCabinet(config => config.AllowPush = true).Start();
        cabinet.RunToCycle(3);

        var answer = cabinet.Push(1, Roomier());
        long written = cabinet.Board.Flash.BytesWritten;
        Assert.True(answer.Accepted);
        Assert.False(cabinet.Push(1, Cabinet.CreateTuning()).Accepted);
        cabinet.RunToCycle(6);
        cabinet.AssertEveryCycleArrived(6);
        Assert.Equal(40, cabinet.Reports[^1].Tuning.Capacity);

        cabinet.Board.PowerOn();
        cabinet.RunMinutes(1);
        Assert.Equal((answer.Checksum, written), (cabinet.Status.Checksum, cabinet.Board.Flash.BytesWritten));
    }

    [Fact]
    public void ARetainedPushIsOldNews()
    {
        using var cabinet = CreateCabinet(config => config.AllowPush = true);
        cabinet.SendPush(1, Roomier(), retain: true);

        cabinet.Start().RunToCycle(2);

        Assert.Equal((0, cabinet.Config.Checksum()), (cabinet.Observer.Answers.Count, cabinet.Status.Checksum));
    }

    /// <summary>
    /// The core's tests cut at every byte; this takes each part of the write through the files and a real boot.
    /// </summary>
    [Theory]
    [InlineData(0.0, false)]
    [InlineData(0.5, false)]
    [InlineData(0.999, false)]
    [InlineData(1.0, true)]
    [InlineData(1.5, true)]
    public void APowerCutDuringAPushLeavesTheOldConfigOrTheNew(double slotsWritten, bool isNew)
    {
        using var cabinet = CreateCabinet(config => config.AllowPush = true).Start();
        var pushed = cabinet.Config.WithTuning(Roomier(), revision: 1);
        cabinet.RunToCycle(1);

        cabinet.Board.Flash.CutPowerAfterBytes = (int)(slotsWritten * ConfigStore.Encode(pushed).Length);
        cabinet.SendPush(1, Roomier());
        cabinet.RunUntil(() => !cabinet.Status.Online, withinMinutes: 0.1);
        cabinet.Board.PowerOn();
        cabinet.RunMinutes(1);

        Assert.Equal((isNew ? pushed : cabinet.Config).Checksum(), cabinet.Status.Checksum);
        Assert.Contains("restored from the other slot", cabinet.Console);
        Assert.Equal(2, cabinet.Board.Boots);
    }

    private static Tuning Roomier()
    {
        var tuning = Cabinet.CreateTuning();
        tuning.Capacity = 40;
        return tuning;
    }
}
