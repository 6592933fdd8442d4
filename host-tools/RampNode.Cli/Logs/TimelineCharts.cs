using System.Globalization;
using RampNode.Reports;
using RampNode.Traffic.Replay;
using static System.FormattableString;

namespace RampNode.Cli.Logs;

/// <summary>
/// Draws a replay's values against time. Gaps are closed up, since a log of peak periods would otherwise be mostly blank, and
/// each line breaks where one was.
/// </summary>
internal sealed class TimelineCharts(Timeline timeline, double cycleSeconds)
{
    private const int Ticks = 6;
    private const double SmoothingSeconds = 300;

    /// <summary>A burst of false counts is more than a lane can carry, and far above the log's busy times.</summary>
    private const double LaneFlow = 2400;
    private const double BurstFactor = 3;

    private static readonly TimelineValue[] Flows = [TimelineValue.EntryFlow, TimelineValue.MidFlow, TimelineValue.StopBarFlow];
    private static readonly int[] RoundMinutes = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440];

    private readonly IReadOnlyList<TimelinePoint> _points = timeline.Points;
    private readonly double _pointSeconds = timeline.CyclesPerPoint * cycleSeconds;

    /// <summary>Where most points follow a gap, breaks would leave no line to see.</summary>
    private readonly bool _breaksLines = timeline.Points.Count(point => point.HasGap) < timeline.Points.Count / 8.0;

    private double? _busyFlow;

    /// <summary>What the reader must know to read the charts, after a space; empty if nothing.</summary>
    public string Explanation =>
        (timeline.CyclesPerPoint == 1 ? ""
            : (DayReach > 0 ? " A line follows the highest value of about a day at a time"
                : Invariant($" A line follows the highest value of {timeline.CyclesPerPoint} cycles at a time"))
                + ", and a band reaches from the lowest to the highest.")
        + (timeline.Gaps.Count > 0 ? " The time axis skips the log's gaps." : "")
        + (_breaksLines && _points.Any(point => point.StartsAfresh) ? " Dotted lines mark the long ones." : "");

    /// <summary>Says what was left out of the flows and the running sums, after a space; empty if nothing.</summary>
    public string Bursts => _points.Where(IsBurst).ToList() is not [var first, ..] bursts ? ""
        : Invariant($" Bursts of up to {bursts.Max(FlowOf):N0} veh/h, the first at about {Time(first.Start)}, are left out, ")
            + "since they cannot be traffic and would flatten the chart.";

    /// <summary>A point stands for five minutes or more.</summary>
    public bool IsLong => _pointSeconds >= SmoothingSeconds;

    /// <summary>The points in half a day, if the days' rise and fall would otherwise fill the chart; else 0.</summary>
    private int DayReach => _pointSeconds > 1800 ? (int)Math.Ceiling(TimeSpan.SecondsPerDay / 2 / _pointSeconds) : 0;

    private double BusyFlow => _busyFlow ??= _points.Select(FlowOf).Order().ElementAt((int)(0.9 * (_points.Count - 1)));

    /// <summary>Where x is zero: so far before the first point that the ticks fall on round times.</summary>
    private double Origin => timeline.Gaps.Count > 0 ? 0 : _points[0].Start.TimeOfDay.TotalSeconds / _pointSeconds;

    public static string Time(DateTime time) =>
        Format(time, "yyyy-MM-dd HH:mm:ss") + (time.Kind == DateTimeKind.Utc ? " UTC" : "");

    public LineChart Create(string title, string axis, bool fromZero = true)
    {
        bool isOneDay = _points[0].Start.Date == _points[^1].End.Date;
        double tickMinutes = _points.Count * _pointSeconds / 60 / Ticks;
        double roundMinutes =
            RoundMinutes.FirstOrDefault(minutes => minutes >= tickMinutes, (int)Math.Ceiling(tickMinutes / 1440) * 1440);
        var time = new ChartAxis(_points[0].Start.Kind == DateTimeKind.Utc ? "Time (UTC)" : "Time")
        {
            Minimum = Origin,
            Maximum = Origin + Math.Max(1, _points.Count - 1),
            TickStep = roundMinutes * 60 / _pointSeconds,
            TickLabel = x => Format(TimeAt(x - Origin), isOneDay ? "HH:mm" : "yyyy-MM-dd\nHH:mm"),
        };
        return new LineChart(title, time, new ChartAxis(axis) { Minimum = fromZero ? 0 : double.NaN })
        {
            HeightPixels = 340,
            Dividers = [.. from pair in _points.Index() where pair.Item.StartsAfresh && _breaksLines select Origin + pair.Index],
            ShowPoints = _points.Count < 20,
        };
    }

    public void Line(LineChart chart, string name, TimelineValue value) => Line(chart, name, point => point.Range(value).Highest);

    public void Line(LineChart chart, string name, Func<TimelinePoint, double> value) =>
        Add(chart, name, Highest(_points.Select(value)));

    /// <summary>Five-minute means that stop at gaps, or each point's highest. False if the log lacks the value.</summary>
    public bool SmoothLine(LineChart chart, string name, TimelineValue value, double scale = 1)
    {
        int reach = _points.Count < 50 || IsLong ? 0 : (int)(SmoothingSeconds / _pointSeconds / 2);
        int stretch = 0;
        double MeanOf(TimelinePoint point) => Flows.Contains(value) && IsBurst(point) ? double.NaN : PeakOf(point, value);
        var points = _points.Select(point => (Stretch: stretch += point.HasGap ? 1 : 0, Mean: MeanOf(point))).ToArray();
        return Add(chart, name, Highest(points.Select((own, i) => double.IsNaN(own.Mean) ? double.NaN
            : scale * points[Math.Max(0, i - reach)..Math.Min(points.Length, i + reach + 1)]
                .Where(near => near.Stretch == own.Stretch && !double.IsNaN(near.Mean))
                .Average(near => near.Mean))));
    }

    public void RunningSum(LineChart chart, string name, TimelineValue value)
    {
        double sum = 0;
        bool IsKnown(TimelinePoint point) => !double.IsNaN(point.Mean(value)) && !IsBurst(point);
        Add(chart, name, [.. _points.Select(point => IsKnown(point) ? sum += point.Sum(value) : double.NaN)]);
    }

    /// <summary>From the lowest of one value to the highest of another, cut off at the most that there can be.</summary>
    public void Band(LineChart chart, string name, TimelineValue low, TimelineValue high, double most = double.MaxValue) =>
        chart.Band(
            name,
            [.. _points.Select((_, i) => Origin + i)],
            Highest(_points.Select(point => -point.Range(low).Lowest)).Select(negated => -negated),
            Highest(_points.Select(point => Math.Min(most, point.Range(high).Highest))));

    private static string Format(DateTime time, string format) =>
        time.ToString(time.Year > 1 ? format : format.Replace("yyyy-MM-dd", "").Trim(), CultureInfo.InvariantCulture);

    private double[] Highest(IEnumerable<double> values)
    {
        double[] all = [.. values];
        return [.. all.Select((own, i) =>
            double.IsNaN(own) ? own : all[Math.Max(0, i - DayReach)..Math.Min(all.Length, i + DayReach + 1)].Max())];
    }

    private double PeakOf(TimelinePoint point, TimelineValue value) => IsLong ? point.Range(value).Highest : point.Mean(value);

    private double FlowOf(TimelinePoint point) => Flows.Max(flow => PeakOf(point, flow));

    private bool IsBurst(TimelinePoint point) => FlowOf(point) > Math.Max(LaneFlow, BurstFactor * BusyFlow);

    private DateTime TimeAt(double index)
    {
        int whole = Math.Clamp((int)Math.Floor(index + 1e-6), 0, _points.Count - 1);
        return _points[whole].Start.AddSeconds(Math.Max(0, (index - whole) * _pointSeconds) + 1);
    }

    private bool Add(LineChart chart, string name, double[] values)
    {
        if (values.All(double.IsNaN))
        {
            return false;
        }

        var line = new List<(double X, double Y)>();
        foreach (var (i, point) in _points.Index())
        {
            if (point.HasGap && _breaksLines)
            {
                line.Add((Origin + i, double.NaN));
            }

            line.Add((Origin + i, values[i]));
        }

        chart.Line(name, line.Select(point => point.X), line.Select(point => point.Y));
        return true;
    }
}
