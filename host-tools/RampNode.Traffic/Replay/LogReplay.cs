using System.Runtime.CompilerServices;
using RampNode.Core.Configuration;
using RampNode.Traffic.Logs;
using RampNode.Traffic.Logs.Checks;

namespace RampNode.Traffic.Replay;

/// <summary>Runs estimators over a log, in constant memory.</summary>
public static class LogReplay
{
    /// <summary>Nobody waits this long at a meter, so the queue after such a gap has nothing to do with the one before.</summary>
    public static TimeSpan LongGap { get; } = TimeSpan.FromMinutes(15);

    /// <param name="csv">Where to write a row for each cycle, if anywhere.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ReplayResult Run(
        RampLog log, ReplayOptions options, TextWriter? csv = null, CancellationToken cancellation = default)
    {
        var tuning = new ReplayTuning(log, options, cancellation);
        EstimatorRun[] runs = [.. tuning.Names.Select(name => new EstimatorRun(name, tuning))];
        bool addsMatching = tuning.NeedsWait && !tuning.Runs(Estimators.Matching);
        EstimatorRun[] stepped = addsMatching ? [.. runs, new EstimatorRun(Estimators.Matching, tuning)] : runs;
        var matching = stepped.Select(run => run.Matching).FirstOrDefault(found => found is not null);
        var output = csv is null ? null : new ReplayCsv(csv, runs, matching, tuning);
        var timeline = options.KeepsTimeline ? new Timeline(runs, matching!) : null;
        var watch = matching is null ? null : new MatchingWatch(matching);
        var limits = new LimitWatch(runs[0], tuning.Capacity ?? Tuning.MaxCapacity, log.CycleSeconds);
        var (totals, checks) = (new LogTotals(), new LogChecks(log));
        var midPosition = MidPositionCheck.For(tuning.Layout, tuning.Capacity, log);
        var silence = new SilenceWatch(LongGap + TimeSpan.FromSeconds(log.CycleSeconds));
        foreach (var row in log.Rows(cancellation))
        {
            row.Input.HasCv &= tuning.Alpha != 0 || tuning.FollowsRecording;
            bool startsAfresh = silence.IsEndedBy(row);
            totals.Add(row);
            checks.Add(row);
            midPosition?.Add(row);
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
        if (checks.IsOutOfOrder && byMatching is not null)
        {
            // With the stations swapped, a sound loop would be blamed.
            byMatching = byMatching with { Suspects = [] };
        }

        var ofCalibration = tuning.Alpha > 0 ? tuning.Calibration?.Warnings : tuning.Calibration?.Doubts;
        var suspects = byMatching?.Suspects.Select(suspect => suspect.ToString()) ?? [];
        string?[] warnings =
        [
            .. log.Defects.Messages, .. log.Defects.FailedLoops, .. checks.Warnings, .. ofCalibration ?? [],
            .. ReplayWarnings.Of(log, options, tuning, totals), checks.IsOutOfOrder ? null : midPosition?.Warning(),
            limits.Warning(totals), .. suspects, .. watch?.Doubts.Warnings ?? [],
        ];
        return new ReplayResult(
            totals, log.Defects, results, tuning.Alpha, tuning.Capacity, tuning.Calibration, tuning.FollowsRecording)
        {
            TunedBalance = tuning.TunedBalance,
            VigosBalance = tuning.VigosBalance,
            Layout = tuning.Layout,
            Matching = byMatching,
            FreshStarts = silence.Count,
            Timeline = timeline,
            Warnings = [.. warnings.OfType<string>()],
        };
    }
}
