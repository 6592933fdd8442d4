namespace RampNode.Files.Tables;

/// <summary>Finds a table's header below any title rows, and with it the separator and which kind of table this is.</summary>
/// <param name="IsImplied">The table has no header: the line that was found is its first row.</param>
internal sealed record TableHeader(TableLayout Layout, RowSplitter Row, string[] Headings, long Line, bool IsImplied = false)
{
    private const int MaxTitleLines = 100;
    private const int MaxColumns = 1000;
    private const string Separators = ",;\t|";

    /// <summary>In a table with no header: a line above the first row that was most likely a row too.</summary>
    private long? LostLine { get; init; }

    private int RequiredFound => Layout.Required.Count(column => Headings.Any(heading => column.Rank(heading) is not null));

    private bool IsComplete =>
        RequiredFound == Layout.Required.Count && Headings.Count(text => text != "") >= Layout.LeastColumns;

    private bool LacksOneColumn => RequiredFound == Layout.Required.Count - 1;

    public static TableHeader Find(LineReader lines, string file, IReadOnlyList<TableLayout> layouts, int maxRowChars)
    {
        TableHeader? best = null;
        List<PassedLine> passed = [];
        foreach (var row in Candidates(lines, maxRowChars))
        {
            if (row.Count > MaxColumns)
            {
                throw InputException.At(file, lines.LineNumber, $"the row is over the limit of {MaxColumns} columns.");
            }

            foreach (var header in layouts.Select(layout => Interpret(layout, row, lines.LineNumber)))
            {
                if (header.IsComplete && !row.InQuotes)
                {
                    // Rows under a header that lacks one column are not a table with no header.
                    return !header.IsImplied ? header
                        : best is { LacksOneColumn: true } ? throw best.Refusal(file, layouts)
                        : header with { LostLine = passed.Find(line => line.IsLike(row))?.Number };
                }

                best = best is null || (header.Layout.IsSuggested && header.RequiredFound > best.RequiredFound) ? header : best;
            }

            if (row.ToArray().Count(cell => NumberText.TryParse(cell, out _)) > 1)
            {
                passed.Add(new PassedLine(lines.LineNumber, row.Separator, row.Count));
            }
        }

        throw best?.Refusal(file, layouts) ?? new InputException($"{file} is empty. {Needs(layouts)}");
    }

    /// <summary>The cell of each column that the table has.</summary>
    public Dictionary<TableColumn, int> Locate(string file, Findings findings)
    {
        if (LostLine is { } lost)
        {
            findings.Add(new FilePlace(file, lost), "a row at the top could not be read, and was left out.");
        }

        var cells = new Dictionary<TableColumn, int>();
        foreach (var column in Layout.Columns)
        {
            int? rank = Headings.Min(column.Rank);
            int[] found =
                [.. Enumerable.Range(0, Headings.Length).Where(cell => rank is not null && column.Rank(Headings[cell]) == rank)];
            if (found.Length > 1)
            {
                throw InputException.At(
                    file, Line, $"columns {found[0] + 1} and {found[1] + 1} are both '{column.Name}'. Rename or remove one.");
            }

            if (found.Length == 1)
            {
                cells[column] = found[0];
            }
        }

        foreach (string heading in Headings.Where((_, cell) => !cells.ContainsValue(cell)))
        {
            if (Layout.Columns.FirstOrDefault(column => !cells.ContainsKey(column) && column.IsMisspeltAs(heading)) is { } meant)
            {
                findings.Add(
                    new FilePlace(file, Line), $"the column {UserText.Quote(heading)} is ignored. Did you mean '{meant.Name}'?");
            }
        }

        return cells;
    }

    /// <summary>
    /// Each of the first lines, split by each separator. A heading may be wrapped over lines within its quotes.
    /// </summary>
    private static IEnumerable<RowSplitter> Candidates(LineReader lines, int maxRowChars)
    {
        RowSplitter[] rows = [.. Separators.Select(separator => new RowSplitter(separator, maxRowChars))];
        RowSplitter[] wrapped = [.. Separators.Select(separator => new RowSplitter(separator, maxRowChars))];
        while (lines.LineNumber < MaxTitleLines && lines.TryRead(out var text))
        {
            string line = text.ToString();
            for (int i = 0; i < rows.Length && !string.IsNullOrWhiteSpace(line); i++)
            {
                bool continues = wrapped[i].InQuotes && wrapped[i].TryContinue(line);
                if (continues)
                {
                    yield return wrapped[i];
                }

                // The line by itself too, since the quote may have been a stray one in a title.
                rows[i].Split(line);
                yield return rows[i];
                if (!continues)
                {
                    wrapped[i].Split(line);
                }
            }
        }
    }

    private static TableHeader Interpret(TableLayout layout, RowSplitter row, long line)
    {
        string[] cells = row.ToArray();
        return layout.ColumnsOfBareRow?.Invoke(cells) is { } columns
            ? new TableHeader(layout, row, [.. columns.Select(column => column.Name)], line, IsImplied: true)
            : new TableHeader(layout, row, cells, line);
    }

    private static string Needs(IReadOnlyList<TableLayout> layouts)
    {
        var sets = layouts
            .Where(layout => layout.IsSuggested)
            .Select(layout => $"{string.Join(", ", layout.Required.Select(column => column.Name))} for {layout.Name}");
        return $"The columns needed are {string.Join("; or ", sets)}. {layouts[0].Advice}".TrimEnd();
    }

    private InputException Refusal(string file, IReadOnlyList<TableLayout> layouts)
    {
        if (RequiredFound == 0)
        {
            return new InputException(
                $"{file} has no header that is known here in its first {MaxTitleLines} lines. {Needs(layouts)}");
        }

        if (IsComplete)
        {
            return InputException.At(file, Line, "a quote opens in the header and is not closed. Close it or remove it.");
        }

        var missing = Layout.Required.Where(column => Headings.All(heading => column.Rank(heading) is null));
        string names = string.Join(" or ", missing.Select(column => $"'{column.Name}'"));
        return InputException.At(file, Line, $"the header has no column {names}. {Needs(layouts)}");
    }

    private sealed record PassedLine(long Number, char Separator, int Cells)
    {
        public bool IsLike(RowSplitter row) => row.Separator == Separator && row.Count == Cells;
    }
}
