using System.Runtime.CompilerServices;

namespace RampNode.Files.Tables;

/// <summary>One column's cell in whichever row its table is at.</summary>
public sealed class TableCell
{
    private readonly TableReader _table;
    private readonly RowSplitter _row;
    private readonly int _index;
    private readonly string _name;

    internal TableCell(TableReader table, RowSplitter row, int index, string name, string heading)
    {
        (_table, _row, _index, _name, Heading) = (table, row, index, name, heading);
        IsInPercent = heading.Contains('%') || heading.Contains("percent", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>As it stands in the file.</summary>
    public string Heading { get; }

    /// <summary>The heading says per cent.</summary>
    public bool IsInPercent { get; }

    /// <summary>In such a column, a spreadsheet's error is reported and read as an empty cell.</summary>
    internal bool IsOptional { get; init; }

    public ReadOnlySpan<char> Text => _row[_index];

    /// <summary>The cell is empty, or holds a word for that, such as NA.</summary>
    public bool IsEmpty => Text is not [>= '0' and <= '9', ..] && NumberText.MeansNoValue(Text);

    /// <summary>The cell is like 1,200, which is read with a decimal comma.</summary>
    public bool MayHaveThousands => NumberText.MayHaveThousands(Text);

    /// <summary>Null for an empty cell or a word for one, such as NA.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double? Number(double min, double max) =>
        Parsed() is var value && value >= min && value <= max ? value : NoValue(min, max, refuses: true);

    /// <summary>As <see cref="Number"/>, for a column that the reading can do without: any other text is reported.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double? NumberOrReport(double min, double max) =>
        Parsed() is var value && value >= min && value <= max ? value : NoValue(min, max, refuses: false);

    /// <summary>Null for anything but a number, with nothing reported. A per cent sign is passed over.</summary>
    public double? AnyNumber() =>
        Parsed() is var value && (!double.IsNaN(value) || NumberText.TryParse(Text.TrimEnd('%').TrimEnd(), out value))
            ? value
            : null;

    /// <summary>A share as a fraction, also where the cell or its heading says per cent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double? Fraction() =>
        Parsed() is var value && !double.IsNaN(value) ? (IsInPercent ? value / 100 : value) : SignedPercent();

    public long Whole() =>
        Parsed() is var value && double.IsInteger(value) && Math.Abs(value) < long.MaxValue
            ? (long)value
            : throw Error("a whole number");

    /// <summary>1 or TRUE; 0, FALSE or empty.</summary>
    public bool Flag() => bool.TryParse(Text, out bool flag) ? flag : Number(0, 1) > 0;

    /// <summary>An error that says what this cell must be, and what it is.</summary>
    public InputException Error(string expected, string advice = "") =>
        _table.Error($"'{_name}' must be {expected}, not {(Text.IsEmpty ? "empty" : UserText.Quote(Text))}. {advice}".TrimEnd());

    internal bool IsSameColumnAs(TableCell other) => _index == other._index;

    /// <summary>NaN for anything but a number.</summary>
    /// <remarks>
    /// The few loops that every character of a log goes through are optimised from the start. Left to the tiers, they would
    /// spend much of a year's log counting their own branches.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Parsed()
    {
        var text = _row.Untrimmed(_index);
        return text is [>= '0' and <= '9' and var digit] ? digit - '0'
            : NumberText.Plain(text) is var plain && !double.IsNaN(plain) ? plain
            : ParsedSlowly();
    }

    private double ParsedSlowly() => NumberText.TryParse(Text, out double value) ? value : double.NaN;

    private double? SignedPercent() =>
        Text is [.. var number, '%'] && NumberText.TryParse(number.TrimEnd(), out double value) ? value / 100
        : HasNoValue() ? null
        : throw Error("a fraction such as 0.25");

    private double? NoValue(double min, double max, bool refuses)
    {
        if (!HasNoValue())
        {
            _table.Report(refuses ? throw Error(Range(min, max)) : $"'{_name}' is not {Range(min, max)}, and was left out.");
        }

        return null;
    }

    private bool HasNoValue()
    {
        if (IsOptional && NumberText.IsSpreadsheetError(Text))
        {
            _table.Report($"'{_name}' holds a spreadsheet's error, such as #DIV/0!, which was read as an empty cell.");
            return true;
        }

        return NumberText.MeansNoValue(Text);
    }

    private static string Range(double min, double max) =>
        FormattableString.Invariant($"a number from {min:0.######} to {max:0.######}");
}
