using RampNode.Core.Estimation;
using RampNode.Traffic.Logs;
using RampNode.Traffic.Logs.Checks;

namespace RampNode.Traffic.Calibration;

/// <summary>What the measured counts say about a ramp. A value is null where they say nothing.</summary>
public sealed record RampCalibration
{
    public const double DefaultCoverage = 0.9;

    /// <summary>Beyond this factor either way a loop is dead or miswired, and scaling its count would only hide that.</summary>
    private const double MaxUsableImbalance = 2;

    /// <summary>With fewer vehicles, Σin − Σout is as much the queue that is left as a fault of the loops.</summary>
    internal const double MinVehiclesForBalance = 200;

    public required long Cycles { get; init; }

    public required double VehiclesIn { get; init; }

    public required double VehiclesOut { get; init; }

    /// <summary>The connected share of the vehicles that the entry loop counted.</summary>
    public double? Alpha { get; init; }

    /// <summary>The lower end of the 95% interval for <see cref="Alpha"/>.</summary>
    public double? AlphaLow { get; init; }

    public double? AlphaHigh { get; init; }

    /// <summary>In <see cref="Coverage"/> of the cycles, the connected share of the flows is within this of α.</summary>
    public double? Theta { get; init; }

    public required double Coverage { get; init; }

    /// <summary>Σin / Σout.</summary>
    public double? Balance => VehiclesIn > 0 && VehiclesOut > 0 ? VehiclesIn / VehiclesOut : null;

    /// <summary>The mean number of vehicles on the ramp: that of the connected ones, over α.</summary>
    public double? TypicalQueue => MeanCvQueue / Alpha;

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The <see cref="Warnings"/> without the one that only says that there were no CVs.</summary>
    public IReadOnlyList<string> Doubts { get; init; } = [];

    /// <summary>The one of the <see cref="Doubts"/> that concerns alpha alone, if it applies.</summary>
    public string? TooFewCvs { get; init; }

    /// <summary>A warning is about the values that are known: they come from too little data or from miswired loops.</summary>
    public bool IsDoubtful { get; init; }

    internal double? MeanCvQueue { get; init; }

    /// <summary>The balance to run an estimator with.</summary>
    internal double UsableBalance => Math.Max(VehiclesIn, VehiclesOut) < MinVehiclesForBalance
        ? 1
        : Math.Clamp(Balance ?? 1, 1 / MaxUsableImbalance, MaxUsableImbalance);

    /// <summary>Reads the cycles once, in constant memory. They may be one instance, filled again each time.</summary>
    public static RampCalibration Of(IEnumerable<CycleInput> cycles, double coverage = DefaultCoverage)
    {
        var calibrator = new Calibrator();
        foreach (var cycle in cycles)
        {
            calibrator.Add(cycle);
        }

        return calibrator.Result(coverage);
    }

    /// <summary>Reads the log once. Wrong units and stations in the wrong order are among the doubts.</summary>
    public static RampCalibration Of(RampLog log, double coverage, CancellationToken cancellation)
    {
        var (calibrator, checks) = (new Calibrator(), new LogChecks(log));
        foreach (var row in log.Rows(cancellation))
        {
            calibrator.Add(row.Input);
            checks.Add(row);
        }

        var result = calibrator.Result(coverage);
        string[] more = [.. checks.Warnings];
        return result with
        {
            IsDoubtful = result.IsDoubtful || more.Length > 0,
            Doubts = [.. more, .. result.Doubts],
            Warnings = [.. more, .. result.Warnings],
        };
    }

    /// <summary>The typical queue for a given α; half the ramp when there is no CV data.</summary>
    internal double TypicalQueueAt(double alpha, double capacity) => Math.Min(MeanCvQueue / alpha ?? capacity / 2, capacity);
}
