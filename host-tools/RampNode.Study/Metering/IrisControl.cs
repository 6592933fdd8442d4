using RampNode.Study.Sensing;
using RampNode.Study.Sumo;

namespace RampNode.Study.Metering;

/// <summary>ALINEA in the place of IRIS's mainline rule, within IRIS's phases and its limits for the queue.</summary>
/// <param name="node">Its pin takes the place of the queue loops. Null leaves IRIS on those loops.</param>
internal sealed class IrisControl(Scenario scenario, FieldLoops loops, FieldNode? node) : IMeterControl
{
    private readonly RampController _controller = new(scenario);
    private readonly IrisMeter _meter = new(scenario);

    public void Watch(IReadOnlyList<Detection> detections, int nowSeconds)
    {
        loops.Step(detections, nowSeconds);
        node?.Step(detections, nowSeconds);
    }

    public MeterChoice EndCycle(ExactCycle exact)
    {
        var ofNode = node?.TakeCycle();
        double? rate = _meter.EndCycle(
            ofNode is { Pin: var pin } ? [pin] : FieldLoops.TakeCycle(loops.Entry),
            FieldLoops.TakeCycle(loops.StopBar),
            exact.MainlineOccupancyPercent,
            _controller.WithLeastRate(exact.MainlineOccupancyPercent, 0));

        // The study's signal is never dark, under any controller.
        return new MeterChoice(rate ?? _controller.MaxRate, _meter.Queue, ofNode?.Report);
    }
}
