using RampNode.Files;

namespace RampNode.Rsu.Reading;

/// <summary>The lines of a feed. One that is too long is skipped, and endless padding is refused.</summary>
internal sealed class FeedLines(LineReader lines, Intake intake)
{
    /// <summary>However a record is indented or wrapped, one of every few lines is this long.</summary>
    private const int DataChars = 20;

    private readonly Padding _padding = new();

    /// <summary>Of the last line read, counted from 1.</summary>
    public long Number => lines.LineNumber;

    public bool TryRead(out ReadOnlySpan<char> line)
    {
        long before = lines.LineNumber;
        bool found = lines.TryRead(out line);
        for (long skipped = before + 1; skipped <= Number - (found ? 1 : 0); skipped++)
        {
            intake.Skip(skipped, Intake.TooLong);
        }

        _padding.Add(line, intake.Source, Number);
        if (line.Trim().Length >= DataChars)
        {
            _padding.AddData();
        }

        return found;
    }
}
