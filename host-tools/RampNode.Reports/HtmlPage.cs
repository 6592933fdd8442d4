using System.Net;
using System.Text;
using RampNode.Files;

namespace RampNode.Reports;

/// <summary>A report as one HTML file that runs no script and loads nothing. Every string given to it is shown as text.</summary>
public sealed class HtmlPage(string title)
{
    private readonly StringBuilder _body = new();

    public HtmlPage Heading(string text) => Add($"<h2>{Escape(text)}</h2>");

    public HtmlPage Subheading(string text) => Add($"<h3>{Escape(text)}</h3>");

    public HtmlPage Paragraph(string text) => Add($"<p>{Escape(text)}</p>");

    public HtmlPage Bullets(IEnumerable<string> items) =>
        Add($"<ul>{string.Concat(items.Select(item => $"<li>{Escape(item)}</li>"))}</ul>");

    /// <summary>A paragraph that stands out as a pass or a failure.</summary>
    public HtmlPage Verdict(bool passed, string text) => Add($"<p class=\"{Outcome(passed)}\">{Sign(passed)}{Escape(text)}</p>");

    public HtmlPage Table(IEnumerable<string> headings, IEnumerable<IReadOnlyList<Cell>> rows) =>
        Table([.. headings], [.. rows], stacks: false);

    public HtmlPage Figure(Chart chart) => Add($"<figure>{chart.ToSvg()}</figure>");

    /// <summary>Labelled values side by side, as on a form. One that is null is a line to write on.</summary>
    public HtmlPage Fields(IEnumerable<(string Label, string? Value)> fields) => Add(
        "<dl class=\"fields\">"
        + string.Concat(fields.Select(field => $"<div><dt>{Escape(field.Label)}</dt><dd>{Escape(field.Value ?? "")}</dd></div>"))
        + "</dl>");

    /// <summary>In print, what follows begins a new sheet.</summary>
    public HtmlPage NewSheet() => Add("<div class=\"sheet\"></div>");

    public void Save(string path) => AtomicFile.WriteAllText(path, ToString());

    public override string ToString() => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
        <link rel="icon" href="data:,">
        <title>{Escape(title)}</title>
        <style>
        {ReadStyleSheet()}</style>
        </head>
        <body>
        <h1>{Escape(title)}</h1>
        {_body}</body>
        </html>

        """;

    internal static string Escape(string text) => WebUtility.HtmlEncode(text);

    /// <summary>A table that a phone shows as a block for each row, headed by its first cell.</summary>
    internal HtmlPage StackingTable(IReadOnlyList<string> headings, IEnumerable<IReadOnlyList<Cell>> rows) =>
        Table(headings, [.. rows], stacks: true);

    /// <summary>Small charts, side by side where there is room. They are printed on one sheet with their heading.</summary>
    internal HtmlPage Panel(string heading, IEnumerable<Chart> charts) => Add(
        $"<section class=\"panel\"><h3>{Escape(heading)}</h3>"
        + $"{string.Concat(charts.Select(chart => $"<figure>{chart.ToSvg()}</figure>"))}</section>");

    internal HtmlPage Figure(HeatStrips strips) => Add(strips.ToHtml());

    private static string Render(string tag, Cell cell, string? label = null)
    {
        string classes = $"{(cell.IsNumber ? "number" : "")} {Outcome(cell.Passed)}".Trim();
        string attributes = (classes.Length == 0 ? "" : $" class=\"{classes}\"")
            + (label is null ? "" : $" data-label=\"{Escape(label)}\"")
            + (cell.Bar > 0 ? FormattableString.Invariant($" style=\"--bar:{100 * cell.Bar:0}%\"") : "");
        string note = cell.Note is null ? "" : $"<small>{Escape(cell.Note)}</small>";
        return $"<{tag}{attributes}>{Sign(cell.Passed)}{Escape(cell.Text)}{note}</{tag}>";
    }

    private static string Outcome(bool? passed) => passed switch { true => "pass", false => "fail", null => "" };

    private static string Sign(bool? passed) => passed switch { true => "✓ ", false => "✗ ", null => "" };

    private static string ReadStyleSheet()
    {
        using var reader = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream("page.css")!);
        return reader.ReadToEnd();
    }

    private HtmlPage Table(IReadOnlyList<string> headings, List<IReadOnlyList<Cell>> rows, bool stacks)
    {
        var heads = headings.Select((text, column) =>
            Render("th", new Cell(text) { IsNumber = rows.Any(row => row.ElementAtOrDefault(column)?.IsNumber == true) }));
        Add($"<div class=\"table{(stacks ? " stacks" : "")}\"><table><thead><tr>{string.Concat(heads)}</tr></thead><tbody>");
        foreach (var row in rows)
        {
            Add($"<tr>{string.Concat(row.Select((cell, i) => Render("td", cell, stacks && i > 0 ? headings[i] : null)))}</tr>");
        }

        return Add("</tbody></table></div>");
    }

    private HtmlPage Add(string html)
    {
        _body.Append(html).Append('\n');
        return this;
    }
}
