using System.Text.Unicode;

namespace RampNode.Rsu.Reading.Uper;

/// <summary>
/// A J2735 MessageFrame (2016 and later) that holds a BSM, in ASN.1's unaligned packed encoding: two bytes of message id, a
/// length, and the message. Its core data have a fixed layout, and nothing after them is decoded.
/// </summary>
/// <param name="Start">Where the frame begins, or may begin once more bytes have come.</param>
/// <param name="Length">Of the whole frame; 0 if there is no whole frame.</param>
internal readonly record struct UperFrame(int Start, int Length, Bsm Message)
{
    /// <summary>No radio sends a longer packet.</summary>
    public const int MaxBytes = 2304;

    private const int CoreBytes = 37;

    public int End => Start + Length;

    private static ReadOnlySpan<byte> BsmMessageId => [0x00, 0x14];

    /// <summary>
    /// The first frame in the bytes. Searching for it gets past whatever a radio puts in front, such as a WSMP header or an
    /// IEEE 1609.2 wrapper, and past damage.
    /// </summary>
    /// <param name="moreMayCome">Stop at the start of a frame that is not whole yet, instead of looking beyond it.</param>
    public static UperFrame Find(ReadOnlySpan<byte> bytes, bool moreMayCome)
    {
        for (int start = 0; bytes[start..].IndexOf(BsmMessageId) is >= 0 and var found; start++)
        {
            start += found;
            var rest = bytes[start..];
            var (header, body) = rest switch
            {
                [_, _, < 0x80 and var length, ..] => (3, length),
                [_, _, < 0xC0 and var high, var low, ..] => (4, ((high & 0x3F) << 8) | low),
                [_, _] or [_, _, < 0xC0] => (4, CoreBytes),
                _ => (0, 0),
            };
            var message = rest.Length >= header + CoreBytes ? Decode(rest.Slice(header, CoreBytes)) : default(Bsm);
            if (body < CoreBytes || header + body > MaxBytes || message is null)
            {
                continue;
            }

            bool isWhole = rest.Length >= header + body;
            if (isWhole || moreMayCome)
            {
                return new UperFrame(start, isWhole ? header + body : 0, message.Value);
            }
        }

        return new UperFrame(bytes.Length - (moreMayCome && bytes is [.., 0] ? 1 : 0), 0, default);
    }

    /// <summary>Adds every BSM in a whole packet. False if it has none.</summary>
    public static bool ReadAll(ReadOnlySpan<byte> packet, Intake intake, Stamp? stamp = null)
    {
        bool any = false;
        for (; Find(packet, moreMayCome: false) is { Length: > 0 } frame; packet = packet[frame.End..])
        {
            intake.Add(frame.Message, stamp);
            any = true;
        }

        return any;
    }

    /// <summary>Null if a value is outside its range, as it is in most bytes that only look like a frame.</summary>
    private static Bsm? Decode(ReadOnlySpan<byte> core)
    {
        var bits = new BitReader(core);
        bits.Skip(3); // The extension bit, and whether partII and regional are present.
        bits.Skip(7); // msgCnt
        long id = bits.Take(32);
        long secMark = bits.Take(16);
        long latitude = bits.Take(31) - 900_000_000;
        long longitude = bits.Take(32) - 1_799_999_999;
        bits.Skip(16 + 32 + 3); // elev, accuracy and transmission
        long speed = bits.Take(13);
        long heading = bits.Take(15);
        bits.Skip(8); // angle
        long greaterAcceleration = Math.Max(bits.Take(12), bits.Take(12)) - 2000;
        if (latitude > 900_000_001 || longitude > 1_800_000_001 || heading > 28_800 || greaterAcceleration > 2001)
        {
            return null;
        }

        // The id as the other formats spell it, so that a vehicle is the same in all of them.
        Span<byte> hex = stackalloc byte[8];
        Utf8.TryWrite(hex, System.Globalization.CultureInfo.InvariantCulture, $"{id:X8}", out _);
        return Bsm.Raw(Bsm.HashId<byte>(hex), secMark, latitude, longitude, speed, heading);
    }

    private ref struct BitReader(ReadOnlySpan<byte> bytes)
    {
        private readonly ReadOnlySpan<byte> _bytes = bytes;
        private int _bit;

        public void Skip(int bits) => _bit += bits;

        public long Take(int bits)
        {
            long window = 0;
            int end = _bit + bits;
            foreach (byte next in _bytes[(_bit / 8)..((end + 7) / 8)])
            {
                window = (window << 8) | next;
            }

            _bit = end;
            return (window >> (-end & 7)) & ((1L << bits) - 1);
        }
    }
}
