using System.Diagnostics.CodeAnalysis;
using RampNode.Core.Output;
using RampNode.Files;
using RampNode.Study.Merge;

namespace RampNode.Study;

/// <summary>
/// A metered merge and its afternoon. The paper's network and demand are not published; the defaults are chosen to give
/// its capacity of 32 vehicles and a queue whose root mean square is near its 14.7.
/// </summary>
public sealed record Scenario
{
    /// <summary>The paper's afternoon runs from 13:00 to 20:00. All times in the study are seconds from its start.</summary>
    public const int AfternoonHours = 7;

    internal const int SecondsPerHour = 3600;
    internal const int StartOfDaySeconds = 13 * SecondsPerHour;
    internal const int CycleSeconds = 30;

    /// <summary>More would only wait outside the network.</summary>
    private const double MaxDemandPerLane = 2400;

    /// <summary>Less gives the estimators nothing to work on, and is more likely the 4 of "4,200".</summary>
    private const double MinDemand = 60;

    private static readonly double[] ThreeLaneMainlineDemand = [3800, 4200, 4800, 5600, 4800, 4300, 4000, 3800];
    private static readonly double[] OneLaneRampDemand = [400, 450, 550, 660, 550, 480, 440, 400];

    /// <summary>From loop A to the stop bar.</summary>
    public double RampLengthMetres { get; init; } = 250;

    public int RampLanes { get; init; } = 1;

    /// <summary>Where the mid-ramp loops lie, as a share of the way from loop A to the stop bar.</summary>
    public double MidPosition { get; init; } = 0.5;

    /// <summary>The cycle of a traffic signal that sends the ramp its vehicles in platoons; null if there is none.</summary>
    public int? SignalCycleSeconds { get; init; }

    public LoopFailure? LoopFailure { get; init; }

    public int MainlineLanes { get; init; } = 3;

    /// <summary>
    /// Vehicles an hour in all lanes, at evenly spaced times from 13:00 to 20:00, and linear in between.
    /// Unless it is set, it grows with the number of lanes.
    /// </summary>
    [AllowNull]
    public IReadOnlyList<double> MainlineDemand
    {
        get => field ?? [.. ThreeLaneMainlineDemand.Select(flow => flow * MainlineLanes / 3)];
        init;
    }

    /// <inheritdoc cref="MainlineDemand"/>
    [AllowNull]
    public IReadOnlyList<double> RampDemand
    {
        get => field ?? [.. OneLaneRampDemand.Select(flow => flow * RampLanes)];
        init;
    }

    /// <summary>The mainline occupancy that ALINEA aims for, downstream of the merge.</summary>
    public double TargetOccupancyPercent { get; init; } = 10.5;

    /// <summary>
    /// The queue at which X/Q control holds the ramp and the node calls, as a share of the capacity. Minnesota's meters aim
    /// for the default.
    /// </summary>
    public double SetPointPercent { get; init; } = 75;

    /// <summary>The longest wait that the node and IRIS are set to allow.</summary>
    public int MaxWaitSeconds { get; init; } = OutputSettings.DefaultMaxWaitSeconds;

    /// <summary>How much of the afternoon is simulated.</summary>
    public double Hours { get; init; } = AfternoonHours;

    /// <summary>Q: how many vehicles of the average length can stand on the ramp.</summary>
    public int Capacity => (int)(RampLanes * RampLengthMetres / (VehicleType.MeanLengthMetres + VehicleType.StandingGapMetres));

    /// <summary>
    /// Whether this is the scenario that stands in for the paper's, so that its figures can be held to the paper's.
    /// </summary>
    internal bool IsDefault =>
        MainlineDemand.SequenceEqual(ThreeLaneMainlineDemand) && RampDemand.SequenceEqual(OneLaneRampDemand)
        && this with { MainlineDemand = null, RampDemand = null }
            == new Scenario { SetPointPercent = SetPointPercent, MidPosition = MidPosition, MaxWaitSeconds = MaxWaitSeconds };

    internal double SetPointVehicles => SetPointPercent / 100 * Capacity;

    internal int DurationSeconds => (int)(Hours * SecondsPerHour / CycleSeconds) * CycleSeconds;

    /// <summary>A time of the afternoon, as in 16:00:00.</summary>
    internal static string Clock(int seconds) =>
        FormattableString.Invariant($"{TimeSpan.FromSeconds(StartOfDaySeconds + seconds):c}");

    /// <summary>The value of <see cref="MainlineDemand"/> or <see cref="RampDemand"/> at a time.</summary>
    internal static double DemandAt(IReadOnlyList<double> demand, double seconds)
    {
        double place = Math.Min(1, seconds / (AfternoonHours * SecondsPerHour)) * (demand.Count - 1);
        return double.Lerp(demand[(int)place], demand[(int)Math.Ceiling(place)], place % 1);
    }

    /// <summary>The start of the run and the end of each cycle.</summary>
    internal IEnumerable<int> CycleBoundaries() =>
        Enumerable.Range(0, (DurationSeconds / CycleSeconds) + 1).Select(cycle => cycle * CycleSeconds);

    internal void CheckDemand()
    {
        static void Check(string road, IReadOnlyList<double> demand, int lanes)
        {
            double max = MaxDemandPerLane * lanes;
            if (demand.Count == 0 || !demand.All(flow => flow >= MinDemand && flow <= max))
            {
                throw new InputException(
                    $"Each value of the {road} demand must be from {MinDemand} to {max} veh/h with {lanes} {road} lane(s). "
                    + "Separate the values with commas and write no thousands separator, as in 1200,1800,1200.");
            }
        }

        Check("mainline", MainlineDemand, MainlineLanes);
        Check("ramp", RampDemand, RampLanes);
        if (SignalCycleSeconds is not null && RampDemand.Max() > Arrivals.SignalCapacity * RampLanes)
        {
            throw new InputException(
                $"The signal lets at most {Arrivals.SignalCapacity} veh/h into each lane of the ramp. Lower the ramp demand.");
        }

        if (LoopFailure?.FromSeconds >= DurationSeconds)
        {
            throw new InputException(
                $"The loop would fail at {Clock(LoopFailure.FromSeconds)[..5]}, when this afternoon is over. Leave out --short.");
        }
    }
}
