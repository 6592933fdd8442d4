using RampNode.Reports;
using RampNode.Study.Evaluation;
using RampNode.Study.Merge;
using RampNode.Traffic.Replay;
using static System.FormattableString;

namespace RampNode.Study.Report;

/// <summary>The study's pictures. Those over time show the first afternoon.</summary>
internal static class StudyCharts
{
    private const double HeadlineAlpha = 0.25;
    private const int PeakFromSeconds = 5400;
    private const int PeakToSeconds = 18_000;
    private const int StripPixels = 300;

    public static Chart Demand(Scenario scenario)
    {
        int[] times = [.. scenario.CycleBoundaries()];
        double[] clock = [.. times.Select(seconds => (double)Scenario.StartOfDaySeconds + seconds)];
        return new LineChart("Demand", ChartAxis.TimeOfDay, FromZero("Flow (veh/h)")) { HeightPixels = StripPixels }
            .Line("mainline", clock, times.Select(seconds => Scenario.DemandAt(scenario.MainlineDemand, seconds)))
            .Line("ramp", clock, times.Select(seconds => Scenario.DemandAt(scenario.RampDemand, seconds)));
    }

    /// <summary>
    /// The true queue, the paper's filter and <c>matching</c> around the peak, where the lines can be told apart.
    /// </summary>
    public static Chart Headline(Scenario scenario, OpenLoop openLoop)
    {
        var (from, to) = (Scenario.StartOfDaySeconds + PeakFromSeconds, Scenario.StartOfDaySeconds + PeakToSeconds);
        double[] clock = [.. Clock(openLoop.Cycles).TakeWhile(seconds => seconds <= to)];
        double[] Estimates(string name) => openLoop.Estimates(new Case(name, HeadlineAlpha, Noise: null));
        return new LineChart(
                Invariant($"A simulated ramp queue, estimated from faulty loops and {HeadlineAlpha * 100:0}% connected vehicles"),
                ChartAxis.TimeOfDay with { Minimum = from },
                QueueAxis(scenario))
            .Line("robust (the paper's filter)", clock, Estimates(Estimators.Robust))
            .Line("true queue", clock, Queue(openLoop.Cycles))
            .Line("matching", clock, Estimates(Estimators.Matching));
    }

    public static Chart Estimate(Scenario scenario, OpenLoop openLoop, Case which) =>
        new LineChart(which.Name, ChartAxis.TimeOfDay, QueueAxis(scenario)) { HeightPixels = StripPixels }
            .Line("true queue", Clock(openLoop.Cycles), Queue(openLoop.Cycles))
            .Line(which.Estimator, Clock(openLoop.Cycles), openLoop.Estimates(which));

    public static Chart ErrorByAlpha(OpenLoop openLoop)
    {
        var shares = new ChartAxis("Share of connected vehicles, α") { Minimum = 0, Maximum = 1 };
        var chart =
            new LineChart("Error by share of connected vehicles", shares, FromZero("RMSE (vehicles)")) { ShowPoints = true };
        foreach (string name in OpenLoopSection.OnTheNode)
        {
            chart.Line(name, Paper.Alphas, Paper.Alphas.Select(alpha => openLoop.Rmse(new Case(name, alpha)).Mean));
        }

        return chart.Line(
            "the paper's robust",
            Paper.Alphas,
            Paper.Alphas.Select(alpha => Paper.Rmse(new Case(Estimators.Robust, alpha))!.Value));
    }

    public static Chart ControlledQueue(Scenario scenario, Controller controller, IReadOnlyList<MeterCycle> cycles)
    {
        var chart = new LineChart($"{controller.Title}: queue", ChartAxis.TimeOfDay, QueueAxis(scenario))
        {
            HeightPixels = StripPixels,
        };
        if (controller != Controller.TrueQueue && cycles[0].FedQueue is not null)
        {
            // In the count mode, the queue is the controller's own count of the pin's pulses.
            string source = controller.IsPin && !controller.IsCountMode ? Estimators.Matching : controller.Source;
            chart.Line(source, Clock(cycles), cycles.Select(cycle => cycle.FedQueue!.Value));
        }

        return chart.Line("true queue", Clock(cycles), Queue(cycles));
    }

    public static Chart Rate(string title, IReadOnlyList<MeterCycle> cycles) =>
        new LineChart($"{title}: metering rate", ChartAxis.TimeOfDay, FromZero("Rate (veh/h)")) { HeightPixels = StripPixels }
            .Line("rate chosen for the next cycle", Clock(cycles), cycles.Select(cycle => cycle.RateVehiclesPerHour));

    private static ChartAxis FromZero(string label) => new(label) { Minimum = 0 };

    /// <summary>The same in every picture, with room above Q: a ramp of short cars holds a few more.</summary>
    private static ChartAxis QueueAxis(Scenario scenario) =>
        FromZero("Queue (vehicles)") with { Maximum = (1.1 * scenario.Capacity) + 1 };

    private static double[] Clock(IEnumerable<MeterCycle> cycles) =>
        [.. cycles.Select(cycle => (double)Scenario.StartOfDaySeconds + cycle.EndSeconds)];

    private static IEnumerable<double> Queue(IEnumerable<MeterCycle> cycles) => cycles.Select(cycle => (double)cycle.Queue);
}
