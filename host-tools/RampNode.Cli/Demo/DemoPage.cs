using RampNode.Reports;
using RampNode.Traffic.Simulation;
using RampNode.VirtualBoard.Ramp;
using static System.FormattableString;

namespace RampNode.Cli.Demo;

/// <summary>A demo's report.html.</summary>
internal sealed class DemoPage(DemoScores scores, DemoText text)
{
    private const int ChartPixels = 320;
    private const double MostVehicles = BundledAfternoon.Capacity + 2;

    private readonly double[] _times =
        [.. scores.Cycles.Select(cycle => BundledAfternoon.Start.TimeOfDay.TotalSeconds + cycle.EndSeconds)];

    public HtmlPage Create()
    {
        var page = new HtmlPage("RampNode demo: an afternoon on a metered ramp")
            .Paragraph($"{text.Result} {text.Ramp}")
            .Heading("The queue")
            .Figure(Queue(scores.Matching))
            .Heading("The wait")
            .Paragraph("The wait is the time since the longest-waiting vehicle entered the ramp.")
            .Figure(Wait())
            .Heading("Calls to the meter")
            .Paragraph($"{text.Calls} A call starts before the limit is reached, and lasts until the queue is well below it.")
            .Figure(Calls())
            .Heading("The three estimators")
            .Paragraph(text.Estimators)
            .StackingTable(
                ["Estimator", "What it is", "RMSE (vehicles)", "Relative error"],
                scores.Estimates.Select(row =>
                    new[] { row.Name, row.What, Cell.Number(row.Error.Rmse, 2), Cell.Number(row.Error.RelativeError, 3) }));
        foreach (var estimate in scores.Estimates.Except([scores.Matching]))
        {
            page.Figure(Queue(estimate));
        }

        return page.Heading("How it was run").Bullets(text.Method());
    }

    private IEnumerable<double> Values(Func<PlayedCycle, double> value) => scores.Cycles.Select(value);

    private static LineChart QueueChart(string title) =>
        new(title, ChartAxis.TimeOfDay, new ChartAxis("Queue (vehicles)") { Minimum = 0, Maximum = MostVehicles })
        {
            HeightPixels = ChartPixels,
        };

    private LineChart Queue(DemoEstimate estimate)
    {
        var chart = QueueChart(Invariant($"{estimate.Name}: RMSE {estimate.Error.Rmse:0.00} vehicles"));
        if (estimate == scores.Matching)
        {
            chart.Band("matching ± 2 standard deviations", _times, Edge(-2), Edge(2));
        }

        return chart
            .Line("true queue", _times, Values(cycle => cycle.TrueQueue))
            .Line(estimate.Name, _times, Values(cycle => estimate.Queue(cycle.Report)));

        IEnumerable<double> Edge(double deviations) =>
            Values(cycle => cycle.Report.Matching + (deviations * cycle.Report.MatchingSd));
    }

    private LineChart Wait() =>
        new LineChart(
            Invariant($"The wait: RMSE {scores.WaitRmseSeconds:0} s"), ChartAxis.TimeOfDay, new("Wait (s)") { Minimum = 0 })
        {
            HeightPixels = ChartPixels,
        }
        .Line("true wait", _times, Values(cycle => cycle.TrueWait))
        .Line("matching", _times, Values(cycle => cycle.Report.Wait))
        .Line("limit", _times, Values(_ => scores.WaitLimitSeconds));

    /// <summary>A cycle is shaded from its end, when the call was reported, to the next one's.</summary>
    private LineChart Calls()
    {
        double[] edges = [.. _times.SelectMany(time => new[] { time, time + scores.Demo.Playback.CycleSeconds })];
        var shade = Values(cycle => cycle.Report.QueueHigh ? MostVehicles : 0).SelectMany(height => new[] { height, height });
        return QueueChart("When the output called")
            .Band("a call", edges, edges.Select(_ => 0.0), shade)
            .Line("true queue", _times, Values(cycle => cycle.TrueQueue))
            .Line("limit", _times, Values(_ => scores.QueueLimit));
    }
}
