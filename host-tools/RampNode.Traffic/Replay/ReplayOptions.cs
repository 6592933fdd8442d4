using RampNode.Core.Configuration;
using RampNode.Traffic.Logs.Checks;

namespace RampNode.Traffic.Replay;

/// <summary>What to run over a log. A value that is null comes from <see cref="Site"/>, or else from the log.</summary>
public sealed record ReplayOptions
{
    /// <summary>The first is the headline. With none, the one that suits the log runs.</summary>
    public IReadOnlyList<string> Estimators { get; init; } = [Replay.Estimators.Robust];

    public double? Alpha { get; init; }

    public double? Capacity { get; init; }

    /// <summary>Σin / Σout.</summary>
    public double? Balance { get; init; }

    /// <summary>The lanes in which vehicles queue.</summary>
    public int? Lanes { get; init; }

    /// <summary>From the entrance loops to the stop bar.</summary>
    public double? LengthMetres { get; init; }

    /// <summary>Where the mid-ramp loops lie, as a share of the way from the entrance.</summary>
    public double? MidPosition { get; init; }

    /// <summary>The stop bar's lane, from 1, that is not metered. It is not among <see cref="Lanes"/>.</summary>
    public int? BypassLane { get; init; }

    /// <summary>Keep a <see cref="ReplayResult.Timeline"/>, for charts.</summary>
    public bool KeepsTimeline { get; init; }

    /// <summary>The tuning in a site file.</summary>
    public EstimatorSettings? Site { get; init; }

    /// <summary>Where the fixed-gain filters start, in a log that does not record their states.</summary>
    public int InitialQueue { get; init; }

    /// <summary>The rules by which to judge the log's loops, with what these options say of the ramp.</summary>
    public LoopRules Rules(DetectorSettings detectors)
    {
        var layout = ReplayTuning.LayoutOf(this, Site?.Layout, recorded: null);
        return new LoopRules(detectors)
        {
            Capacity = Capacity ?? Site?.Capacity ?? ReplayTuning.CapacityOf(layout),
            Lanes = layout.Lanes > 0 ? layout.Lanes : null,
        };
    }
}
