using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Legends;

namespace RampNode.Reports;

/// <summary>A picture drawn as SVG on its own white ground, so that it reads on a dark page too.</summary>
public abstract partial class Chart
{
    private readonly string _title;

    private protected Chart(string title) => _title = Plain(title);

    public int WidthPixels { get; init; } = 960;

    public int HeightPixels { get; init; } = 380;

    /// <summary>What a screen reader says of a chart that has no title.</summary>
    internal string? Description { get; init; }

    internal bool ShowsLegend { get; init; } = true;

    /// <summary>One <c>svg</c> element, good both inside a page and as a file.</summary>
    public string ToSvg()
    {
        var model = new PlotModel
        {
            Title = _title,
            IsLegendVisible = ShowsLegend,
            TitleFontSize = 15,
            DefaultFont = "Arial, Helvetica, sans-serif",
            DefaultFontSize = 13,
            Culture = CultureInfo.InvariantCulture,
            Background = OxyColors.White,
            PlotAreaBorderColor = OxyColors.Gray,
            Padding = new OxyThickness(12, 10, 20, 8),
        };
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomCenter,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendSymbolLength = 34,
            LegendMargin = 2,
        });
        Draw(model);
        var svg = XElement.Parse(SvgExporter.ExportToString(model, WidthPixels, HeightPixels, isDocument: false, new WideText()));
        svg.SetAttributeValue("viewBox", FormattableString.Invariant($"0 0 {WidthPixels} {HeightPixels}"));
        svg.SetAttributeValue("role", "img");
        svg.SetAttributeValue("aria-label", Description ?? _title);
        Compact(svg);
        return svg.ToString(SaveOptions.DisableFormatting);
    }

    /// <summary>Text without what XML cannot hold, and without what OxyPlot would set as a subscript or superscript.</summary>
    internal static string Plain(string text) => string
        .Concat(text.EnumerateRunes().Select(c => !c.IsBmp || XmlConvert.IsXmlChar((char)c.Value) ? c : Rune.ReplacementChar))
        .Replace("_{", "_\u200B{", StringComparison.Ordinal)
        .Replace("^{", "^\u200B{", StringComparison.Ordinal);

    private protected abstract void Draw(PlotModel model);

    /// <summary>
    /// Cuts coordinates to a tenth of a pixel. Also names each clip path after its shape: OxyPlot numbers them from 1
    /// in every picture, and the pictures of a page share one set of ids.
    /// </summary>
    private static void Compact(XElement svg)
    {
        foreach (var points in svg.Descendants().Attributes("points"))
        {
            points.Value = FineDigits().Replace(points.Value, "");
        }

        var references = svg.Descendants().Attributes("clip-path").ToLookup(reference => reference.Value);
        var defined = new HashSet<string>();
        foreach (var clip in svg.Descendants(svg.Name.Namespace + "clipPath").ToList())
        {
            string id = "clip" + Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(string.Concat(clip.Nodes()))), 0, 6);
            foreach (var reference in references[$"url(#{clip.Attribute("id")!.Value})"])
            {
                reference.Value = $"url(#{id})";
            }

            clip.SetAttributeValue("id", id);
            if (!defined.Add(id))
            {
                clip.Remove();
            }
        }
    }

    [GeneratedRegex(@"(?<=\.\d)\d+")]
    private static partial Regex FineDigits();

    /// <summary>Measures text as wide as DejaVu Sans sets it, which a browser falls back on where Arial is missing.</summary>
    private sealed class WideText() : PdfRenderContext(1, 1, OxyColors.White)
    {
        private const double PixelsPerPoint = 96.0 / 72;
        private const double WidthOverArial = 1.18;

        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
        {
            var arial = base.MeasureText(text, "Arial", fontSize * PixelsPerPoint, fontWeight);
            return new OxySize(arial.Width * WidthOverArial, arial.Height);
        }
    }
}
