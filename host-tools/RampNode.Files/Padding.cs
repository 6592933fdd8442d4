using System.Runtime.CompilerServices;

namespace RampNode.Files;

/// <summary>
/// Refuses a file that goes on and on with lines that hold no data. Such lines pack so well that a small archive could
/// otherwise keep a reader busy for minutes.
/// </summary>
public sealed class Padding
{
    /// <summary>Twice the rows of a sheet, all of which may have been formatted and left empty.</summary>
    private const long MaxLines = 1 << 21;

    /// <summary>A longer line counts as several.</summary>
    private const int CharsPerLine = 64;

    /// <summary>Each line of data excuses this many others.</summary>
    private const int LinesPerDatum = 16;

    private long _lines;
    private int _last;

    /// <summary>The latest line held data.</summary>
    public void AddData() => _lines = Math.Max(0, _lines - _last - LinesPerDatum);

    /// <summary>Takes any line that was read, of data or not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<char> line, string file, long lineNumber)
    {
        if ((_lines += _last = 1 + (line.Length / CharsPerLine)) > MaxLines)
        {
            throw InputException.At(
                file,
                lineNumber,
                $"the file is over the limit of {MaxLines} lines with no data. Check that it is the right file.");
        }
    }
}
