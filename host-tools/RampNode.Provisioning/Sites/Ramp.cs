using RampNode.Core.Estimation;
using RampNode.Design;

namespace RampNode.Provisioning.Sites;

/// <summary>A site's ramp and its traffic.</summary>
/// <param name="Capacity">Q: the vehicles that fit between the entrance loops and the stop bar.</param>
public sealed record Ramp(int Capacity, P1Conditions Conditions)
{
    public const int MaxLanes = 8;

    /// <summary>The length of lane that a queued vehicle takes, roughly.</summary>
    public const double MetresPerVehicle = 7.5;

    /// <summary>A line of trucks takes this much lane for each. A car's place in feet is 25.</summary>
    public const double MostMetresPerVehicle = 18;

    /// <summary>The end of a sentence about an alpha that is above 0 and too small to design a gain for.</summary>
    public static string TooFewCvs { get; } = FormattableString.Invariant(
        $"must be 0, for a ramp with no RSU, or from {Interval.Alpha.Min} to {Interval.Alpha.Max}.");

    public static Interval LengthsInMetres { get; } = new("lengthMetres", 10, 5000);

    public static Interval MidPositions { get; } = new("midPosition", 0.01, 0.99);

    /// <summary>Σin / Σout.</summary>
    public double Balance { get; init; } = 1;

    /// <summary>The mean number of vehicles on the ramp; half of it until that has been measured.</summary>
    public double TypicalQueue { get; init; } = Capacity / 2.0;

    /// <summary>See <see cref="TunedDesign.Solve"/>.</summary>
    public double LoopDrift { get; init; } = TunedDesign.DefaultLoopDrift;

    public int InitialQueue { get; init; }

    /// <summary>The lanes in which vehicles queue.</summary>
    public int? Lanes { get; init; }

    /// <summary>From the entrance loops to the stop bar.</summary>
    public int? LengthMetres { get; init; }

    /// <summary>Where the mid-ramp loops lie, as a share of the way from the entrance loops to the stop bar.</summary>
    public double? MidPosition { get; init; }

    /// <summary>The stop bar's lane, from 1, that is not metered. It is not among <see cref="Lanes"/>.</summary>
    public int? BypassLane { get; init; }

    public RampLayout Layout => new()
    {
        Lanes = Lanes ?? 0,
        LengthMetres = LengthMetres ?? 0,
        MidPosition = (float)(MidPosition ?? 0),
        BypassLane = BypassLane ?? 0,
    };

    /// <summary>An alpha of 0 says that no connected vehicles are counted here.</summary>
    public bool HasRsu => Conditions.Alpha > 0;

    /// <summary>The full path of the GeoJSON line from the entrance loops to the stop bar.</summary>
    public string? CentreLineFile { get; init; }

    public double? WidthMetres { get; init; }

    /// <summary>The entrance loops' channels in a controller's event log.</summary>
    public IReadOnlyList<int> EntryChannels { get; init; } = [];

    public IReadOnlyList<int> MidChannels { get; init; } = [];

    public IReadOnlyList<int> StopBarChannels { get; init; } = [];

    /// <summary>Zero without an RSU, since a gain acts on CV counts alone.</summary>
    public Gain DesignRobustGain() => HasRsu ? RobustDesign.Solve(Conditions) : default;

    /// <inheritdoc cref="DesignRobustGain"/>
    public Gain DesignTunedGain() =>
        HasRsu ? TunedDesign.Solve(Conditions.Alpha, TypicalQueue, Conditions.CycleSeconds, LoopDrift) : default;
}
