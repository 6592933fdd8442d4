using RampNode.Core.Configuration;
using RampNode.Files;

namespace RampNode.Provisioning.Boards;

/// <summary>One station's loops: the pins that the user chose, or else the number of lanes to find pins for.</summary>
public sealed record LoopWiring(int Lanes, IReadOnlyList<int>? Pins = null)
{
    internal int Count => Pins?.Count ?? Lanes;
}

/// <summary>What is to be wired to a board. An output that is null goes on the board's own pin for it.</summary>
public sealed record WiringPlan(LoopWiring Entry, LoopWiring Mid, LoopWiring StopBar)
{
    public int? Led { get; init; }

    public int? Heartbeat { get; init; }

    public int? QueueHigh { get; init; }

    private int Loops => Entry.Count + Mid.Count + StopBar.Count;

    private int?[] WiredOutputs => [.. new[] { Led, Heartbeat, QueueHigh }.Where(pin => pin != PinSettings.None)];

    /// <summary>The usual board, unless it has too few pins and a wired board has enough, the chosen ones among them.</summary>
    public BoardProfile ChooseBoard(BoardProfile usual)
    {
        int[] chosen = [.. Entry.Pins ?? [], .. Mid.Pins ?? [], .. StopBar.Pins ?? [], .. WiredOutputs.OfType<int>()];
        BoardProfile[] roomy = [.. BoardProfile.WithRoomFor(Loops + WiredOutputs.Length)];
        return roomy.Contains(usual)
            ? usual
            : Array.Find(roomy, board => board.HasEthernet && chosen.All(board.UsablePins.Contains)) ?? usual;
    }

    /// <summary>Gives each loop its pin on the wiring page, or any that is free once those have run out.</summary>
    /// <exception cref="InputException">The board has too few pins.</exception>
    public PinSettings On(BoardProfile board)
    {
        var usual = board.DefaultPins;
        int[] outputs = [Led ?? usual.Led, Heartbeat ?? usual.Heartbeat, QueueHigh ?? usual.QueueHigh];
        (LoopWiring Wiring, IReadOnlyList<int> Usual)[] stations =
            [(Entry, usual.Entry), (StopBar, usual.StopBar), (Mid, board.DefaultMidPins)];
        if (board.RoomProblem(Loops, WiredOutputs.Length) is { } problem)
        {
            throw new InputException(problem);
        }

        HashSet<int> taken = [.. outputs, .. stations.SelectMany(station => station.Wiring.Pins ?? [])];
        int[] Take(IEnumerable<int> candidates, int count) => [.. candidates.Where(taken.Add).Take(count)];

        // Every station has its turn at its own pins before any takes another's.
        int[][] own =
            [.. stations.Select(station => station.Wiring.Pins?.ToArray() ?? Take(station.Usual, station.Wiring.Lanes))];
        int[][] all = [.. stations.Zip(
            own, (station, pins) => (int[])[.. pins, .. Take(board.UsablePins.Reverse(), station.Wiring.Count - pins.Length)])];
        return new PinSettings
        {
            Entry = all[0],
            StopBar = all[1],
            Mid = all[2],
            Led = outputs[0],
            Heartbeat = outputs[1],
            QueueHigh = outputs[2],
        };
    }
}
