using System.Buffers.Binary;
using RampNode.Rsu.Reading.Uper;

namespace RampNode.Rsu.Reading.Captures;

/// <summary>
/// Reads the logs that on-board units upload to the ODE: bsmTx, bsmLogDuringEvent and rxMsg. As the ODE's parsers have it, each
/// packet follows a little-endian header: its source (1 byte), the logging vehicle's place and motion (16), Unix seconds (4),
/// milliseconds (2), a security result (1) and the packet's length (2).
/// </summary>
internal static class OnBoardLog
{
    /// <summary>The header, and the first byte of the packet.</summary>
    public const int SignatureBytes = HeaderBytes + 1;

    private const int HeaderBytes = 26;
    private const int LastSource = 4;

    public static bool Matches(ReadOnlySpan<byte> start) =>
        start.Length >= SignatureBytes && IsRecord(start) && Time(start).IsPossible;

    public static void Read(Stream stream, Intake intake)
    {
        byte[] record = new byte[HeaderBytes + UperFrame.MaxBytes];
        bool Fill(Span<byte> part) => stream.ReadAtLeast(part, part.Length, throwOnEndOfStream: false) == part.Length;
        while (Fill(record.AsSpan(..1)))
        {
            // Commsignia's units end each record with a line feed.
            if (record[0] == '\n')
            {
                continue;
            }

            intake.BeginPacket(intake.Source, null);
            bool hasHeader = Fill(record.AsSpan(1..SignatureBytes)) && IsRecord(record);
            if (!hasHeader || !Fill(record.AsSpan(SignatureBytes..(HeaderBytes + Length(record)))))
            {
                // The frames in the rest can still be found, though not their times.
                intake.Skip(0, "the log is cut short or damaged there, and the times of any later packets are lost");
                UperBytes.Read(stream, intake);
                return;
            }

            intake.Received = Time(record);
            if (!UperFrame.ReadAll(record.AsSpan(HeaderBytes, Length(record)), intake))
            {
                intake.Skip(0, UperBytes.NoFrame);
            }
        }
    }

    /// <summary>A packet starts with a message's id, or with the version of WSMP or IEEE 1609.2.</summary>
    private static bool IsRecord(ReadOnlySpan<byte> record) => record[0] <= LastSource && Milliseconds(record) <= 1000
        && Length(record) is > 1 and <= UperFrame.MaxBytes && record[HeaderBytes] is 0x00 or 0x03 or 0x0B;

    private static Stamp Time(ReadOnlySpan<byte> header) =>
        Stamp.FromUnix(BinaryPrimitives.ReadUInt32LittleEndian(header[17..]) + (Milliseconds(header) / 1000.0));

    private static int Milliseconds(ReadOnlySpan<byte> header) => BinaryPrimitives.ReadUInt16LittleEndian(header[21..]);

    private static int Length(ReadOnlySpan<byte> header) => BinaryPrimitives.ReadUInt16LittleEndian(header[24..]);
}
