using RampNode.Core.Configuration;
using RampNode.Core.Messages;

namespace RampNode.Bench.Judging;

/// <summary>The likely cause of each failure, with what to do about it.</summary>
internal sealed class Causes(NodeConfig config)
{
    public const string Stalled =
        "The node stood still or lost edges. " +
        "Suspect a weak Wi-Fi link, a broker's name that resolves slowly, or noise on an input.";

    public const string Lag =
        "The pulses ran late, so the node may be sound. Use a nearer broker or a better network, and run the bench again.";

    public const string MatchingAstray =
        "matching strayed from the true queue, and did the same on this PC. The board is not at fault. " +
        "Check the site's capacity, length and balance.";

    private const string Reflash = "Run 'rampnode flash --config-only' with this site file.";

    public string DeafToRsu =>
        $"The node's CV counts are not those that the bench sent. Check that the broker lets it read {Topics.Cv(config.Site)}.";

    public string WrongPin =>
        $"The node's calls are right, but its queue-high pin (GPIO {config.Pins.QueueHigh}) does not show them as it should. " +
        "Check the wire from that pin to the generator's queue-high pin, and that nothing else pulls it up or down.";

    public static string NeverTrusted(EstimatorKind source) =>
        $"The output follows {Tuning.NameOf(source)}, which is never trusted without an RSU. Let it follow matching.";

    public static string OutputUndecided(Check check) =>
        $"The pin is not proved. The site's settings give '{check.Subject}: {check.Actual}' for '{check.Row}', on this PC as " +
        "on the board. Review its capacity, queueHigh and output, and check the pin with a voltmeter.";

    public string Name(int lane) => config.Pins.NameOf(lane);

    public string Input(int lane) => $"{Name(lane)} (GPIO {config.Pins.OfLane(lane)})";

    public string Swapped(int lane, int source) =>
        $"Swapped wires: {Input(lane)} receives the pulses meant for {Input(source)}. Wire each lane to its own pin.";

    public string Inverted(int lane) =>
        $"Inverted polarity: {Input(lane)} calls between the pulses and not during them. " +
        $"The site file says that a vehicle makes the pin {(config.Detectors.ActiveLow ? "low" : "high")}: " +
        "correct the source or the input stage, or detectors.activeLow.";

    public string Dead(int lane) =>
        $"Dead input: {Input(lane)} saw no pulse. Check its wire, its optocoupler and the common ground.";

    public string AlwaysOn(int lane) =>
        $"Dead input: {Input(lane)} calls all the time. " +
        "Look for a short, or an open wire on a pin without a pull-up (GPIO 34 and 35).";

    public string TooFew(int lane) =>
        $"{Input(lane)} misses pulses. Suspect a loose wire, or an input stage that is too slow for them.";

    public string TooMany(int lane) =>
        $"{Input(lane)} counts too many. Suspect noise, a missing common ground or a bridge to another input.";

    public string Distorted(int lane) =>
        $"{Input(lane)} counts right, but its pulses have the wrong width. " +
        "Suspect the input stage, or the width set on the generator.";

    public string Unhealthy(int lane) =>
        $"{Input(lane)} has the wrong detector health. If it was stuck or noisy before the test, restart the node and try again.";

    /// <summary>For a node whose checksum is not the site file's.</summary>
    public string OtherConfig(Tuning found) => WrongGain(found) ?? $"The node's config is not this site file's. {Reflash}";

    /// <summary>For estimates that are wrong though their inputs are right.</summary>
    public string WrongEstimate(Tuning found) =>
        WrongGain(found)
        ?? "The estimates are wrong though the counts and the gain are right. " +
           "Restart the node, and flash this release's firmware.";

    /// <summary>For an estimate or a call that is neither right nor the twin's.</summary>
    public string UnlikeTwin(Tuning found) =>
        WrongGain(found)
        ?? "The counts are right, but the node's estimate or call is not what the same firmware gives on this PC. It may " +
           "remember earlier traffic, so restart it and test again. If it fails again, flash this release's firmware.";

    private static (string Name, string Value)[] Constants(Tuning tuning) =>
    [
        ("robust gain", Invariant($"({tuning.RobustL1}, {tuning.RobustL2})")),
        ("tuned gain", Invariant($"({tuning.TunedL1}, {tuning.TunedL2})")),
        ("alpha", Invariant($"{tuning.Alpha}")),
        ("balance", Invariant($"{tuning.Balance}")),
        ("capacity", Invariant($"{tuning.Capacity}")),
    ];

    private string? WrongGain(Tuning found)
    {
        string differences = string.Join("; ", Constants(found).Zip(Constants(config.Tuning))
            .Where(pair => pair.First != pair.Second)
            .Select(pair => $"its {pair.First.Name} is {pair.First.Value}, and the site file's {pair.Second.Value}"));
        return differences.Length == 0 ? null : $"Wrong gain on the node: {differences}. {Reflash}";
    }
}
