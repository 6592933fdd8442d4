using RampNode.Core.Estimation;

namespace RampNode.Traffic.Logs;

/// <summary>One cycle of a log. An estimator gets <paramref name="Input"/> alone; the truth is for scoring.</summary>
/// <param name="Time">When the cycle ended: UTC, or the log's own clock when it names no zone.</param>
public sealed record CycleRow(DateTime Time, CycleInput Input, float? TrueQueue = null)
{
    /// <summary>The seconds since the vehicle that has waited longest entered. For scoring only.</summary>
    public float? TrueWait { get; init; }

    /// <summary>The cycle's vehicles one by one, in a log that has them.</summary>
    internal CyclePulses? Pulses { get; init; }

    /// <summary>Cycles before this one are missing.</summary>
    internal bool AfterGap { get; set; }

    /// <summary>What a node's recording adds.</summary>
    internal NodeRecord? Node { get; init; }
}
