using System.Runtime.CompilerServices;

namespace RampNode.Files.Tables;

/// <summary>
/// Streams the rows of a table as people save it: any separator, decimal commas, title, unit, empty and total rows, and
/// columns in any order. Every refusal names the file, the line and the column.
/// </summary>
public sealed class TableReader : IDisposable
{
    private const int MaxRowChars = 1 << 16;

    private static readonly string[] TotalLabels = ["total", "totals", "grandtotal", "sum"];

    private readonly LineReader _lines;
    private readonly TableHeader _header;
    private readonly RowSplitter _row;
    private readonly Dictionary<TableColumn, int> _cells;
    private readonly int _keyCell;
    private readonly Findings _findings;
    private readonly Padding _padding = new();
    private ReversedRows? _reversed;
    private int _usedCells;
    private long _line;
    private int _fewestCells;
    private bool _rowIsWaiting;
    private bool _hadData;

    /// <param name="layouts">The kinds of table to accept. The first required column of each holds a digit in every row.</param>
    public TableReader(RereadableFile file, Findings findings, params IReadOnlyList<TableLayout> layouts)
    {
        (File, _findings) = (file, findings);
        _lines = new LineReader(file.Open(), file.Name, MaxRowChars);
        try
        {
            _header = TableHeader.Find(_lines, file.Name, layouts, MaxRowChars);
            _cells = _header.Locate(file.Name, findings);
        }
        catch
        {
            _lines.Dispose();
            throw;
        }

        (_row, _rowIsWaiting, _line) = (_header.Row, _header.IsImplied, _header.Line);
        (_keyCell, _usedCells) = (_cells[Layout.Required[0]], _cells.Values.Max() + 1);
        _fewestCells = _header.Headings.AsSpan().TrimEnd("").Length;
    }

    public TableLayout Layout => _header.Layout;

    /// <summary>The line of the current row, or of the header before the first row.</summary>
    public FilePlace Place => new(File.Name, _line);

    /// <summary>Every heading, of known columns and others.</summary>
    public IReadOnlyList<string> Headings => _header.Headings;

    internal RereadableFile File { get; }

    /// <summary>If this is set, a row with more cells than the header is left out and told here, and not refused.</summary>
    internal Action<FilePlace>? OnLongRow { get; set; }

    /// <summary>Where the column stands, or null when the table lacks it.</summary>
    public TableCell? Find(TableColumn column) => _cells.TryGetValue(column, out int cell)
        ? new TableCell(this, _row, cell, column.Name, Headings[cell]) { IsOptional = !Layout.Required.Contains(column) }
        : null;

    /// <summary>The columns outside the layout whose headings pass a test.</summary>
    public TableCell[] Others(Func<string, bool> isWanted)
    {
        int[] found =
            [.. Enumerable.Range(0, Headings.Count).Where(cell => !_cells.ContainsValue(cell) && isWanted(Headings[cell]))];
        _usedCells = Math.Max(_usedCells, found.LastOrDefault() + 1);
        return [.. found.Select(
            cell => new TableCell(this, _row, cell, UserText.Printable(Headings[cell]), Headings[cell]) { IsOptional = true })];
    }

    /// <summary>Where a required column stands.</summary>
    public TableCell Get(TableColumn column) => Find(column) ?? throw Error($"the header has no column '{column.Name}'.");

    /// <summary>Moves to the next row of data. False at the end of the table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Read()
    {
        if (_reversed is not null)
        {
            bool hasRow = _reversed.TryPop(out var row);
            _line = hasRow ? row.Line : _line;
            _row.SplitJoined(row.Cells ?? "");
            return hasRow;
        }

        while (_rowIsWaiting || ReadRow())
        {
            _rowIsWaiting = false;
            if (((_row.Count > 1 && _row.Untrimmed(_keyCell) is [>= '0' and <= '9', ..]) || IsData()) && HasItsCells())
            {
                _padding.AddData();
                return _hadData = true;
            }
        }

        return false;
    }

