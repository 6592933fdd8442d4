using System.Globalization;
using RampNode.Core.Estimation;
using RampNode.Reports;
using RampNode.Traffic.Logs;
using RampNode.Traffic.Replay;
using static System.FormattableString;

namespace RampNode.Cli.Logs;

/// <summary>A replay as one HTML page: what is wrong first, then the queue, the wait, the flows and the loops.</summary>
internal sealed class ReplayPage(RampLog log, ReplayResult result, ReplayReport report)
{
    private const int MaxFilesNamed = 3;

    private readonly Timeline _timeline = result.Timeline!;
    private readonly TimelineCharts _charts = new(result.Timeline!, log.CycleSeconds);

    public HtmlPage Build()
    {
        string[] files = [.. log.FileNames.Select(name => Path.GetFileName(name))];
        string more = files.Length > MaxFilesNamed ? Invariant($" and {files.Length - MaxFilesNamed:N0} more") : "";
        var (first, last) = (TimelineCharts.Time(_timeline.Points[0].Start), TimelineCharts.Time(_timeline.Points[^1].End));
        var page = new HtmlPage($"Ramp queue from {string.Join(", ", files.Take(MaxFilesNamed))}{more}")
            .Paragraph($"From {first} to {last}. {report.Summary} {report.Geometry}".TrimEnd())
            .Verdict(result.Warnings.Count == 0, result.Warnings.Count == 0
                ? "The log gave no warnings."
                : "Read these warnings before you rely on the estimates.");
        if (result.Warnings.Count > 0)
        {
            // Those about the loops come before those about the file.
            page.Bullets(result.Warnings.OrderBy(result.Defects.Messages.Contains));
        }

        AddQueue(page);
        AddWait(page);
        AddFlows(page);
        AddLoops(page);
        AddGaps(page);
        return report.Notes().Any() ? page.Heading("How the log was read").Bullets(report.Notes()) : page;
    }

    private static Cell Number(double? value, string format) =>
        new(value?.ToString(format, CultureInfo.InvariantCulture) ?? "") { IsNumber = true };

    private static T[] Only<T>(bool applies, T item) => applies ? [item] : [];

    private static string NameOf(Station station) =>
        station switch { Station.Entry => "Entrance", Station.Mid => "Mid-ramp", _ => "Stop bar" };

    private void AddQueue(HtmlPage page)
    {
        var chart = _charts.Create("Vehicles on the ramp", "Queue (vehicles)");
        _charts.Band(
            chart, "matching, 95% band", TimelineValue.BandLow, TimelineValue.BandHigh, result.Capacity ?? double.MaxValue);
        _charts.Line(chart, "true queue", TimelineValue.TrueQueue);
        foreach (var (index, estimator) in result.Estimators.Index())
        {
            _charts.Line(chart, estimator.Name, point => point.QueueRange(index).Highest);
        }

        if (result.Estimators.All(estimator => estimator.Name != Estimators.Matching))
        {
            _charts.Line(chart, Estimators.Matching, TimelineValue.MatchingQueue);
        }

        bool isScored = result.Totals.CyclesWithTruth > 0;
        string held = result.Matching?.BandCoverage is { } share
            ? Invariant($" It held the true queue in {share:0%} of the cycles.")
            : "";
        page.Heading("Queue")
            .Paragraph("The queue is the number of vehicles between the entrance loops and the stop bar. The shaded band is "
                + $"the estimate of matching, plus and minus two standard deviations.{held}"
                + (result.Capacity is { } capacity ? Invariant($" The ramp holds {capacity:0.#} vehicles.") : "")
                + _charts.Explanation)
            .Figure(chart)
            .Table(
                ["Estimator", "Mean queue", "Longest queue", .. Only(isScored, "RMSE (vehicles)")],
                result.Estimators.UnionBy([result.Matching!.Queue], row => row.Name).Select(row => (Cell[])
                [
                    row.Name,
                    Number(row.MeanQueue, "0.0"),
                    Number(row.MaxQueue, "0.0"),
                    .. Only(isScored, Number(row.Rmse, "0.00")),
                ]));
    }

    private void AddWait(HtmlPage page)
    {
        var chart = _charts.Create("Longest wait on the ramp", "Wait (s)");
        if (_timeline.CyclesPerPoint > 1)
        {
            _charts.Band(chart, Estimators.Matching, TimelineValue.Wait, TimelineValue.Wait);
        }

        _charts.Line(chart, "true wait", TimelineValue.TrueWait);
        _charts.Line(chart, Estimators.Matching, TimelineValue.Wait);
        page.Heading("Wait")
            .Paragraph($"The wait is the time since the vehicle that has waited longest entered the ramp. {report.Wait}")
            .Figure(chart);
    }

