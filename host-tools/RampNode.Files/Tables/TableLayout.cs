namespace RampNode.Files.Tables;

/// <summary>A kind of table, known by its required columns.</summary>
/// <param name="Name">What messages call it, such as "a cycle log".</param>
public sealed record TableLayout(string Name, IReadOnlyList<TableColumn> Required, IReadOnlyList<TableColumn> Optional)
{
    /// <summary>For a table that may lack a header: the columns of these cells if they are a row of data, or else null.</summary>
    public Func<string[], TableColumn[]?>? ColumnsOfBareRow { get; init; }

    /// <summary>A line with fewer headings than this is a title, whatever it says.</summary>
    public int LeastColumns { get; init; }

    /// <summary>A refusal lists this table's columns among those that would do.</summary>
    public bool IsSuggested { get; init; } = true;

    /// <summary>Its writers may leave off the empty cells at the end of a row.</summary>
    public bool RowsMayBeShort { get; init; }

    /// <summary>What a refusal says after the columns that are needed.</summary>
    internal string? Advice { get; init; }

    internal IEnumerable<TableColumn> Columns => Required.Concat(Optional);
}
