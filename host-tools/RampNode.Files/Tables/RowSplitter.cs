using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RampNode.Files.Tables;

/// <summary>
/// Splits lines into trimmed cells without allocating. A quote counts only at the start of a cell, so that an inch mark in
/// a comment cannot swallow the rows below it.
/// </summary>
internal sealed class RowSplitter(char separator, int maxRowChars)
{
    // The row without its quotes. One character stands between each cell and the next.
    private char[] _text = [];
    private int[] _starts = [0, 0];
    private int _length;

    public char Separator => separator;

    public int Count { get; private set; }

    /// <summary>The line ended inside a quoted cell, which the next line continues.</summary>
    public bool InQuotes { get; private set; }

    /// <summary>Empty past the last cell.</summary>
    public ReadOnlySpan<char> this[int cell] => Untrimmed(cell).Trim();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<char> Untrimmed(int cell) =>
        cell < Count ? new(_text, _starts[cell], _starts[cell + 1] - _starts[cell] - 1) : [];

    public bool IsBlankFrom(int cell)
    {
        while (cell < Count && this[cell].IsEmpty)
        {
            cell++;
        }

        return cell >= Count;
    }

    public string[] ToArray() => [.. Enumerable.Range(0, Count).Select(cell => this[cell].ToString())];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Split(ReadOnlySpan<char> line)
    {
        (Count, _length, InQuotes) = (0, 0, false);
        if (line.Contains('"'))
        {
            TryContinue(line);
            return;
        }

        SplitAt(separator, line);
    }

    /// <summary>The cells with a line feed between them, which none can hold.</summary>
    public string Join() => string.Join('\n', ToArray());

    public void SplitJoined(string cells) => SplitAt('\n', cells);

    /// <summary>Adds a line to the row. False when the row would be too long.</summary>
    public bool TryContinue(ReadOnlySpan<char> line)
    {
        if (_length + line.Length > maxRowChars)
        {
            return false;
        }

        Reserve(_length + line.Length);
        bool atCellStart = !InQuotes;
        for (int i = 0; i < line.Length; i++)
        {
            char c = line[i];
            if (c == separator && !InQuotes)
            {
                EndCell(_length++);
                atCellStart = true;
            }
            else if (c == '"' && (InQuotes ? !line[i..].StartsWith("\"\"") : atCellStart))
            {
                (InQuotes, atCellStart) = (!InQuotes, false);
            }
            else
            {
                _text[_length++] = c;
                atCellStart &= c == ' ';
                i += c == '"' && InQuotes ? 1 : 0;
            }
        }

        if (!InQuotes)
        {
            EndCell(_length);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SplitAt(char mark, ReadOnlySpan<char> line)
    {
        (int width, int cells) = (Vector128<ushort>.Count, 0);
        Reserve(line.Length + width);
        line.CopyTo(_text);
        var text = MemoryMarshal.Cast<char, ushort>(_text.AsSpan());
        for (int start = 0; start < line.Length; start += width)
        {
            var isMark = Vector128.Equals(Vector128.Create<ushort>(text[start..]), Vector128.Create((ushort)mark));
            for (uint marks = isMark.ExtractMostSignificantBits(); marks != 0; marks &= marks - 1)
            {
                if (start + BitOperations.TrailingZeroCount(marks) is var end && end < line.Length)
                {
                    _starts[++cells] = end + 1;
                }
            }
        }

        Count = cells;
        EndCell(line.Length);
    }

    // The search for a header makes eight splitters, and most see one short line.
    private void Reserve(int chars)
    {
        if (chars > _text.Length)
        {
            Array.Resize(ref _text, 2 * chars);
            Array.Resize(ref _starts, _text.Length + 2);
        }
    }

    private void EndCell(int end) => _starts[++Count] = end + 1;
}
