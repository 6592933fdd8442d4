using RampNode.Reports;
using RampNode.Study.Evaluation;
using static System.FormattableString;
using static RampNode.Study.Metering.RampController;

namespace RampNode.Study.Report;

/// <summary>The node's output pin against what a ramp can do without a node, afternoon by afternoon.</summary>
internal static class PinSection
{
    public static void AddTo(HtmlPage page, StudyPlan plan, ClosedLoop closedLoop)
    {
        List<Comparison> comparisons = [.. closedLoop.Comparisons];
        if (comparisons.Count == 0)
        {
            return;
        }

        page.Heading("The node's pin against its rivals")
            .Paragraph("The controllers differ only in what they do about the queue. None of them is calibrated.")
            .Bullets(
            [
                Invariant($"override gives the full rate at an entry-loop occupancy of {OverrideOccupancyPercent}% or more."),
                "pin is the same override, with the node's output pin in place of that loop. The firmware's own code gets "
                    + "every pulse of entry, mid-ramp and stop-bar loops that miss and double vehicles.",
                "mid-override reads those faulty loops itself, and also gives the full rate while the mid-ramp loop's "
                    + Invariant($"occupancy is {plan.MidThresholdPercent}% or more."),
                "iris counts the queue from those loops as Minnesota's IRIS does, and keeps to IRIS's phases and limits.",
                "pin-count and iris-count have the node in its count mode. The first is an override that counts each lane's "
                    + "queue, as URMS can. The second is iris with the pin in place of the entry loops.",
            ])
            .Paragraph(
                "Each cell is the pin's figure less the rival's on the same afternoon, so a negative one favours the pin. It "
                + "gives the mean difference, with its 95% interval in brackets. A jam on the mainline can swamp a mean, so "
                + "the median and the count of afternoons are under it.")
            .Table(
                ["Pin", "Rival", .. Measure.All[..3].Select(measure => measure.Heading), "Verdict"],
                comparisons.Select(pair => (Cell[])
                [
                    pair.Controller, pair.Rival, Show(pair.SpillbackMinutes, 1), Show(pair.LongestWaitSeconds, 0),
                    Show(pair.TotalVehicleHours, 1), pair.Verdict,
                ]));

        List<Controller> compared = [.. closedLoop.Controllers.Where(controller => controller.IsPin || controller.IsRival)];
        foreach (var measure in (Measure[])[Measure.All[0], Measure.All[2]])
        {
            page.Subheading($"{measure.Heading}, by afternoon").Table(
                ["Seed", .. compared.Select(controller => controller.Name)],
                Enumerable.Range(0, plan.Seeds).Select(index => (Cell[])
                [
                    Cell.Number(plan.FirstSeed + index),
                    .. compared.Select(
                        controller => Cell.Number(closedLoop.BySeed(controller, measure.Of)[index], measure.Decimals)),
                ]));
        }

        Cell Show(PairedDifference difference, int decimals) => new(difference.Describe(decimals))
        {
            IsNumber = true,
            Note = $"median {PairedDifference.Signed(difference.Median, decimals)}; lower on {difference.Lower} of {plan.Seeds}",
        };
    }
}
