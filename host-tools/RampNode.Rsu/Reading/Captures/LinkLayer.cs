namespace RampNode.Rsu.Reading.Captures;

/// <summary>
/// Takes the network's headers off a captured packet. A UPER frame would be found behind them anyway, but text would not, and an
/// address or a length can look like the start of a frame.
/// </summary>
internal static class LinkLayer
{
    // The link types, as tcpdump.org lists them.
    private const int Loopback = 0;
    private const int Ethernet = 1;
    private const int RawIp = 101;
    private const int Wireless = 105;
    private const int LinuxCooked = 113;
    private const int Radiotap = 127;
    private const int RawIpv4 = 228;
    private const int RawIpv6 = 229;
    private const int LinuxCooked2 = 276;

    private const byte Tcp = 6;
    private const byte Udp = 17;

    /// <summary>Headers of a kind that is not known here stay on.</summary>
    public static ReadOnlySpan<byte> Payload(int linkType, ReadOnlySpan<byte> packet) => linkType switch
    {
        Loopback => AfterIp(After(packet, 4)),
        Ethernet => AfterEtherType(After(packet, 12)),
        RawIp or RawIpv4 or RawIpv6 => AfterIp(packet),
        LinuxCooked => AfterEtherType(After(packet, 14)),
        LinuxCooked2 => packet is [0x08, 0x00, ..] or [0x86, 0xDD, ..] ? AfterIp(After(packet, 20)) : After(packet, 20),
        Wireless => After(packet, 24),
        Radiotap when packet is [_, _, var low, var high, ..] => Payload(Wireless, After(packet, (high << 8) | low)),
        _ => packet,
    };

    private static ReadOnlySpan<byte> AfterEtherType(ReadOnlySpan<byte> packet)
    {
        // A VLAN's tag comes before the type.
        packet = packet is [0x81, 0x00, ..] ? After(packet, 4) : packet;
        return packet is [0x08, 0x00, ..] or [0x86, 0xDD, ..] ? AfterIp(packet[2..]) : After(packet, 2);
    }

    private static ReadOnlySpan<byte> AfterIp(ReadOnlySpan<byte> packet) => packet switch
    {
        [>= 0x45 and <= 0x4F, _, _, _, _, _, _, _, _, var protocol, ..] =>
            AfterPorts(protocol, After(packet, 4 * (packet[0] & 0x0F))),
        [>= 0x60 and <= 0x6F, _, _, _, _, _, var protocol, ..] => AfterPorts(protocol, After(packet, 40)),
        _ => packet,
    };

    private static ReadOnlySpan<byte> AfterPorts(byte protocol, ReadOnlySpan<byte> packet) => protocol switch
    {
        Udp => After(packet, 8),
        Tcp when packet.Length > 12 => After(packet, 4 * (packet[12] >> 4)),
        _ => packet,
    };

    private static ReadOnlySpan<byte> After(ReadOnlySpan<byte> packet, int bytes) => packet[Math.Min(bytes, packet.Length)..];
}
