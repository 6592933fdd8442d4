using RampNode.Study.Sensing;
using RampNode.Study.Sumo;

namespace RampNode.Study.Metering;

/// <summary>ALINEA with the ordinary override, whose queue detector in every lane is the node's output pin.</summary>
/// <param name="counted">For a controller that counts its queues; null for one that reads the pin's occupancy.</param>
internal sealed class PinControl(Scenario scenario, FieldLoops loops, FieldNode node, CountedLanes? counted) : IMeterControl
{
    private readonly RampController _controller = new(scenario);

    public void Watch(IReadOnlyList<Detection> detections, int nowSeconds)
    {
        loops.Step(detections, nowSeconds);
        node.Step(detections, nowSeconds);
    }

    public MeterChoice EndCycle(ExactCycle exact)
    {
        var (pin, report) = node.TakeCycle();
        if (counted is null)
        {
            return new(_controller.WithOverride(exact.MainlineOccupancyPercent, pin.OccupancyPercent), report.Queue, report);
        }

        counted.EndCycle(pin.Count, FieldLoops.TakeCycle(loops.StopBar));
        double alinea = _controller.WithLeastRate(exact.MainlineOccupancyPercent, 0);
        return new(double.Lerp(alinea, _controller.MaxRate, counted.FlaggedShare), counted.LongestQueue, report);
    }
}
