using RampNode.Core.Configuration;
using RampNode.Files;
using RampNode.Traffic.Calibration;
using RampNode.Traffic.Logs;
using static System.FormattableString;

namespace RampNode.Traffic.Replay;

/// <summary>Holds what the user said against what the log turned out to hold.</summary>
internal static class ReplayWarnings
{
    /// <summary>At 600 vehicles an hour, a balance this far off is a drift of 12 vehicles an hour.</summary>
    private const double BalanceTolerance = 0.02;

    /// <summary>A share moves with the hour and the day, and a loop may be a fifth off, but not by this factor.</summary>
    private const double FarAlpha = 1.5;

    /// <summary>In standard errors of the number of CVs.</summary>
    private const double Evidence = 4;

    public static IEnumerable<string?> Of(RampLog log, ReplayOptions options, ReplayTuning tuning, LogTotals totals) =>
    [
        .. Unused(log, options, tuning, totals), OfAlpha(tuning, totals), OfEstimator(log, options), .. OfTotals(tuning, totals),
    ];

    private static IEnumerable<string> Unused(RampLog log, ReplayOptions options, ReplayTuning tuning, LogTotals totals)
    {
        if (options.Alpha > 0 && (totals.CyclesWithCv == 0 || !UsesAlpha(tuning)))
        {
            yield return UserText.NoEffect(
                "--alpha", totals.CyclesWithCv == 0 ? "the log has no CV data" : "a baseline does not use it");
        }

        if (options.Balance is not null && !UsesBalance(tuning))
        {
            yield return UserText.NoEffect("--balance", $"it is for tuned, matching and vigos, and not for {tuning.Names[0]}");
        }

        if (options.MidPosition is not null && totals.VehiclesAtMid is null && !totals.HasMidOccupancy)
        {
            yield return UserText.NoEffect("--mid-position", "the log has no mid-ramp loops")
                + (log.UsesDetectorNames ? " Name them with --mid." : "");
        }

        if ((options.BypassLane ?? options.Site?.Layout?.BypassLane) > 0 && tuning.Layout.BypassLane == 0)
        {
            yield return UserText.NoEffect(
                options.BypassLane is null ? "The site's bypass lane" : "--bypass",
                "the log has no count of that lane apart from the other lanes'");
        }
    }

    private static bool UsesAlpha(ReplayTuning tuning) =>
        RunsMatching(tuning) || tuning.Runs(Estimators.Robust) || tuning.Runs(Estimators.Tuned);

    private static bool UsesBalance(ReplayTuning tuning) =>
        RunsMatching(tuning) || tuning.Runs(Estimators.Tuned) || tuning.Runs(Estimators.Vigos);

    private static bool RunsMatching(ReplayTuning tuning) => tuning.NeedsWait || tuning.Runs(Estimators.Matching);

    /// <summary>Either end's loops may be the faulty ones, so alpha must be far from the share by both.</summary>
    private static string? OfAlpha(ReplayTuning tuning, LogTotals totals)
    {
        var (entered, left, cvs) = totals.WithCvs;
        if (tuning.Alpha is not (> 0 and var alpha) || !UsesAlpha(tuning) || Math.Min(entered, left) <= 0)
        {
            return null;
        }

        var (fewest, most) = (alpha * Math.Min(entered, left), alpha * Math.Max(entered, left));
        bool isFar = cvs < Math.Min(fewest / FarAlpha, fewest - (Evidence * Math.Sqrt(fewest)))
            || (cvs > most * FarAlpha && cvs - most > Evidence * Math.Sqrt(cvs));
        return isFar
            ? Invariant($"An alpha of {alpha:0.###} is far from this log's share of connected vehicles, which is ")
                + Invariant($"{cvs / entered:0.###} ({cvs:N0} of {entered:N0}). ")
                + "Give that as --alpha, or check the roadside unit."
            : null;
    }

    private static string? OfEstimator(RampLog log, ReplayOptions options) =>
        log.ChangesEstimator && options is { Estimators.Count: 0, Alpha: not 0 }
            ? "The node changed its estimator within these records, and the first one ran throughout. "
                + "Choose another with --estimator."
            : null;

    private static IEnumerable<string> OfTotals(ReplayTuning tuning, LogTotals totals)
    {
        if (tuning.Calibration is null && Calibrator.ImbalanceWarning(totals.Sound.In, totals.Sound.Out) is { } imbalance)
        {
            yield return imbalance;
        }

        if (tuning.Capacity is null)
        {
            yield return $"No --capacity was given, so the queue may grow to {Tuning.MaxCapacity} vehicles.";
        }

        if (tuning.LogBalance is { } balance && Math.Abs(balance - tuning.TunedBalance) > BalanceTolerance)
        {
            yield return Invariant($"tuned ran with the site's loop balance of {tuning.TunedBalance:0.000}, as the node would, ")
                + Invariant($"but this log's is {balance:0.000}. 'rampnode calibrate --write' stores that in the site file.");
        }

        if (tuning.Runs(Estimators.Occupancy) && !totals.HasOccupancy)
        {
            yield return "The log has no entry occupancy, so the estimator 'occupancy' only counted.";
        }

        if (tuning.Names is [Estimators.Vigos] && !totals.HasMidOccupancy)
        {
            yield return "The log has no mid-ramp occupancy, so the estimator 'vigos' only counted.";
        }
    }
}