    /// <summary>Has <see cref="Read"/> give the remaining rows from the last to the first, each with its own line.</summary>
    public void Reverse()
    {
        var rows = new ReversedRows();
        try
        {
            while (Read())
            {
                File.Cancellation.ThrowIfCancellationRequested();
                rows.Push(_line, _row.Join());
            }
        }
        finally
        {
            _reversed = rows;
        }
    }

    /// <summary>An error at the current line.</summary>
    public InputException Error(string cause) => InputException.At(File.Name, _line, cause);

    /// <summary>Reports something that was dealt with at the current line.</summary>
    public void Report(string kind) => _findings.Add(Place, kind);

    public void Dispose()
    {
        _lines.Dispose();
        _reversed?.Dispose();
    }

    /// <summary>A second reader of a table, which leaves it to the first to report or refuse each row.</summary>
    internal static TableReader LookAhead(RereadableFile file, TableLayout layout) =>
        new(file, new Findings(), layout) { OnLongRow = _ => { } };

    /// <summary>Any column of that name, whether the layout has it or not.</summary>
    internal TableCell? Named(TableColumn column)
    {
        int cell = Array.FindIndex(_header.Headings, column.IsNamedBy);
        return cell < 0 ? null : new TableCell(this, _row, cell, UserText.Printable(Headings[cell]), Headings[cell]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ReadRow()
    {
        ReadOnlySpan<char> line;
        do
        {
            if (!_lines.TryRead(out line))
            {
                return false;
            }

            _padding.Add(line, File.Name, _lines.LineNumber);
        }
        while (line is ['#' or '`', ..] && IsComment(line));

        _line = _lines.LineNumber;
        _row.Split(line);
        while (_row.InQuotes)
        {
            if (!_lines.TryRead(out line) || !_row.TryContinue(line))
            {
                throw Error("a quote opens on this line and is not closed. Close it or remove it.");
            }
        }

        return true;
    }

    // A cell such as #N/A at the start of a row is not a comment.
    private bool IsComment(ReadOnlySpan<char> marked) => marked is [_, ' ', ..] || marked.Count(_row.Separator) < _usedCells - 1;

    private bool IsData()
    {
        // A note such as "(780 rows affected)" has digits too, but stands alone.
        var key = _row[_keyCell];
        if (key is [>= '0' and <= '9', ..] ? _row.Count > 1 : key.ContainsAnyInRange('0', '9') && !_row.IsBlankFrom(1))
        {
            return true;
        }

        if (_row.IsBlankFrom(0))
        {
            return false;
        }

        string[] cells = _row.ToArray();
        if (cells.Select(UserText.Key).SequenceEqual(_header.Headings.Select(UserText.Key)))
        {
            // Files joined end to end repeat the header.
            return false;
        }

        bool isUnits = !_hadData && !cells.Any(cell => NumberText.TryParse(cell, out _));
        bool isNote = _row.IsBlankFrom(1);
        bool isLabelled = key is [var initial, ..] && char.IsLetter(initial) && !NumberText.MeansNoValue(key);
        if (isUnits || isNote || isLabelled || cells.Any(cell => TotalLabels.Contains(UserText.Key(cell))))
        {
            Report("a row that is not data, such as units, totals or a note, was left out.");
            return false;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool HasItsCells()
    {
        if (_row.Count > _header.Headings.Length && !_row.IsBlankFrom(_header.Headings.Length))
        {
            if (OnLongRow is not null)
            {
                OnLongRow(Place);
                return false;
            }

            string hint = _row.Separator == ','
                ? " If numbers have decimal commas, separate the cells with semicolons. Save them with no thousands separator."
                : "";
            throw Error($"the row has {_row.Count} cells, but the header has {_header.Headings.Length}.{hint}");
        }

        // With no line end and fewer cells than any row above, the last cell that is used may have lost digits.
        if (_lines.LineIsOpen && _row.Count <= _usedCells && _row.Count < _fewestCells)
        {
            Report("the last row is cut short and was left out.");
            return false;
        }

        if (_row.Count < _usedCells && !Layout.RowsMayBeShort)
        {
            Report("the row has fewer cells than the header. The missing ones were read as empty.");
        }

        _fewestCells = Math.Min(_fewestCells, _row.Count);
        return true;
    }
}
