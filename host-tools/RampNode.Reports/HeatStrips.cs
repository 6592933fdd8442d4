using System.Text;
using static System.FormattableString;

namespace RampNode.Reports;

/// <summary>
/// A heat map with a named strip for each row. It is HTML and not SVG, so that its names keep their size on a phone. A cell with
/// no value is striped, and cannot be taken for a low one.
/// </summary>
/// <param name="ticks">A label for each column, of which most are empty.</param>
/// <param name="steps">The five values at which the colour darkens.</param>
internal sealed class HeatStrips(string title, IReadOnlyList<string> ticks, IReadOnlyList<double> steps, string unit)
{
    private readonly StringBuilder _rows = new();

    /// <summary>What a striped cell means.</summary>
    public string Absence { get; init; } = "no trusted data";

    public void Add(string name, IEnumerable<double?> values)
    {
        string label = HtmlPage.Escape(name);
        _rows.Append(Invariant($"<span title=\"{label}\">{label}</span><div>"));
        foreach (double? value in values)
        {
            _rows.Append(value is { } known
                ? Invariant($"<i class=\"h{steps.Count(step => known >= step)}\" title=\"{known:0}\"></i>")
                : "<i class=\"hx\"></i>");
        }

        _rows.Append("</div>\n");
    }

    public string ToHtml()
    {
        var ranges = steps.Zip(steps.Skip(1), (from, to) => Invariant($"{from:0.#}–{to:0.#}"))
            .Prepend(Invariant($"under {steps[0]:0.#}")).Append(Invariant($"{steps[^1]:0.#}{unit} or more"));
        string key = string.Concat(ranges.Select((range, i) => $"<span><i class=\"h{i}\"></i>{HtmlPage.Escape(range)}</span>"));
        return $"<figure class=\"heat\"><figcaption>{HtmlPage.Escape(title)}</figcaption><span></span>"
            + $"<div class=\"ticks\">{string.Concat(ticks.Select(tick => $"<span>{HtmlPage.Escape(tick)}</span>"))}</div>\n"
            + $"{_rows}<p class=\"key\">{key}<span><i class=\"hx\"></i>{HtmlPage.Escape(Absence)}</span></p></figure>";
    }
}
