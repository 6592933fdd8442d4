namespace RampNode.Rsu.Reading;

/// <summary>
/// Where every reader puts what it decodes, and reports what it must skip. What it says never quotes a record.
/// </summary>
/// <param name="warn">Told of the first record that is skipped for each reason.</param>
internal sealed class Intake(Action<Bsm> add, Action<string> warn)
{
    /// <summary>The most characters in a line, a JSON record of several lines, an XML tag or text, or a packet.</summary>
    public const int MaxChars = 256 * 1024;

    public static readonly string TooLong = $"it is over the limit of {MaxChars} characters";

    private readonly HashSet<string> _reasons = [];
    private long? _soundMs;
    private bool _hasToldOfYear;

    /// <summary>What warnings call the input.</summary>
    public string Source { get; private set; } = "";

    /// <summary>The number of the MQTT message, datagram or captured packet that is being read; otherwise null.</summary>
    public long? Packet { get; private set; }

    /// <summary>The time of the line or packet that is being read, for its messages that have no stamp of their own.</summary>
    public Stamp? Received { get; set; }

    public long Messages { get; private set; }

    public long Skipped { get; private set; }

    /// <summary>Why a record was first skipped.</summary>
    public string? FirstReason { get; private set; }

    public void BeginStream(string source)
    {
        Source = source;
        Packet = null;
        Received = null;
        _soundMs = null;
    }

    public void BeginPacket(string source, Stamp? received)
    {
        Source = source;
        Packet = (Packet ?? 0) + 1;
        Received = received;
    }

    /// <param name="own">The record's own stamp.</param>
    public void Add(in Bsm message, Stamp? own = null)
    {
        var stamp = WithSoundDate(own ?? Received);
        Messages++;
        add(message with { StampMs = stamp?.Ms, IsUtc = stamp?.IsUtc ?? false });
    }

    public void Skip(long place, string reason, string unit = "line")
    {
        Skipped++;
        FirstReason ??= reason;
        if (_reasons.Add(reason))
        {
            string where = Packet is { } number ? $"packet {number}" : $"{unit} {place}";
            warn($"{Source}, {where}: skipped, since {reason}. More like it are only counted.");
        }
    }

    public void Warn(string message) => warn(message);

    /// <summary>
    /// A clock that was never set still times the steps. But some receivers lose the date now and then and keep the time of day,
    /// which would split a vehicle's track in two.
    /// </summary>
    private Stamp? WithSoundDate(Stamp? stamp)
    {
        if (stamp is not { IsImpossible: true } wrong)
        {
            _soundMs = stamp is { IsPossible: true } ? stamp.Value.Ms : _soundMs;
            return stamp;
        }

        if (!_hasToldOfYear)
        {
            _hasToldOfYear = true;
            warn($"{Source} has times in the year {wrong.Year}, which cannot be. Those that follow a sound time are given its "
                + "date. If the clock jumped in any other way, vehicles may be missed or counted twice.");
        }

        _soundMs += (long)Math.IEEERemainder(wrong.Ms - _soundMs ?? 0, TimeSpan.MillisecondsPerDay);
        return wrong with { Ms = _soundMs ?? wrong.Ms };
    }
}
