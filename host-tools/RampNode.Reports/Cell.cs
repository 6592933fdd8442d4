using System.Globalization;

namespace RampNode.Reports;

/// <summary>One cell of a table. A string converts to a plain one.</summary>
public sealed record Cell(string Text)
{
    /// <summary>A second, smaller line.</summary>
    public string? Note { get; init; }

    /// <summary>Marks the cell as a pass or a failure, by sign as well as by colour.</summary>
    public bool? Passed { get; init; }

    /// <summary>Aligns the cell, and its column's heading, to the right.</summary>
    public bool IsNumber { get; init; }

    /// <summary>Shades this share of the cell's width, so that a column can be read at a glance.</summary>
    internal double Bar { get; init; }

    public static implicit operator Cell(string text) => new(text);

    /// <summary>A number as it reads in every culture; a dash for NaN.</summary>
    public static Cell Number(double value, int decimals = 0) =>
        new(double.IsNaN(value) ? "–" : value.ToString($"F{decimals}", CultureInfo.InvariantCulture)) { IsNumber = true };

    public static Cell Verdict(bool passed) => new(passed ? "pass" : "fail") { Passed = passed };
}
