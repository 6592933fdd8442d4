using System.Buffers;

namespace RampNode.Rsu.Reading.Uper;

/// <summary>
/// Reads UPER that is written in hexadecimal: a message on each line, perhaps after a time or a label, or wrapped over lines as
/// <c>xxd -p</c> writes it.
/// </summary>
internal sealed class HexLines(Intake intake)
{
    /// <summary>In a line that holds other text too, a shorter run of digits is not a message.</summary>
    private const int FewestDigits = 40;
    private const string Punctuation = " \t,;:|\"[]";

    private static readonly SearchValues<char> Digits = SearchValues.Create("0123456789abcdefABCDEF");
    private static readonly SearchValues<char> SpacedDigits = SearchValues.Create("0123456789abcdefABCDEF \t:");

    private readonly byte[] _bytes = new byte[2 * UperFrame.MaxBytes];

    /// <summary>The start of a frame that the last line left unfinished.</summary>
    private int _kept;
    private long _keptLine;

    /// <summary>Whether a line is hexadecimal bytes, or holds a whole message in them.</summary>
    public static bool Matches(ReadOnlySpan<char> line)
    {
        var hex = Payload(line, out _, out _);
        return line.ContainsAnyExcept(SpacedDigits)
            ? hex.Length >= 2 * FewestDigits && hex.Contains("0014", StringComparison.Ordinal)
            : hex.Length >= FewestDigits / 2;
    }

    /// <summary>The bytes of a run of digits. A last digit with no partner is left out.</summary>
    public static byte[] ToBytes(ReadOnlySpan<char> text)
    {
        var hex = Hex(text, out _);
        return Convert.FromHexString(hex[..(hex.Length & ~1)]);
    }

    public void Read(FeedLines lines)
    {
        while (lines.TryRead(out var line))
        {
            Read(line.Trim(), lines.Number);
        }

        DropUnfinished();
    }

    /// <summary>A line's digits, and the time that stands beside them.</summary>
    private static ReadOnlySpan<char> Payload(ReadOnlySpan<char> line, out bool isLabelled, out Stamp? stamp)
    {
        var hex = Hex(line, out var label);
        int end = 0;
        stamp = hex.Length == line.Length ? null : Stamp.Find(line, out end) ?? Stamp.Parse(label.Trim(Punctuation));
        isLabelled = stamp is not null || !label.IsEmpty;

        // A time is not one of the spaced bytes that follow it.
        return end > 0 && label.IsEmpty && Hex(line[end..].Trim(Punctuation), out _) is { IsEmpty: false } rest ? rest : hex;
    }

    /// <summary>The digits of a line that has nothing else, or else its longest run of them.</summary>
    private static ReadOnlySpan<char> Hex(ReadOnlySpan<char> line, out ReadOnlySpan<char> before)
    {
        before = [];
        ReadOnlySpan<char> longest = [];
        for (var rest = line; rest.IndexOfAny(Digits) is >= 0 and var start;)
        {
            rest = rest[start..];
            int length = rest.IndexOfAnyExcept(Digits) is >= 0 and var end ? end : rest.Length;
            if (length > longest.Length)
            {
                longest = rest[..length];
                before = line[..^rest.Length];
            }

            rest = rest[length..];
        }

        if (longest.Length >= FewestDigits || longest.Length == line.Length)
        {
            return longest;
        }

        before = [];
        return line.ContainsAnyExcept(SpacedDigits) ? [] : string.Concat(line.ToString().Where(char.IsAsciiHexDigit));
    }

    private void Read(ReadOnlySpan<char> line, long number)
    {
        if (line is [] or ['#', ..] or ['/', '/', ..])
        {
            return;
        }

        var hex = Payload(line, out bool isLabelled, out var stamp);

        // A line that starts a message never finishes the last one, which must have been cut short.
        if (hex.IsEmpty || isLabelled || hex.StartsWith("0014") || hex.StartsWith("0380") || hex.StartsWith("0381"))
        {
            DropUnfinished();
        }

        long before = intake.Messages;
        for (int count; (count = Math.Min(hex.Length / 2, _bytes.Length - _kept)) > 0; hex = hex[(2 * count)..])
        {
            Convert.FromHexString(hex[..(2 * count)], _bytes.AsSpan(_kept), out _, out _);
            var rest = _bytes.AsSpan(0, _kept + count);
            UperFrame frame;
            for (; (frame = UperFrame.Find(rest, moreMayCome: true)).Length > 0; rest = rest[frame.End..])
            {
                intake.Add(frame.Message, stamp);
            }

            rest[frame.Start..].CopyTo(_bytes);
            (_kept, _keptLine) = (rest.Length - frame.Start, number);
        }

        if (intake.Messages == before && _kept <= 1)
        {
            intake.Skip(number, UperBytes.NoFrame);
        }
    }

    private void DropUnfinished()
    {
        if (_kept > 1)
        {
            intake.Skip(_keptLine, UperBytes.NoFrame);
        }

        _kept = 0;
    }
}
