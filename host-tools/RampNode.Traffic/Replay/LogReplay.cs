using RampNode.Core.Configuration;
using RampNode.Traffic.Calibration;
using RampNode.Traffic.Logs;
using static System.FormattableString;

namespace RampNode.Traffic.Replay;

/// <summary>Runs estimators over a log, in constant memory.</summary>
public static class LogReplay
{
    /// <summary>At 600 vehicles an hour, a balance this far off is a drift of 12 vehicles an hour.</summary>
    private const double BalanceTolerance = 0.02;

    /// <summary>Nobody waits this long at a meter, so the queue after such a gap has nothing to do with the one before.</summary>
    public static TimeSpan LongGap { get; } = TimeSpan.FromMinutes(15);

    /// <param name="csv">Where to write a row for each cycle, if anywhere.</param>
    public static ReplayResult Run(
        RampLog log, ReplayOptions options, TextWriter? csv = null, CancellationToken cancellation = default)
    {
        var tuning = new ReplayTuning(log, options, cancellation);
        EstimatorRun[] runs = [.. tuning.Names.Select(name => new EstimatorRun(name, tuning))];
        bool addsMatching = tuning.NeedsWait && !tuning.Names.Contains(Estimators.Matching);
        EstimatorRun[] stepped = addsMatching ? [.. runs, new EstimatorRun(Estimators.Matching, tuning)] : runs;
        var matching = stepped.Select(run => run.Matching).FirstOrDefault(found => found is not null);
        var output = csv is null ? null : new ReplayCsv(csv, runs, matching);
        var timeline = options.KeepsTimeline ? new Timeline(runs, matching!) : null;
        var watch = matching is null ? null : new MatchingWatch(matching);
        var limits = new LimitWatch(runs[0], tuning.Capacity ?? Tuning.MaxCapacity, log.CycleSeconds);
        var totals = new LogTotals();
        var silence = new SilenceWatch(LongGap + TimeSpan.FromSeconds(log.CycleSeconds));
        foreach (var row in log.Rows(cancellation))
        {
            row.Input.HasCv &= tuning.Alpha != 0 || tuning.FollowsRecording;
            bool startsAfresh = silence.IsEndedBy(row);
            totals.Add(row);
            foreach (var run in stepped)
            {
                run.Step(row, startsAfresh);
            }

            limits.Add();
            watch?.Add(row);
            timeline?.Add(row, startsAfresh);
            output?.Write(row);
        }

        EstimatorResult[] results = [.. runs.Select(run => run.Result)];
        var byMatching = watch?.Result(log, stepped.First(run => run.Matching is not null).Result);
        var ofCalibration = tuning.Alpha > 0 ? tuning.Calibration?.Warnings : tuning.Calibration?.Doubts;
        var suspects = byMatching?.Suspects.Select(suspect => suspect.ToString()) ?? [];
        string?[] warnings = [.. Warnings(tuning, totals), limits.Warning(totals), .. suspects];
        return new ReplayResult(
            totals, log.Defects, results, tuning.Alpha, tuning.Capacity, tuning.Calibration, tuning.FollowsRecording)
        {
            TunedBalance = tuning.TunedBalance,
            VigosBalance = tuning.VigosBalance,
            Layout = tuning.Layout,
            Matching = byMatching,
            FreshStarts = silence.Count,
            Timeline = timeline,
            Warnings = [.. log.Defects.Messages, .. ofCalibration ?? [], .. warnings.OfType<string>()],
        };
    }

    private static IEnumerable<string> Warnings(ReplayTuning tuning, LogTotals totals)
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

        if (tuning.Names.Contains(Estimators.Occupancy) && !totals.HasOccupancy)
        {
            yield return "The log has no entry occupancy, so the estimator 'occupancy' only counted.";
        }

        if (tuning.Names is [Estimators.Vigos] && !totals.HasMidOccupancy)
        {
            yield return "The log has no mid-ramp occupancy, so the estimator 'vigos' only counted.";
        }
    }
}
