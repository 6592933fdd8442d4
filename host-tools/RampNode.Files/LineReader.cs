using System.Runtime.CompilerServices;

namespace RampNode.Files;

/// <summary>
/// Reads the lines of a file or a live pipe in bounded memory, in any common encoding and with any line ends.
/// A line is given as soon as its end has arrived.
/// </summary>
/// <param name="name">What messages call the stream. The reader disposes of the stream.</param>
public sealed class LineReader(Stream stream, string name, int maxLineChars) : IDisposable
{
    private readonly TextDecoder _decoder = new(stream, name);
    private readonly char[] _text = new char[maxLineChars + TextDecoder.MaxChars];
    private int _start;
    private int _end;
    private bool _afterCarriageReturn;
    private bool _ended;

    /// <summary>
    /// Pass over a line that is too long and count it in <see cref="SkippedLines"/>, instead of refusing the input.
    /// </summary>
    public bool SkipLongLines { get; init; }

    public long SkippedLines { get; private set; }

    /// <summary>The number of the last line read, counted from 1.</summary>
    public long LineNumber { get; private set; }

    /// <summary>The last line read had no line end, so its writer may have been cut off.</summary>
    internal bool LineIsOpen => _ended;

    /// <summary>
    /// False at the end of the input. <paramref name="line"/> has no line end and is valid until the next call.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRead(out ReadOnlySpan<char> line)
    {
        while (TryReadAnyLength(out line, out bool tooLong))
        {
            if (!tooLong)
            {
                // Files joined end to end have a mark at the start of each part.
                line = line is [> ' ' and <= '~', .., > ' ' and <= '~']
                    ? line
                    : line.TrimStart(InputFile.ByteOrderMark).Trim(InputFile.Padding);
                return true;
            }

            SkippedLines++;
        }

        return false;
    }

    public void Dispose() => stream.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryReadAnyLength(out ReadOnlySpan<char> line, out bool tooLong)
    {
        tooLong = false;
        while (true)
        {
            SkipLineFeedOfPair();
            line = _text.AsSpan(_start, _end - _start);
            int length = line.IndexOfAny('\r', '\n');
            tooLong |= (length < 0 ? line.Length : length) > maxLineChars;
            if (tooLong && !SkipLongLines)
            {
                throw InputException.At(
                    name,
                    LineNumber + 1,
                    $"the line is over the limit of {maxLineChars} characters. Check that it is the right file.");
            }

            if (length >= 0)
            {
                _afterCarriageReturn = line[length] == '\r';
                _start += length + 1;
                line = line[..length];
                break;
            }

            if (_ended)
            {
                if (line.IsEmpty && !tooLong)
                {
                    return false;
                }

                _start = _end;
                break;
            }

            Refill(keep: tooLong ? [] : line);
        }

        LineNumber++;
        return true;
    }

    private void SkipLineFeedOfPair()
    {
        if (_afterCarriageReturn && _start < _end)
        {
            _start += _text[_start] == '\n' ? 1 : 0;
            _afterCarriageReturn = false;
        }
    }

    private void Refill(ReadOnlySpan<char> keep)
    {
        keep.CopyTo(_text);
        int count = _decoder.Read(_text.AsSpan(keep.Length));
        (_start, _end, _ended) = (0, keep.Length + count, count == 0);
    }
}
