using RampNode.Core.Estimation;
using RampNode.Traffic.Calibration;
using RampNode.Traffic.Logs;

namespace RampNode.Traffic.Replay;

/// <summary>One estimator's queue over a log, in vehicles. The errors are null where the log has no true queue.</summary>
public sealed record EstimatorResult(string Name, double MeanQueue, float MaxQueue, double? Rmse, double? RelativeError);

/// <summary>What a replay found.</summary>
/// <param name="Alpha">Null where no estimator needed it.</param>
/// <param name="Capacity">Null for an event log that was given none.</param>
/// <param name="Calibration">What <c>tuned</c> was designed from, when that was the log itself.</param>
/// <param name="FollowsRecording">The gains were those that the node had in each cycle.</param>
public sealed record ReplayResult(
    LogTotals Totals,
    LogDefects Defects,
    IReadOnlyList<EstimatorResult> Estimators,
    double? Alpha,
    double? Capacity,
    RampCalibration? Calibration,
    bool FollowsRecording)
{
    /// <summary>The factor by which <c>tuned</c> scaled the stop bar's count, at the start.</summary>
    public float TunedBalance { get; init; } = 1;

    /// <summary>The factor by which <c>vigos</c> scaled the stop bar's count, if that was measured on the log itself.</summary>
    public double? VigosBalance { get; init; }

    /// <summary>The ramp's shape as the estimators were given it.</summary>
    public RampLayout Layout { get; init; } = new();

    /// <summary>Null where <c>matching</c> did not run.</summary>
    public MatchingResult? Matching { get; init; }

    /// <summary>How often the estimators started afresh after a long gap.</summary>
    public long FreshStarts { get; init; }

    /// <summary>Null unless the options asked for it.</summary>
    public Timeline? Timeline { get; init; }

    /// <summary>Everything that the user should know before trusting the result.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