    private void AddFlows(HtmlPage page)
    {
        var flows = _charts.Create("Flow at each station", "Flow (veh/h)");
        _charts.SmoothLine(flows, "entrance", TimelineValue.EntryFlow);
        _charts.SmoothLine(flows, "stop bar", TimelineValue.StopBarFlow);
        _charts.SmoothLine(flows, "mid-ramp", TimelineValue.MidFlow);
        page.Heading("Flows")
            .Paragraph((_charts.IsLong ? "Each line follows the highest five-minute means."
                : "Each line is the mean over about five minutes. The queue grows while the entrance is above the stop bar.")
                + _charts.Bursts)
            .Figure(flows);

        var occupancy = _charts.Create("Occupancy at each station", "Occupancy (%)");
        bool hasOccupancy = _charts.SmoothLine(occupancy, "entrance", TimelineValue.EntryOccupancy, scale: 100)
            | _charts.SmoothLine(occupancy, "stop bar", TimelineValue.StopBarOccupancy, scale: 100)
            | _charts.SmoothLine(occupancy, "mid-ramp", TimelineValue.MidOccupancy, scale: 100);
        if (hasOccupancy)
        {
            page.Paragraph("A loop's occupancy rises sharply once the queue stands on it.").Figure(occupancy);
        }
    }

    private void AddLoops(HtmlPage page)
    {
        var chart =
            _charts.Create("Vehicles counted beyond the stop bar's count", "Running difference (vehicles)", fromZero: false);
        _charts.RunningSum(chart, "entrance less stop bar", TimelineValue.Surplus);
        _charts.RunningSum(chart, "mid-ramp less stop bar", TimelineValue.MidSurplus);
        var totals = result.Totals;
        (Station Station, double? Vehicles)[] stations =
            [(Station.Entry, totals.VehiclesIn), (Station.Mid, totals.VehiclesAtMid), (Station.StopBar, totals.VehiclesOut)];
        bool hasLanes = stations.Any(row => _timeline.LanesAt(row.Station).Count > 0);
        page.Heading("The loops' balance, and suspect detectors")
            .Paragraph("Every vehicle crosses every station, so with sound loops these lines come back to zero whenever the ramp "
                + "empties. A line that drifts away shows a loop that counts too many or too few vehicles." + _charts.Bursts)
            .Figure(chart)
            .Table(
                ["Station", "Vehicles", "For each at the stop bar", .. Only(hasLanes, "By lane"), "Verdict of matching"],
                stations.Where(row => row.Vehicles is not null).Select(row => (Cell[])
                [
                    NameOf(row.Station),
                    Number(row.Vehicles, "N0"),
                    Number(totals.VehiclesOut > 0 ? row.Vehicles / totals.VehiclesOut : null, "0.000"),
                    .. Only(hasLanes, string.Join(" + ", _timeline.LanesAt(row.Station).Select(lane => Number(lane, "N0").Text))),
                    Verdict(row.Station),
                ]));
    }

    private Cell Verdict(Station station) =>
        result.Matching!.Suspects.FirstOrDefault(one => one.Station == station) is { } suspect
        ? new Cell(suspect.Lane is { } lane ? Invariant($"Suspect, in lane {lane}") : "Suspect")
        {
            Note = Invariant($"{suspect.CountsPerVehicle:0.00} counts for each vehicle, in {suspect.Cycles:N0} cycles"),
            Passed = false,
        }
        : "Not suspected";

    private void AddGaps(HtmlPage page)
    {
        var (gaps, listed) = (result.Defects.Gaps, _timeline.Gaps.Count);
        page.Heading("Gaps").Paragraph(gaps == 0 ? "No cycles are missing."
            : "The vehicles that passed in a gap are unknown."
                + (gaps > listed ? Invariant($" These are the first {listed} of {gaps:N0} gaps.") : ""));
        if (gaps > 0)
        {
            page.Table(["From", "To", "Minutes", "The estimators"], _timeline.Gaps.Select(gap => (Cell[])
            [
                TimelineCharts.Time(gap.From),
                TimelineCharts.Time(gap.To),
                Number(Math.Max(0, (gap.To - gap.From).TotalMinutes), "N1"),
                gap.StartsAfresh ? "Started afresh" : "Went on",
            ]));
        }
    }
}
