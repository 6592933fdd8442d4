using System.Text;
using RampNode.Files;
using RampNode.Rsu.Reading.Captures;
using RampNode.Rsu.Reading.Json;
using RampNode.Rsu.Reading.Tables;
using RampNode.Rsu.Reading.Uper;

namespace RampNode.Rsu.Reading;

/// <summary>Tells the format of an input from how it begins, and hands it to that format's reader.</summary>
internal sealed class BsmDecoder(Intake intake, BsmColumns columns, CancellationToken cancellation)
{
    public const string ColumnAdvice =
        "Name a table's columns with --id-column, --time-column, --latitude-column and --longitude-column.";

    private const int LinesToJudgeBy = 100;
    private const int BytesToJudgeBy = 512;

    private readonly BsmTable _table = new(columns);

    private enum Format
    {
        Json,
        Xer,
        Hex,
        Binary,
        Pcap,
        OnBoardLog,
        Table,
    }

    private static ReadOnlySpan<byte> MarksAndBlanks => [0xEF, 0xBB, 0xBF, 0xFE, 0xFF, 0, 9, 10, 13, 32];

    /// <summary>Gives each message as soon as it has arrived. Disposes of the stream.</summary>
    /// <param name="file">What the stream was opened from, if that can be opened again.</param>
    public void Read(Stream stream, string name, RereadableFile? file = null)
    {
        using var source = stream;
        using var input = new RewindingStream(source, mostKeptBytes: 2 * Intake.MaxChars);
        intake.BeginStream(name);
        var format = Detect(input, name);
        input.Rewind(forGood: true);
        if (file is null && format != Format.Table)
        {
            WarnOfIdleFlags();
        }

        switch (format)
        {
            case Format.Pcap:
                new PcapReader(input, intake, Decode).Read();
                break;
            case Format.OnBoardLog:
                OnBoardLog.Read(input, intake);
                break;
            case Format.Binary:
                UperBytes.Read(input, intake);
                break;
            case Format.Xer:
                new XerScanner(intake).Read(input);
                break;
            case Format.Hex:
                new HexLines(intake).Read(new FeedLines(Lines(input, name), intake));
                break;
            case Format.Table:
                using (var spool = file is null ? new RereadableFile(input, name, cancellation) : null)
                {
                    _table.Read(file ?? spool!, intake, mayLookAhead: file is not null || source.CanSeek);
                }

                break;
            default:
                JsonRecords.Read(new FeedLines(Lines(input, name), intake), intake);
                break;
        }
    }

    /// <summary>Reads one MQTT message or UDP datagram.</summary>
    public void ReadPacket(ReadOnlySpan<byte> packet, string source)
    {
        WarnOfIdleFlags();
        intake.BeginPacket(source, received: null);
        Decode(packet);
    }

    /// <summary>For when it is clear that no more tables will come.</summary>
    public void WarnOfIdleFlags() => _table.WarnOfIdleFlags(intake);

    private void Decode(ReadOnlySpan<byte> packet)
    {
        var text = packet.TrimStart(MarksAndBlanks);
        long before = intake.Messages + intake.Skipped;
        bool isBinary = IsBinary(packet);
        if (packet.Length > Intake.MaxChars)
        {
            intake.Skip(0, Intake.TooLong);
        }
        else if (packet.Trim(" \t\r\n"u8).IsEmpty
            || (!isBinary && text is [(byte)'{' or (byte)'[' or (byte)'/' or (byte)'#', ..]))
        {
            JsonRecords.Read(text, 0, intake);
            return;
        }
        else if (!isBinary && text is [(byte)'<', ..])
        {
            var scanner = new XerScanner(intake);
            scanner.Read(text);
            scanner.End();
        }
        else if (!UperFrame.ReadAll(packet, intake))
        {
            UperFrame.ReadAll(HexLines.ToBytes(Encoding.ASCII.GetString(text)), intake);
        }

        if (intake.Messages + intake.Skipped == before)
        {
            intake.Skip(0, "it holds no Basic Safety Message in JSON, XER or UPER");
        }
    }

    private static LineReader Lines(Stream input, string name) => new(input, name, Intake.MaxChars) { SkipLongLines = true };

    /// <summary>
    /// Text has next to no control characters. Archives and UTF-16 are left to the text reader, which knows them.
    /// </summary>
    private static bool IsBinary(ReadOnlySpan<byte> start)
    {
        start = start[..Math.Min(start.Length, BytesToJudgeBy)];
        int controls = 0;
        foreach (byte next in start)
        {
            controls += next is (> 0 and < 9) or (> 13 and < 26) ? 1 : 0;
        }

        return start switch
        {
            [0x00, 0x14, ..] or [0x03, 0x80 or 0x81, ..] => true,
            [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0x1F, 0x8B, ..] or [0xD0, 0xCF, ..] => false,
            _ => controls * 25 > start.Length && !start.StartsWith("PK"u8) && !start.StartsWith("PAR1"u8),
        };
    }

    private Format Detect(RewindingStream input, string name)
    {
        Span<byte> start = stackalloc byte[BytesToJudgeBy];
        start = start[..input.ReadAtLeast(start, OnBoardLog.SignatureBytes, throwOnEndOfStream: false)];
        input.Rewind(forGood: false);
        if (PcapReader.Matches(start))
        {
            return Format.Pcap;
        }

        if (OnBoardLog.Matches(start))
        {
            return Format.OnBoardLog;
        }

        if (IsBinary(start))
        {
            return Format.Binary;
        }

        // XER need have no line ends at all.
        if (start.TrimStart(MarksAndBlanks) is [(byte)'<', ..])
        {
            return Format.Xer;
        }

        // A title, a comment or the tail of a record that was cut may come first.
        var lines = Lines(input, name);
        while (lines.LineNumber < LinesToJudgeBy && lines.TryRead(out var line))
        {
            Format? format = line.Trim() switch
            {
                ['{', ..] or ['['] or ['[', '{' or ' ', ..] => Format.Json,
                ['#', ..] or ['/', '/' or '*', ..] => null,
                var text when RecordReader.LabelLength(text, out _) > 0 => Format.Json,
                var text when text.Contains("</", StringComparison.Ordinal) => Format.Xer,
                var text when _table.Matches(text.ToString()) && !text.Contains("\":", StringComparison.Ordinal) => Format.Table,
                var text when !text.Contains("\":", StringComparison.Ordinal) && HexLines.Matches(text) => Format.Hex,
                _ => null,
            };
            if (format is not null)
            {
                return format.Value;
            }
        }

        return columns == new BsmColumns() ? Format.Json : Format.Table;
    }
}
