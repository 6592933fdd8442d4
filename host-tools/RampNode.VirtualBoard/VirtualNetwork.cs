using System.Net;
using System.Security.Cryptography.X509Certificates;
using RampNode.Messaging;
using RampNode.VirtualBoard.Machine;

namespace RampNode.VirtualBoard;

/// <summary>A virtual board's network link, certificate store and time of day, with their faults.</summary>
public sealed class VirtualNetwork
{
    private const int AddressDelayMs = 2000;
    private const int TimeRequestDelayMs = 2000;
    private const int TimeServerDelayMs = 500;

    private readonly VirtualEsp32 _board;
    private long _addressAtMs;
    private long _timeOfDayAtMs;
    private TimeSpan _timeOfDayError;
    private bool _isFixedAddressApplied;

    internal VirtualNetwork(VirtualEsp32 board) => _board = board;

    /// <summary>The broker has acknowledged a message from the firmware.</summary>
    public event Action<BrokerMessage>? Published;

    internal event Action? Unplugged;

    internal event Action<BrokerMessage>? Delivered;

    /// <summary>While false, packets vanish: the MQTT client learns of it only by its timeouts.</summary>
    public bool PluggedIn
    {
        get;
        set
        {
            if (value && !field)
            {
                AwaitAddress();
            }

            field = value;
            if (!value)
            {
                Unplugged?.Invoke();
            }
        }
    } = true;

    /// <summary>The link is Wi-Fi rather than Ethernet.</summary>
    public bool Wifi { get; set; }

    /// <summary>
    /// The network has no DHCP, and the board has an address stored. The runtime does not apply that by itself.
    /// </summary>
    public bool FixedAddress { get; set; }

    /// <summary>
    /// Where the firmware's connections really go, as through a forwarded port. Null for the address that it names.
    /// </summary>
    public DnsEndPoint? ForwardTo { get; set; }

    /// <summary>This many of the next calls of Connect never return: a fault reported on real boards.</summary>
    public int ConnectsThatHang { get; set; }

    /// <summary>The certificate authority in the runtime's own store, trusted besides any that the firmware names.</summary>
    public X509Certificate2? CaCertificate { get; set; }

    /// <summary>
    /// The only time server in reach, as on a closed network. Null means that the runtime's default ones answer.
    /// </summary>
    public string? LocalTimeServer { get; set; }

    internal BrokerFault BrokerFault { get; set; }

    /// <summary>After how long a silent broker goes on.</summary>
    internal TimeSpan BrokerSilence { get; set; } = TimeSpan.FromDays(1000);

    /// <summary>The Ethernet chip has failed to start, so no address can be applied.</summary>
    internal bool AdapterIsMissing { get; set; }

    internal bool NameServersAreDown { get; set; }

    internal bool HasAddress => PluggedIn && _board.Clock.NowMs >= _addressAtMs;

    /// <summary>The chip counts from 1970 until a time server has answered.</summary>
    internal DateTimeOffset TimeOfDay => _board.Clock.NowMs >= _timeOfDayAtMs
        ? _board.Clock.UtcNow + _timeOfDayError
        : DateTimeOffset.UnixEpoch.AddMilliseconds(_board.Interpreter?.ChipUptimeMs ?? 0);

    /// <summary>Steps the time of day, as SNTP does when its server is or was wrong.</summary>
    public void StepTimeOfDay(TimeSpan step) => _timeOfDayError += step;

    /// <summary>
    /// Hands the firmware a message as if from its broker, which never sees it. It is lost unless the firmware is
    /// connected and has subscribed to the topic.
    /// </summary>
    public void Deliver(string topic, byte[] payload) => Delivered?.Invoke(new BrokerMessage(topic, payload, IsRetained: false));

    internal void NotePublished(BrokerMessage message) => Published?.Invoke(message);

    internal void Boot()
    {
        (_timeOfDayAtMs, _isFixedAddressApplied) = (long.MaxValue, false);
        if (PluggedIn)
        {
            AwaitAddress();
        }
    }

    internal void ApplyFixedAddress()
    {
        _isFixedAddressApplied = true;
        if (PluggedIn)
        {
            AwaitAddress();
        }
    }

    /// <summary>The request leaves a little later, and the server's name is read only then.</summary>
    internal void AskTimeServer(Interpreter asker) => _board.Clock.At(_board.Clock.NowMs + TimeRequestDelayMs, () =>
    {
        if (!asker.HasEnded && HasAddress && asker.TimeServer is { } server && server == LocalTimeServer)
        {
            ExpectTimeOfDay(_board.Clock.NowMs);
        }
    });

    private void AwaitAddress()
    {
        _addressAtMs = !FixedAddress ? _board.Clock.NowMs + AddressDelayMs
            : _isFixedAddressApplied ? _board.Clock.NowMs
            : long.MaxValue;
        if (LocalTimeServer is null && _addressAtMs < long.MaxValue)
        {
            ExpectTimeOfDay(_addressAtMs);
        }
    }

    private void ExpectTimeOfDay(long askedAtMs) => _timeOfDayAtMs = Math.Min(_timeOfDayAtMs, askedAtMs + TimeServerDelayMs);
}
