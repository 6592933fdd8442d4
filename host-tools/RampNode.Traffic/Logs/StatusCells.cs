using RampNode.Files;
using RampNode.Files.Tables;

namespace RampNode.Traffic.Logs;

/// <summary>Reads the columns in which a log marks its own faulty rows.</summary>
internal sealed class StatusCells
{
    private static readonly string[] Yes = ["1", "1.0", "true", "t", "yes", "y", "x"];
    private static readonly string[] No = ["0", "0.0", "false", "f", "no", "n"];
    private static readonly string[] GoodWords = ["ok", "good", "valid", "normal", "online", "active"];

    private static readonly string[] BadWords =
        ["err", "fail", "fault", "bad", "invalid", "disabled", "offline", "stuck", "locked", "chatter", "missing"];

    /// <summary>The first heading of each kind that a table has is read.</summary>
    private static readonly (string[] Headings, string[] Bad, string[] Good)[] Kinds =
    [
        (["error", "errors", "err", "errorflag", "errorcode", "fault", "faulty", "failed", "invalid", "bad"], Yes, No),
        (["valid", "isvalid", "ok", "good"], No, Yes),
        (["status", "statuscode", "health", "quality", "dqflags", "flag"], [], []),
    ];

    private readonly TableReader _table;
    private readonly Column[] _columns;

    private StatusCells(TableReader table, Column[] columns) => (_table, _columns) = (table, columns);

    /// <summary>Null for a table with no such column.</summary>
    /// <param name="lane">The heading of the lane whose own columns are wanted; empty for those of the whole row.</param>
    public static StatusCells? Find(TableReader table, LogOptions options, string lane = "")
    {
        List<Column> columns = [];
        string?[] rests = [.. table.Headings.Select(heading => Headings.Beyond(heading, lane))];
        foreach (var (headings, bad, good) in Kinds)
        {
            if (Array.Find(headings, rests.Contains) is { } name
                && table.Others(heading => Headings.Beyond(heading, lane) == name) is [var cell, ..])
            {
                columns.Add(new Column(cell, [.. bad, .. options.BadStatuses], good, options.BadStatuses.Count > 0));
            }
        }

        return columns.Count > 0 ? new StatusCells(table, [.. columns]) : null;
    }

    /// <summary>Whether the current row is marked as faulty, which is reported. So is a mark that is not known.</summary>
    public bool MarksFault()
    {
        bool isFaulty = false;
        foreach (var column in _columns)
        {
            isFaulty |= column.MarksFault(_table);
        }

        return isFaulty;
    }

    /// <param name="isSettled">The user has named the bad codes, so any other is sound.</param>
    private sealed class Column(TableCell cell, string[] bad, string[] good, bool isSettled)
    {
        private string? _text;
        private bool _isFault;
        private string? _firstCode;
        private bool _isMeasure;
        private bool _hasOtherCodes;

        public bool MarksFault(TableReader table)
        {
            if (_text is null || !cell.Text.SequenceEqual(_text))
            {
                _isFault = Interpret(_text = cell.Text.ToString(), table);
            }

            if (_isFault)
            {
                table.Report($"the column {UserText.Quote(cell.Heading)} marks a fault, so the row's count was not used.");
            }

            return _isFault;
        }

        private bool Interpret(string text, TableReader table)
        {
            bool Is(string word) => word.Equals(text, StringComparison.OrdinalIgnoreCase);

            if (Array.Exists(bad, Is))
            {
                return isSettled || !_isMeasure;
            }

            if (Array.Exists(BadWords, word => text.Contains(word, StringComparison.OrdinalIgnoreCase)))
            {
                return !text.StartsWith("no", StringComparison.OrdinalIgnoreCase);
            }

            // A column 'error' with negative numbers or fractions is a measure, in which 1 is no mark.
            _isMeasure |= good.Length > 0 && cell.AnyNumber() is { } number && (number < 0 || !double.IsInteger(number));

            // A code that never changes marks nothing.
            bool isKnown = cell.IsEmpty || Array.Exists(good, Is) || Array.Exists(GoodWords, Is);
            string code = isKnown ? "" : text;
            if (!isSettled && !_isMeasure && !_hasOtherCodes && (_firstCode ??= code) != code)
            {
                _hasOtherCodes = true;
                table.Report($"the column {UserText.Quote(cell.Heading)} marks rows with codes that are not known here, such as "
                    + $"{UserText.Quote(isKnown ? _firstCode : code)}, and those rows were used. "
                    + "If some codes mean a fault, name them with --bad-status.");
            }

            return false;
        }
    }
}
