using System.Buffers;
using System.Text;

namespace RampNode.Rsu.Reading.Json;

/// <summary>
/// Groups lines into JSON records. A record is one line, unless it is indented over several: then it runs from a brace that
/// stands alone to the brace under it. So a line that was cut short never takes the next ones with it.
/// </summary>
internal sealed class RecordReader(FeedLines lines, int maxChars)
{
    private const string Blank = " \t";
    private const string BeforeRecord = " \t,[";

    private readonly ArrayBufferWriter<byte> _record = new();

    /// <summary>The start of the next record, met while looking for the end of the last.</summary>
    private string? _carried;

    public ReadOnlySpan<byte> Utf8 => _record.WrittenSpan;

    public long FirstLine { get; private set; }

    /// <summary>The time that a logger wrote before the record, as V2X-Hub does.</summary>
    public Stamp? Received { get; private set; }

    /// <summary>How much of the line is a time and a label before its record; 0 if it has no such time.</summary>
    public static int LabelLength(ReadOnlySpan<char> line, out Stamp? stamp)
    {
        // With a key in it, it is the tail of a record that was cut.
        var label = line[..Math.Max(0, line.IndexOf('{'))];
        bool isComment = label.TrimStart() is ['#' or '/', ..];
        stamp = label.IsEmpty || isComment || label.Contains("\":", StringComparison.Ordinal) ? null : Stamp.Find(label, out _);
        return stamp is null ? 0 : label.Length;
    }

    /// <summary>False at the end of the input.</summary>
    public bool TryRead()
    {
        ReadOnlySpan<char> line = _carried;
        bool found = _carried is not null || lines.TryRead(out line);
        FirstLine = lines.Number;
        _carried = null;
        _record.ResetWrittenCount();
        line = line[LabelLength(line, out var stamp)..];
        Received = stamp;
        Append(line);
        if (line.TrimStart(BeforeRecord) is ['{', .. var rest] && rest.TrimStart(Blank) is [] or ['/', '/', ..])
        {
            ReadToClosingBrace(Indent(line));
        }

        return found;
    }

    private static int Indent(ReadOnlySpan<char> line) => line.IndexOfAnyExcept(Blank);

    private void ReadToClosingBrace(int recordIndent)
    {
        while (_record.WrittenCount <= maxChars && lines.TryRead(out var line))
        {
            int indent = Indent(line);
            if (indent >= 0 && indent <= recordIndent && line[indent] is '{' or '}')
            {
                bool closes = line[indent] == '}';
                Append(closes ? "}" : "");
                _carried = closes ? string.Concat(line[..indent], line[(indent + 1)..].TrimStart(Blank)) : line.ToString();
                return;
            }

            Append(line);
        }
    }

    private void Append(ReadOnlySpan<char> line)
    {
        Encoding.UTF8.GetBytes(line, _record);
        _record.Write("\n"u8);
    }
}
