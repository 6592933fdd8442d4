using RampNode.Core.Estimation;
using RampNode.Core.Messages;
using RampNode.Core.Output;

namespace RampNode.Monitor.Health;

/// <summary>The field's words for what messages say in names and numbers.</summary>
internal static class Wording
{
    private static readonly (Quality Flag, string Words)[] FlagWords =
    [
        (Quality.Untrusted, "estimate not trusted"),
        (Quality.DetectorFault, "detector fault"),
        (Quality.LoopsIgnored, "loop counts not used"),
        (Quality.NoCv, "no CV counts"),
        (Quality.Stalled, "node stalled"),
        (Quality.EdgesLost, "detector pulses lost"),
        (Quality.RsuRestarted, "RSU restarted"),
    ];

    public static Quality KnownFlags { get; } = FlagWords.Aggregate(Quality.None, (all, next) => all | next.Flag);

    public static string Of(Quality faults) => string.Join(
        ", ", FlagWords.Where(next => faults.HasFlag(next.Flag)).Select(next => next.Words).DefaultIfEmpty("unknown fault"));

    public static string Of(CallReason reason) => reason switch
    {
        CallReason.Queue => "long queue",
        CallReason.Wait => "long wait",
        CallReason.Fallback => "fallback",
        _ => "none",
    };

    public static string Of(Doubts doubt) => doubt switch
    {
        Doubts.EntryOccupancy or Doubts.MidOccupancy =>
            $"The {(doubt == Doubts.MidOccupancy ? "mid-ramp" : "entrance")} loops' occupancy does not fit the traffic. "
            + "Check that their cards are in presence mode, and that no input is noisy.",
        Doubts.Cvs => "The CV counts do not fit the loops' counts. Check for a parked vehicle, and the RSU's centre line.",
        _ => "The loops' counts keep giving a queue that cannot be. Check that every lane is wired, and the ramp's capacity.",
    };

    /// <summary>"entrance lane 2" for in2, and "the entrance" for the whole station.</summary>
    public static string Place(string lane)
    {
        string station = lane.StartsWith("in", StringComparison.Ordinal) ? "entrance"
            : lane.StartsWith("mid", StringComparison.Ordinal) ? "mid-ramp"
            : "stop-bar";
        return char.IsAsciiDigit(lane[^1]) ? $"{station} lane {lane[^1]}" : station;
    }

    /// <param name="health">As <see cref="LaneReport.NameOf"/> gives it.</param>
    public static string Fault(string health) => health switch
    {
        "lockedOn" => "stuck on",
        "chatter" => "chattering",
        _ => "counting no vehicles",
    };

    public static string Duration(long seconds) => seconds switch
    {
        < 120 => $"{seconds} s",
        < 2 * 3600 => $"{seconds / 60} min",
        < 48 * 3600 => $"{seconds / 3600} h",
        _ => $"{seconds / (24 * 3600)} days",
    };
}
