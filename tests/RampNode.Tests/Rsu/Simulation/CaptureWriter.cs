namespace RampNode.Tests.Rsu.Simulation;

/// <summary>Writes packets with their times as pcap, pcapng or an on-board log, apart from the bridge's own code.</summary>
internal sealed class CaptureWriter(IEnumerable<(long UnixMs, byte[] Bytes)> packets, bool isBigEndian = false)
{
    /// <summary>The address and the id both look like the start of a UPER frame.</summary>
    public static byte[] InUdp(byte[] payload) =>
        [0x45, 0, 0, 0, 0x00, 0x14, 0x40, 0, 64, 17, 0, 0, 127, 0, 0, 1, 127, 0, 0, 1, .. new byte[8], .. payload];

    public static byte[] InEthernet(byte[] ip) => [0x00, 0x14, 0x30, 1, 2, 3, .. new byte[6], 0x81, 0, 0, 7, 0x08, 0, .. ip];

    public byte[] Pcap(int linkType, bool inNanoseconds = false) =>
    [
        .. Number(inNanoseconds ? 0xA1B23C4D : 0xA1B2C3D4), .. Number(2, 2), .. Number(4, 2), .. new byte[8], .. Number(65_535),
        .. Number(linkType),
        .. packets.SelectMany(packet => (byte[])
        [
            .. Number(packet.UnixMs / 1000), .. Number(packet.UnixMs % 1000 * (inNanoseconds ? 1_000_000 : 1000)),
            .. Number(packet.Bytes.Length), .. Number(packet.Bytes.Length), .. packet.Bytes,
        ]),
    ];

    /// <summary>The packets are on the second interface, which has a name and counts nanoseconds from an offset.</summary>
    public byte[] Pcapng(int linkType) =>
    [
        .. Block(0x0A0D0D0A, [.. Number(0x1A2B3C4D), .. Number(1, 2), 0, 0, .. Number(-1, 8)]),
        .. Block(1, [.. Number(0), .. Number(0)]),
        .. Block(
            1,
            [
                .. Number(linkType, 2), 0, 0, .. Number(0), .. Number(2, 2), .. Number(5, 2), .. "wave0\0\0\0"u8,
                .. Number(9, 2), .. Number(1, 2), 9, 0, 0, 0, .. Number(14, 2), .. Number(8, 2), .. Number(100, 8), .. Number(0),
            ]),
        .. Block(4, [.. Number(0)]),
        .. packets.Select(packet => (Ticks: (packet.UnixMs - 100_000) * 1_000_000, packet.Bytes)).SelectMany(packet => Block(
            6,
            [
                .. Number(1), .. Number(packet.Ticks >> 32), .. Number(packet.Ticks), .. Number(packet.Bytes.Length),
                .. Number(packet.Bytes.Length), .. packet.Bytes, .. new byte[-packet.Bytes.Length & 3],
            ])),
    ];

    public byte[] OnBoardLog(params byte[] separator) =>
    [
        .. packets.SelectMany(packet => (byte[])
        [
            1, .. new byte[16], .. Number(packet.UnixMs / 1000), .. Number(packet.UnixMs % 1000, 2), 0,
            .. Number(packet.Bytes.Length, 2), .. packet.Bytes, .. separator,
        ]),
    ];

    private byte[] Block(long type, byte[] body) =>
        [.. Number(type), .. Number(body.Length + 12), .. body, .. Number(body.Length + 12)];

    private byte[] Number(long value, int bytes = 4) =>
        [.. Enumerable.Range(0, bytes).Select(i => (byte)(value >> (8 * (isBigEndian ? bytes - 1 - i : i))))];
}
