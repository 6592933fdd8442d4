using System.Text.RegularExpressions;
using RampNode.Core.Configuration;
using RampNode.Files;
using RampNode.Provisioning.Boards;

namespace RampNode.Tests.Provisioning;

public sealed class BoardProfileTests
{
    private static readonly int[] Strapping = [0, 2, 5, 12, 15];
    private static readonly int[] FlashAndSerial = [1, 3, 6, 7, 8, 9, 10, 11];
    private static readonly int[] GlitchUnderWifi = [36, 39];
    private static readonly int[] Ethernet = [18, 19, 21, 22, 23, 25, 26, 27];

    private static readonly string WiringPage = File.ReadAllText(Repository.File("boards/README.md"));

    public static TheoryData<string> Ids => [.. BoardProfile.All.Select(board => board.Id)];

    [Fact]
    public void EveryProfileInTheFolderIsEmbeddedUnderItsName() => Assert.Equal(
        Directory.GetFiles(Repository.File("boards"), "*.json").Select(Path.GetFileNameWithoutExtension)
            .Order(StringComparer.Ordinal),
        BoardProfile.All.Select(board => board.Id));

    [Theory]
    [InlineData("esp32-devkitc", "ESP32_REV0", false, new[] { 16, 17 })]
    [InlineData("olimex-esp32-poe-iso", "ESP32_OLIMEX", true, new[] { 17, 12, 16 })]
    [InlineData("wt32-eth01", "ESP32_WT32_ETH01", true, new[] { 0, 16 })]
    public void PinsThatTheChipOrBoardNeedsAreForbiddenWithAReason(string id, string target, bool hasEthernet, int[] ownPins)
    {
        var board = Board(id);

        Assert.Equal((target, hasEthernet), (board.Target, board.HasEthernet));
        Assert.All(
            [.. Strapping, .. FlashAndSerial, .. GlitchUnderWifi, .. ownPins, .. hasEthernet ? Ethernet : []],
            (int pin) => Assert.Matches($"^GPIO {pin} cannot be used .*: it", board.PinProblem(pin, isOutput: false)));
        Assert.All(Enumerable.Range(34, 6), pin => Assert.NotNull(board.PinProblem(pin, isOutput: true)));
        Assert.All([-1, 20, 24, 28, 40], (int pin) => Assert.Contains("no such pin", board.PinProblem(pin, isOutput: false)));
    }

    [Fact]
    public void TheP4BoardGivesAReasonForEveryPinThatItWithholds()
    {
        int[] ethernetInTheRuntime = [28, 29, 30, 31, 34, 35, 49, 50, 51, 52];
        int[] wifiInTheRuntime = [14, 15, 16, 17, 18, 19, 54];
        var board = Board("esp32-p4x-ev");

        Assert.Empty(board.UsablePins.Intersect([.. ethernetInTheRuntime, .. wifiInTheRuntime]));
        Assert.All(
            Enumerable.Range(0, 55).Except(board.UsablePins),
            pin => Assert.Matches($"^GPIO {pin} cannot be used .*: it", board.PinProblem(pin, isOutput: false)));
    }

    [Theory]
    [MemberData(nameof(Ids))]
    public void DefaultPinsAreUsableAndDistinct(string id)
    {
        var board = Board(id);
        var pins = board.DefaultPins;

        Assert.Null(pins.Problem());
        Assert.All(pins.Entry.Concat(pins.StopBar).Concat(board.DefaultMidPins), pin => Assert.Null(board.PinProblem(pin, isOutput: false)));
        Assert.All(Outputs(pins), pin => Assert.Null(board.PinProblem(pin, isOutput: true)));
    }

    [Theory]
    [MemberData(nameof(Ids))]
    public void TheWiringPagesTableIsTheProfile(string id)
    {
        var board = Board(id);
        var pins = board.DefaultPins;
        var free = Enumerable.Range(0, 64).Where(pin => board.PinProblem(pin, isOutput: false) is null)
            .Except([.. pins.Entry, .. board.DefaultMidPins, .. pins.StopBar, .. Outputs(pins)]);
        Assert.Empty(free);
        string[] expected =
        [
            $"`{id}`", $"`{board.Target}`", board.HasEthernet ? "Ethernet, Wi-Fi" : "Wi-Fi", $"{board.UsablePins.Count - 3}",
        ];

        string row = WiringPage.Split('\n').Single(line => line.StartsWith($"| `{id}`", StringComparison.Ordinal));

        Assert.Equal(expected, row.Split('|', StringSplitOptions.TrimEntries)[1..^1]);
    }

    [Theory]
    [MemberData(nameof(Ids))]
    public void TheWiringDiagramLabelsEachDefaultPin(string id)
    {
        var board = Board(id);
        var pins = board.DefaultPins;
        string diagram = WiringPage.Split($"## {board.Name}\n")[1].Split("```")[1];
        (string Label, int Pin)[] wires =
        [
            .. pins.Entry.Select((pin, lane) => ($"queue, lane {lane + 1}", pin)),
            .. pins.StopBar.Select((pin, lane) => ($"passage, lane {lane + 1}", pin)),
            .. board.DefaultMidPins.Select((pin, lane) =>
                (pins.Entry.Contains(pin) ? "queue, lane 2, or mid-ramp" : $"mid-ramp, lane {lane + 1}", pin)),
            ("status LED", pins.Led), ("heartbeat", pins.Heartbeat), ("queue high", pins.QueueHigh),
        ];

        Assert.All(wires, wire =>
        {
            string pin = $@"(GPIO|GPI|IO){wire.Pin}\b";
            Assert.Matches(new Regex($"{wire.Label} +(->|<-) {pin}|{pin} +(->|<-) {wire.Label}"), diagram);
        });
    }

    private static BoardProfile Board(string id) => BoardProfile.Find(id, problem => new InputException(problem));

    private static int[] Outputs(PinSettings pins) => [pins.Led, pins.Heartbeat, pins.QueueHigh];
}
