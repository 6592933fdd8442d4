using System.Buffers.Binary;
using RampNode.Files;

namespace RampNode.Rsu.Reading.Captures;

/// <summary>Reads a packet capture in pcap or pcapng, and gives each packet's messages its time of capture.</summary>
/// <param name="decode">Given what each packet carries.</param>
internal sealed class PcapReader(Stream stream, Intake intake, Action<ReadOnlySpan<byte>> decode)
{
    private const uint MicrosecondMagic = 0xA1B2C3D4;
    private const uint NanosecondMagic = 0xA1B23C4D;
    private const int FileHeaderBytes = 24;
    private const int PacketHeaderBytes = 16;

    // A pcapng block is its type, its length, a body and the length again.
    private const uint SectionBlock = 0x0A0D0D0A;
    private const uint InterfaceBlock = 1;
    private const uint OldPacketBlock = 2;
    private const uint SimplePacketBlock = 3;
    private const uint PacketBlock = 6;
    private const uint ByteOrderMagic = 0x1A2B3C4D;
    private const int SmallestBlockBytes = 12;
    private const int ResolutionOption = 9;
    private const int OffsetOption = 14;
    private const int MaxInterfaces = 1024;

    /// <summary>Room for the longest packet with its header and comments.</summary>
    private const int MaxBytes = 2 * Intake.MaxChars;

    private readonly byte[] _bytes = new byte[MaxBytes];
    private readonly List<Interface> _interfaces = [];
    private bool _isBigEndian;

    /// <summary>How many bytes of the current header, packet or block have been read.</summary>
    private int _length;

    public static bool Matches(ReadOnlySpan<byte> start) => start
        is [0xA1, 0xB2, 0xC3, 0xD4, ..] or [0xD4, 0xC3, 0xB2, 0xA1, ..]
        or [0xA1, 0xB2, 0x3C, 0x4D, ..] or [0x4D, 0x3C, 0xB2, 0xA1, ..]
        or [0x0A, 0x0D, 0x0D, 0x0A, ..];

    public void Read()
    {
        if (Fill(SmallestBlockBytes) && UInt32(0) == SectionBlock)
        {
            ReadBlocks();
        }
        else if (Fill(FileHeaderBytes))
        {
            ReadPackets();
        }

        if (_length > 0)
        {
            intake.BeginPacket(intake.Source, null);
            intake.Skip(0, "the capture ends in the middle of it");
        }
    }

    private void ReadPackets()
    {
        _isBigEndian = UInt32(0) is not (MicrosecondMagic or NanosecondMagic);
        var link = new Interface((ushort)UInt32(20), UInt32(0) == NanosecondMagic ? 1e-9 : 1e-6, OffsetSeconds: 0);
        for (_length = 0; Fill(PacketHeaderBytes); _length = 0)
        {
            // No packet was ever empty on the wire, but a file that was cut off by a power failure can end in zeros.
            Require(UInt32(12) > 0);
            if (!Fill(PacketHeaderBytes + (long)UInt32(8)))
            {
                return;
            }

            Take(link, UInt32(0) + (UInt32(4) * link.TickSeconds), PacketHeaderBytes, UInt32(8));
        }
    }

    private void ReadBlocks()
    {
        for (; Fill(SmallestBlockBytes); _length = 0)
        {
            if (UInt32(0) == SectionBlock)
            {
                _isBigEndian ^= UInt32(8) != ByteOrderMagic;
                Require(UInt32(8) == ByteOrderMagic);
                _interfaces.Clear();
            }

            Require(UInt32(4) >= SmallestBlockBytes);
            if (!Fill(UInt32(4)))
            {
                return;
            }

            Require(UInt32(_length - 4) == _length);
            ReadBlock(UInt32(0));
        }
    }

    private void ReadBlock(uint type)
    {
        if (type == InterfaceBlock)
        {
            Require(_interfaces.Count < MaxInterfaces);
            _interfaces.Add(ReadInterface());
        }
        else if (type is PacketBlock or OldPacketBlock)
        {
            var link = Link(type == PacketBlock ? UInt32(8) : UInt16(8));
            ulong ticks = ((ulong)UInt32(12) << 32) | UInt32(16);
            Take(link, link.OffsetSeconds + (ticks * link.TickSeconds), start: 28, UInt32(20));
        }
        else if (type == SimplePacketBlock)
        {
            Take(Link(0), seconds: null, start: 12, Math.Min(UInt32(8), _length - 16));
        }
    }

    /// <summary>Each option is a code, a length and a value that is padded to four bytes.</summary>
    private Interface ReadInterface()
    {
        var link = new Interface(UInt16(8), TickSeconds: 1e-6, OffsetSeconds: 0);
        for (int at = 16; at + 8 < _length; at += 4 + ((UInt16(at + 2) + 3) & ~3))
        {
            link = (UInt16(at), _bytes[at + 4]) switch
            {
                (ResolutionOption, < 0x80 and var power) => link with { TickSeconds = Math.Pow(10, -power) },
                (ResolutionOption, var power) => link with { TickSeconds = Math.Pow(2, -(power & 0x7F)) },
                (OffsetOption, _) => link with { OffsetSeconds = (int)UInt32(at + (_isBigEndian ? 8 : 4)) },
                _ => link,
            };
        }

        return link;
    }

    private Interface Link(uint number)
    {
        Require(number < _interfaces.Count);
        return _interfaces[(int)number];
    }

    private void Take(Interface link, double? seconds, int start, long length)
    {
        Require(length >= 0 && start + length <= _length);

        // A tool that makes a capture out of other files may leave the times at 0.
        intake.BeginPacket(intake.Source, seconds > 0 ? Stamp.FromUnix(seconds.Value) : null);
        decode(LinkLayer.Payload(link.Type, _bytes.AsSpan(start, (int)length)));
    }

    /// <summary>Reads on to this many bytes. False if the input ends first.</summary>
    private bool Fill(long length)
    {
        Require(length <= MaxBytes);
        var wanted = _bytes.AsSpan(_length, (int)length - _length);
        _length += wanted.IsEmpty ? 0 : stream.ReadAtLeast(wanted, wanted.Length, throwOnEndOfStream: false);
        return _length == length;
    }

    /// <summary>Nothing marks the start of a packet, so there is no reading on after a wrong length.</summary>
    private void Require(bool isSound)
    {
        if (!isSound)
        {
            throw new InputException(
                $"{intake.Source} is damaged after packet {intake.Packet ?? 0}, or has a block there that is over the limit of "
                + $"{MaxBytes} bytes. Copy it again, or keep the packets up to there with Wireshark's editcap.");
        }
    }

    private ushort UInt16(int at) => _isBigEndian
        ? BinaryPrimitives.ReadUInt16BigEndian(_bytes.AsSpan(at))
        : BinaryPrimitives.ReadUInt16LittleEndian(_bytes.AsSpan(at));

    private uint UInt32(int at) => _isBigEndian
        ? BinaryPrimitives.ReadUInt32BigEndian(_bytes.AsSpan(at))
        : BinaryPrimitives.ReadUInt32LittleEndian(_bytes.AsSpan(at));

    /// <param name="Type">The link type, which says what headers its packets have.</param>
    private readonly record struct Interface(int Type, double TickSeconds, long OffsetSeconds);
}
