using System.Text.Json;
using RampNode.Core.Configuration;
using RampNode.Files;

namespace RampNode.Provisioning.Boards;

/// <summary>One of the profiles in boards/, which are embedded in this assembly.</summary>
public sealed class BoardProfile
{
    private static readonly JsonSerializerOptions JsonOptions = new(JsonSerializerDefaults.Web)
    {
        RespectRequiredConstructorParameters = true,
    };

    private readonly Facts _facts;

    private BoardProfile(Facts facts) => _facts = facts;

    public static IReadOnlyList<BoardProfile> All { get; } =
        [.. typeof(BoardProfile).Assembly.GetManifestResourceNames().Order(StringComparer.Ordinal).Select(Load)];

    /// <summary>What users type.</summary>
    public string Id => _facts.Id;

    public string Name => _facts.Name;

    /// <summary>nanoff's name for the board's runtime.</summary>
    internal string Target => _facts.Target;

    internal bool HasEthernet => _facts.HasEthernet;

    /// <summary>The pins of the wiring page for a ramp with no mid-ramp loops, with every lane that there is room for.</summary>
    public PinSettings DefaultPins => new()
    {
        Entry = [.. _facts.Defaults.Entry],
        StopBar = [.. _facts.Defaults.StopBar],
        Led = _facts.Defaults.StatusLed,
        Heartbeat = _facts.Defaults.Heartbeat,
        QueueHigh = _facts.Defaults.QueueHigh,
    };

    /// <summary>On a board with few pins, these are pins that a second lane would otherwise take.</summary>
    internal IReadOnlyList<int> DefaultMidPins => _facts.Defaults.Mid;

    internal IReadOnlyList<int> UsablePins => _facts.Usable;

    /// <param name="refuse">Makes the exception for an unknown board.</param>
    public static BoardProfile Find(string id, Func<string, InputException> refuse) =>
        All.FirstOrDefault(board => board.Id.Equals(id.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw refuse($"There is no board {UserText.Quote(id)}. {UserText.Suggest(id, [.. All.Select(board => board.Id)])}");

    /// <summary>Why the pin cannot be used, with those that can; or null.</summary>
    public string? PinProblem(int pin, bool isOutput)
    {
        int[] allowed = isOutput ? [.. _facts.Usable.Except(_facts.InputOnly)] : _facts.Usable;
        string reason = _facts.Forbidden.FirstOrDefault(group => group.Pins.Contains(pin))?.Reason
            ?? (_facts.Usable.Contains(pin) ? "it is an input only" : "the board has no such pin");
        return allowed.Contains(pin)
            ? null
            : $"GPIO {pin} cannot be used on the {Name}: {reason}. Use one of {string.Join(", ", allowed)}.";
    }

    /// <summary>Whether a resistor on the board holds the pin high while the firmware is not running.</summary>
    internal bool IsPulledUp(int pin) => _facts.PulledUp?.Contains(pin) ?? false;

    /// <summary>Why so many loops and outputs do not fit on this board, with a board on which they do; or null.</summary>
    internal string? RoomProblem(int loops, int outputs)
    {
        int lacking = loops + outputs - UsablePins.Count;
        if (lacking <= 0)
        {
            return null;
        }

        var roomy = WithRoomFor(loops + outputs).FirstOrDefault();
        return $"The {Name} has too few pins. This site needs {loops + outputs}, which is {loops} for loops and {outputs} for "
            + $"outputs, and the board has {UsablePins.Count}. "
            + (roomy is null
                ? "No board has so many."
                : $"The board {roomy.Id} has enough{(roomy.HasEthernet ? "" : ", but it has Wi-Fi only")}.")
            + (lacking <= outputs ? $" You can also stay with this board and do without {lacking} of the outputs." : "");
    }

    /// <summary>Wired boards come first, and of those the smallest.</summary>
    internal static IEnumerable<BoardProfile> WithRoomFor(int pins) => All.Where(board => board.UsablePins.Count >= pins)
        .OrderByDescending(board => board.HasEthernet).ThenBy(board => board.UsablePins.Count);

    private static BoardProfile Load(string resource)
    {
        using var stream = typeof(BoardProfile).Assembly.GetManifestResourceStream(resource)!;
        return new BoardProfile(JsonSerializer.Deserialize<Facts>(stream, JsonOptions)!);
    }

    private sealed record Facts(
        string Id, string Name, string Target, bool HasEthernet,
        Wiring Defaults, int[] Usable, int[] InputOnly, PinGroup[] Forbidden, int[]? PulledUp = null);

    private sealed record Wiring(int[] Entry, int[] Mid, int[] StopBar, int StatusLed, int Heartbeat, int QueueHigh);

    private sealed record PinGroup(int[] Pins, string Reason);
}
