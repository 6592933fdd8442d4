using OxyPlot;

namespace RampNode.Reports;

/// <summary>How a line is drawn. The colours are Okabe and Ito's, which colour-blind readers can tell apart.</summary>
internal sealed record Pen(OxyColor Colour, double[]? Dashes, double Thickness = 1.5)
{
    private static readonly Pen Black = new(OxyColors.Black, null, 2);
    private static readonly Pen Blue = new(OxyColor.Parse("#0072B2"), [5, 1.5]);
    private static readonly Pen Vermilion = new(OxyColor.Parse("#D55E00"), null, 1);
    private static readonly Pen Green = new(OxyColor.Parse("#009E73"), [2, 1.5]);
    private static readonly Pen Purple = new(OxyColor.Parse("#CC79A7"), [6, 1.5, 1.5, 1.5]);
    private static readonly Pen Orange = new(OxyColor.Parse("#E69F00"), [9, 2]);
    private static readonly Pen Sky = new(OxyColor.Parse("#56B4E9"), [4, 1.5, 1.5, 1.5, 1.5, 1.5]);
    private static readonly Pen[] All = [Blue, Vermilion, Green, Purple, Orange, Sky, Black];

    private static readonly Dictionary<string, Pen> Reserved = new(StringComparer.OrdinalIgnoreCase)
    {
        ["true"] = Black,
        ["robust"] = Vermilion,
        ["tuned"] = Green,
        ["matching"] = Blue,
        ["ratio"] = Purple,
        ["occupancy"] = Orange,
        ["counting"] = Sky,
        ["before"] = Blue,
        ["after"] = Vermilion with { Thickness = 1.5 },
    };

    /// <summary>
    /// A pen for each name: its own if the first word is "true" or an estimator's name, else the least used colour.
    /// Dashes only tell lines apart, so any other line is solid when it is alone.
    /// </summary>
    public static List<Pen> For(IReadOnlyList<string> names)
    {
        if (names is [var only] && ReservedFor(only) is null)
        {
            return [Blue with { Dashes = null }];
        }

        var pens = new Pen?[names.Count];
        for (int i = 0; i < names.Count; i++)
        {
            var reserved = ReservedFor(names[i]);
            pens[i] = pens.Contains(reserved) ? null : reserved;
        }

        for (int i = 0; i < names.Count; i++)
        {
            pens[i] ??= All.MinBy(pen => pens.Count(taken => taken?.Colour == pen.Colour));
        }

        return [.. pens.OfType<Pen>()];
    }

    public static Pen? ReservedFor(string name) => Reserved.GetValueOrDefault(name.Split(' ', ',')[0]);
}
