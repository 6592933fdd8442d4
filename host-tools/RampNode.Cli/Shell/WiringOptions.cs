using System.CommandLine;
using System.Globalization;
using RampNode.Core.Configuration;
using RampNode.Files;
using RampNode.Provisioning.Boards;
using RampNode.Provisioning.Sites;

namespace RampNode.Cli.Shell;

/// <summary>The flags of <c>init</c> that say which pin does what.</summary>
internal sealed class WiringOptions
{
    private readonly Option<string> _entry = Flags.Text(
        "--entry", "GPIOS", "The entrance (queue) loops' pins, one for each lane, as in 32,34 (default: the wiring page's).");
    private readonly Option<string> _mid = Flags.Text(
        "--mid", "GPIOS", "The mid-ramp loops' pins, or none (default: the wiring page's if --mid-position is given).");
    private readonly Option<string> _stopBar = Flags.Text(
        "--stop-bar", "GPIOS", "The stop-bar (passage) loops' pins, not the demand loops' (default: the wiring page's).");
    private readonly Option<string> _led =
        Flags.Text("--led-pin", "GPIO", "The status LED's pin, or none (default: the board's).");
    private readonly Option<string> _heartbeat =
        Flags.Text("--heartbeat-pin", "GPIO", "The watchdog's pin, or none (default: the board's).");
    private readonly Option<string> _queueHigh =
        Flags.Text("--queue-high-pin", "GPIO", "The queue-high output's pin, or none (default: the board's).");

    public Option[] All => [_entry, _mid, _stopBar, _led, _heartbeat, _queueHigh];

    public static bool IsNone(string text) => text.Equals("none", StringComparison.OrdinalIgnoreCase);

    /// <summary>The lanes in which vehicles queue, as far as the pins show them. A ramp often widens for them.</summary>
    public int QueueLanes(ParseResult arguments, bool hasBypass) =>
        Math.Max(1, (Loops(arguments, _stopBar)?.Length - (hasBypass ? 1 : 0)) ?? EntryLanes(arguments));

    public WiringPlan Read(ParseResult arguments, Ramp ramp)
    {
        int? Output(Option<string> option) =>
            arguments.GetValue(option) is not { } text ? null : IsNone(text) ? PinSettings.None : Pin(option, text);

        int lanes = ramp.Lanes ?? 1;
        int midLanes = ramp.MidPosition is null ? 0 : ramp.Lanes ?? EntryLanes(arguments);
        return new WiringPlan(
            new(lanes, Loops(arguments, _entry)),
            new(midLanes, Loops(arguments, _mid)),
            new(lanes + (ramp.BypassLane is null ? 0 : 1), Loops(arguments, _stopBar)))
        {
            Led = Output(_led),
            Heartbeat = Output(_heartbeat),
            QueueHigh = Output(_queueHigh),
        };
    }

    private int EntryLanes(ParseResult arguments) => Loops(arguments, _entry)?.Length ?? 1;

    /// <summary>PowerShell hands 32,34 to a script as "32 34".</summary>
    private static int[]? Loops(ParseResult arguments, Option<string> option) => arguments.GetValue(option) is not { } list ? null
        : IsNone(list) ? []
        : [.. list.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries).Select(text => Pin(option, text))];

    private static int Pin(Option option, string text) =>
        int.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out int pin)
            ? pin
            : throw new InputException($"{option.Name} takes GPIO numbers such as 32, not {UserText.Quote(text)}.");
}
