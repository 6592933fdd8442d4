using RampNode.Core.Configuration;

namespace RampNode.Traffic.Logs.Checks;

/// <summary>What a node would know when it judges its loops.</summary>
public sealed record LoopRules(DetectorSettings Detectors)
{
    /// <summary>The vehicles that the ramp holds. A station is silent once another has counted twice that.</summary>
    public double? Capacity { get; init; }

    /// <summary>The lanes among which a count is shared, where a log has only one for a whole station.</summary>
    public int? Lanes { get; init; }
}
