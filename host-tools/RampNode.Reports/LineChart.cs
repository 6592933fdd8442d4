using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace RampNode.Reports;

/// <summary>
/// Lines over a shared x axis, with a legend. A name that starts with "true" or an estimator's name has the same
/// colour and dashes in every chart. A NaN leaves a gap.
/// </summary>
public sealed class LineChart(string title, ChartAxis xAxis, ChartAxis yAxis) : Chart(title)
{
    private const byte BandOpacity = 70;

    private readonly List<(string Name, DataPoint[] Points)> _lines = [];
    private readonly List<(string Name, DataPoint[] Low, DataPoint[] High)> _bands = [];

    /// <summary>Marks each point with a dot, for lines of few points.</summary>
    public bool ShowPoints { get; init; }

    /// <summary>The values of x at which to rule a thin vertical line.</summary>
    public IReadOnlyList<double> Dividers { get; init; } = [];

    /// <summary>The limits to rule across the chart, each with its label.</summary>
    internal IReadOnlyList<(string Name, double Y)> Levels { get; init; } = [];

    /// <summary>Adds a line on top of the earlier ones.</summary>
    public LineChart Line(string name, IEnumerable<double> x, IEnumerable<double> y)
    {
        _lines.Add((Plain(name), Points(x, y)));
        return this;
    }

    /// <summary>Shades the area between two lines, behind all others.</summary>
    public LineChart Band(string name, IReadOnlyList<double> x, IEnumerable<double> low, IEnumerable<double> high)
    {
        _bands.Add((Plain(name), Points(x, low), Points(x, high)));
        return this;
    }

    private protected override void Draw(PlotModel model)
    {
        model.Axes.Add(xAxis.Create(AxisPosition.Bottom));
        model.Axes.Add(yAxis.Create(AxisPosition.Left));
        foreach (double x in Dividers)
        {
            model.Annotations.Add(new LineAnnotation
            {
                Type = LineAnnotationType.Vertical,
                X = x,
                Color = OxyColors.Black,
                LineStyle = LineStyle.Dot,
            });
        }

        foreach (var (name, y) in Levels)
        {
            model.Annotations.Add(new LineAnnotation
            {
                Type = LineAnnotationType.Horizontal,
                Y = y,
                Text = Plain(name),
                TextLinePosition = 0,
                TextMargin = 4,
                TextHorizontalAlignment = HorizontalAlignment.Left,
                TextVerticalAlignment = VerticalAlignment.Bottom,
                Color = OxyColors.DimGray,
                LineStyle = LineStyle.Solid,
            });
        }

        foreach (var (name, low, high) in _bands)
        {
            var fill = OxyColor.FromAColor(BandOpacity, Pen.ReservedFor(name)?.Colour ?? OxyColors.Gray);

            // Each unbroken stretch is an area of its own, and the legend needs each name only once.
            int gaps = 0;
            var stretches = low.Zip(high)
                .GroupBy(pair => pair.First.IsDefined() && pair.Second.IsDefined() ? gaps : -++gaps)
                .Where(stretch => stretch.Key >= 0);
            foreach (var (index, stretch) in stretches.Index())
            {
                bool isListed = index == 0 && _lines.All(line => line.Name != name);
                var band = new AreaSeries { Title = isListed ? name : null, Fill = fill, Color = OxyColors.Transparent };
                band.Points.AddRange(stretch.Select(pair => pair.First));
                band.Points2.AddRange(stretch.Select(pair => pair.Second));
                model.Series.Add(band);
            }
        }

        foreach (var ((name, points), pen) in _lines.Zip(Pen.For([.. _lines.Select(line => line.Name)])))
        {
            var line = new LineSeries
            {
                Title = name,
                Color = pen.Colour,
                Dashes = pen.Dashes,
                StrokeThickness = pen.Thickness,
                LineJoin = LineJoin.Round,
                MinimumSegmentLength = 0.5,
                MarkerType = ShowPoints ? MarkerType.Circle : MarkerType.None,
                MarkerFill = pen.Colour,
            };
            line.Points.AddRange(points);
            model.Series.Add(line);
        }
    }

    private static DataPoint[] Points(IEnumerable<double> x, IEnumerable<double> y) =>
        [.. x.Zip(y, (across, up) => double.IsFinite(up) ? new DataPoint(across, up) : DataPoint.Undefined)];
}
