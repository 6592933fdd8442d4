using RampNode.Traffic.Replay;

namespace RampNode.Traffic.Logs;

/// <summary>The tuning that a node had in a cycle, and its filters' states when that cycle began.</summary>
internal sealed record NodeRecord(EstimatorSettings? Tuning, FilterState? Robust, FilterState? Tuned);

internal readonly record struct FilterState(float All, float Cv);
