using RampNode.Core.Configuration;
using RampNode.Core.Messages;
using RampNode.Core.Running;
using RampNode.Study.Sumo;

namespace RampNode.Study.Sensing;

/// <summary>
/// The firmware's own node, which gets each edge of the field's loops and each message of the roadside unit. A controller reads
/// its output pin as it reads any detector.
/// </summary>
/// <param name="rsu">Null at a site with no connected vehicles.</param>
internal sealed class FieldNode(NodeConfig config, FieldLoops loops, FieldRsu? rsu)
{
    /// <summary>As on the board.</summary>
    private const int PassMs = 100;

    private readonly Node _node = new(config, run: 1, [.. loops.All.Select(_ => config.Detectors.ActiveLow)], startMs: 0);
    private int _rises;
    private int _highMs;

    /// <summary>Call it after the loops have taken the same step.</summary>
    public void Step(IReadOnlyList<Detection> detections, int nowSeconds)
    {
        var edges = loops.All.SelectMany((loop, lane) => loop.Edges.Select(edge => (lane, edge)));
        foreach (var (lane, edge) in edges.OrderBy(found => found.edge.Seconds))
        {
            _node.RecordEdge(lane, edge.IsCalling != config.Detectors.ActiveLow, (long)Math.Round(edge.Seconds * 1000));
        }

        long endMs = nowSeconds * 1000L;
        if (rsu?.Step(detections, nowSeconds) is { } message && _node.ReceiveCv(message, isRetained: false, endMs) is { } refusal)
        {
            throw new InvalidOperationException($"The node refused the simulated roadside unit's message: {refusal}");
        }

        // The node works a little behind its clock, so these passes play exactly this second.
        for (long playedMs = endMs - 1000 + PassMs; playedMs <= endMs; playedMs += PassMs)
        {
            bool wasHigh = _node.QueueHigh;
            _node.Advance(playedMs + Node.SettleMs);
            _rises += _node.QueueHigh && !wasHigh ? 1 : 0;
            _highMs += _node.QueueHigh ? PassMs : 0;
        }
    }

    /// <summary>Ends a cycle. The report is for the study's files, and no controller may steer by it.</summary>
    public (LoopCycle Pin, QueueMessage Report) TakeCycle()
    {
        var pin = new LoopCycle(_rises, _highMs / (10.0 * Scenario.CycleSeconds));
        (_rises, _highMs) = (0, 0);
        var report = _node.Outbox.Peek()!;
        _node.Outbox.Acknowledge(report.Seq);
        return (pin, report);
    }
}
