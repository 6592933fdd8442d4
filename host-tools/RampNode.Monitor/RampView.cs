using System.Text.Json.Serialization;
using RampNode.Core.Estimation;
using RampNode.Core.Output;
using RampNode.Monitor.Health;

namespace RampNode.Monitor;

internal enum NodeState
{
    Online,

    /// <summary>The broker has not published the node's last will, but nothing has come when it was due.</summary>
    Silent,
    Offline,

    /// <summary>The user named this site, and nothing has come from it.</summary>
    Unheard,
}

/// <summary>
/// One ramp at one moment: the terminal, the page, the metrics and <c>--json</c> all show this. A figure is null while it is
/// unknown, as the newer ones always are from a node of release 0.1.0.
/// </summary>
internal sealed record RampView(string Site, NodeState State)
{
    /// <summary>The ramp's place in the user's order, from 0.</summary>
    public int Position { get; init; }

    /// <summary>With <see cref="Trust.NoData"/>, the figures below are the last that were heard.</summary>
    public Trust Trust => State == NodeState.Online && !AreReportsOverdue && Last is not null ? Last.Trust : Trust.NoData;

    /// <summary>The worst comes first.</summary>
    public IReadOnlyList<Problem> Problems { get; init; } = [];

    public bool NeedsAttention => Problems.Count > 0;

    /// <summary>The headline estimate of the last cycle.</summary>
    public float? Queue => Last?.Queue;

    /// <summary>The headline lies far outside the band of <c>matching</c>, and that band can be trusted.</summary>
    public bool? Disputed => Last is { } last && Capacity is { } capacity
        ? Limits.IsDisputed(last.Queue, last.Matching, last.MatchingSd, capacity)
        : null;

    public int? WaitSeconds => Last?.WaitSeconds;

    public string? Estimator { get; init; }

    public int? Capacity { get; init; }

    public bool? QueueHigh { get; init; }

    public CallReason? Call => Last?.Call;

    /// <summary>How long the present call for a long queue or wait has lasted, as far as this monitor has seen it.</summary>
    public long? CallSeconds { get; init; }

    /// <summary>
    /// The least metering rate that would hold the queue and the wait within their limits, in vehicles an hour.
    /// </summary>
    public int? LeastRate { get; init; }

    public int? QueueHighOn { get; init; }

    public int? QueueHighOff { get; init; }

    public int? WaitLimitSeconds { get; init; }

    /// <summary>The estimator that the output follows.</summary>
    public string? OutputEstimator { get; init; }

    /// <summary>Vehicles an hour, over the last five minutes.</summary>
    public ByStation Volume { get; init; }

    /// <summary>From 0 to 1, over the last five minutes.</summary>
    public ByStation Occupancy { get; init; }

    /// <summary>Vehicles counted since the monitor's start.</summary>
    public ByStation Vehicles { get; init; }

    public bool? HasRsu { get; init; }

    /// <summary>The connected share of the vehicles that entered in the last hour.</summary>
    public double? CvShare { get; init; }

    public double? ConfiguredCvShare { get; init; }

    public QueuePoint? Last { get; init; }

    /// <summary>Seconds since the last cycle arrived.</summary>
    public long? CycleAgeSeconds { get; init; }

    /// <summary>The names of the last cycle's quality flags, without noCv at a site that has no RSU.</summary>
    public IReadOnlyList<string> Flags { get; init; } = [];

    /// <summary>Each lane's health, by its name.</summary>
    public IReadOnlyDictionary<string, string> Detectors { get; init; } = new Dictionary<string, string>();

    /// <summary>The station or lane that looks healthy but seems to miscount, such as "in" or "mid2".</summary>
    public string? Suspect { get; init; }

    public float? SuspectCountsPerVehicle { get; init; }

    /// <summary>How long the node had heard nothing from its RSU when it last sent its status.</summary>
    public long? RsuAgeSeconds { get; init; }

    public string? Checksum { get; init; }

    public string? Firmware { get; init; }

    public long? UptimeSeconds { get; init; }

    /// <summary>For how long the node has been learning this ramp, restarts included.</summary>
    public long? LearntSeconds { get; init; }

    public LearntView? Learnt { get; init; }

    /// <summary>The inputs that <c>matching</c> has come to doubt.</summary>
    public IReadOnlyList<Doubts> Doubts { get; init; } = [];

    /// <summary>How often <c>matching</c> has had to begin afresh since the node's boot.</summary>
    public long? Resets { get; init; }

    /// <summary>The two stations that seem to be wired the wrong way round, such as "in" and "out".</summary>
    public IReadOnlyList<string>? Swapped { get; init; }

    public int? BypassLane { get; init; }

    public long? FreeMemoryBytes { get; init; }

    public long? NativeFreeBytes { get; init; }

    public long? NativeLargestBlockBytes { get; init; }

    public long? LongestPassMs { get; init; }

    /// <summary>The node's reason for the last message that it refused.</summary>
    public string? LastRefusal { get; init; }

    /// <summary>Why the node last restarted itself; null after a power-on.</summary>
    public string? RestartReason { get; init; }

    /// <summary>The cycles that the node lost because an outage outlasted its buffer.</summary>
    public long? DroppedCycles { get; init; }

    public long Cycles { get; init; }

    public long Repeats { get; init; }

    public long Gaps { get; init; }

    public long MissingCycles { get; init; }

    /// <summary>The first UTC day for which the record folder has a file of this ramp.</summary>
    public DateOnly? RecordedSince { get; init; }

    /// <summary>The headline estimates of the latest cycles, oldest first.</summary>
    public IReadOnlyList<float> Recent { get; init; } = [];

    [JsonIgnore]
    public IEnumerable<KeyValuePair<string, string>> Faults => Detectors.Where(lane => lane.Value != "ok");

    [JsonIgnore]
    public bool AreLoopsSilent => Detectors.Count > 0 && Detectors.Values.All(health => health == "noHits");

    /// <summary>The node has a doubt that this release has no name for.</summary>
    [JsonIgnore]
    public bool HasUnknownDoubt { get; init; }

    /// <summary>No report has come for three cycles, whatever else has.</summary>
    [JsonIgnore]
    public bool AreReportsOverdue { get; init; }

    [JsonIgnore]
    public bool IsJustStarted { get; init; }

    [JsonIgnore]
    public bool HasWildClock { get; init; }

    /// <summary>The vehicles over which <see cref="CvShare"/> was measured.</summary>
    [JsonIgnore]
    public int CvShareVehicles { get; init; }
}

/// <param name="Refused">Messages that the monitor could not read.</param>
/// <param name="Ramps">Those with the worst problems come first, and equals stand in the user's order.</param>
internal sealed record CorridorView(bool Connected, long Refused, string? LastRefusal, IReadOnlyList<RampView> Ramps)
{
    /// <summary>The simulation that was being watched is over, and this is its last state.</summary>
    public bool Ended { get; init; }
}
