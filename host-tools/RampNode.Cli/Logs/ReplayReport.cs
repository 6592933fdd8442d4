using RampNode.Cli.Shell;
using RampNode.Core.Estimation;
using RampNode.Traffic.Logs;
using RampNode.Traffic.Logs.Events;
using RampNode.Traffic.Replay;
using static System.FormattableString;

namespace RampNode.Cli.Logs;

/// <summary>A replay's result, for a person or as JSON.</summary>
/// <param name="written">The files that were written.</param>
internal sealed class ReplayReport(RampLog log, ReplayResult result, IReadOnlyList<string> written)
{
    private readonly LogTotals _totals = result.Totals;

    public string Summary =>
        Invariant($"{_totals.Cycles:N0} cycles of {log.CycleSeconds} s")
        + (log is EventLog eventLog ? Invariant($", from {eventLog.Events:N0} events") : "")
        + Invariant($": {_totals.VehiclesIn:N0} vehicles in, {_totals.VehiclesOut:N0} out")
        + (_totals.VehiclesAtMid is { } mid ? Invariant($", and {mid:N0} at the mid-ramp loops.") : ".");

    /// <summary>The capacity was not given, and follows from the lanes and the length.</summary>
    public bool CapacityIsWorkedOut { get; init; }

    /// <summary>The ramp as the estimators were given it. Null if nothing of it is known.</summary>
    public string? Geometry
    {
        get
        {
            var ramp = result.Layout;
            string?[] parts =
            [
                result.Capacity is { } capacity
                    ? Invariant($"a capacity of {capacity:0.#} vehicles{(CapacityIsWorkedOut ? " (from its size)" : "")}")
                    : null,
                ramp.Lanes > 0 ? Invariant($"{ramp.Lanes} {(ramp.Lanes == 1 ? "lane" : "lanes")}") : null,
                ramp.LengthMetres > 0
                    ? Invariant($"a length of {ramp.LengthMetres} m ({ramp.LengthMetres / Lengths.MetresPerFoot:0} ft)")
                    : null,
                _totals.VehiclesAtMid is null ? null
                    : ramp.MidPosition > 0 ? Invariant($"mid-ramp loops at {ramp.MidPosition:0.##} of the way from the entrance")
                    : "mid-ramp loops taken to be halfway",
                ramp.BypassLane > 0 ? "a bypass lane" : null,
            ];
            return parts.Any(part => part is not null) ? $"Ramp: {string.Join(", ", parts.OfType<string>())}." : null;
        }
    }

    /// <summary>Null where <c>matching</c> did not run.</summary>
    public string? Wait => result.Matching is not { } found ? null
        : Invariant($"The wait, by matching, was {found.MeanWait:0} s on average and {found.MaxWait:0} s at its longest.")
            + (found.WaitRmse is { } rmse ? Invariant($" Its RMSE against the true wait is {rmse:0.0} s.") : "");

    public object ToJson()
    {
        var headline = result.Estimators[0];
        var suspects = result.Matching?.Suspects.Select(
            one => new { Station = NameOf(one.Station), one.Lane, one.Name, one.CountsPerVehicle, one.Cycles });
        return new
        {
            _totals.Cycles,
            log.CycleSeconds,
            Estimator = headline.Name,
            headline.Rmse,
            headline.RelativeError,
            headline.MeanQueue,
            headline.MaxQueue,
            result.Matching?.MeanWait,
            result.Matching?.MaxWait,
            result.Matching?.WaitRmse,
            result.Matching?.BandCoverage,
            Suspect = suspects?.FirstOrDefault(),
            Suspects = suspects,
            result.Alpha,
            result.Capacity,
            Lanes = Known(result.Layout.Lanes),
            LengthMetres = Known(result.Layout.LengthMetres),
            MidPosition = Known(Math.Round(result.Layout.MidPosition, 4)),
            (log as EventLog)?.Events,
            In = _totals.VehiclesIn,
            Mid = _totals.VehiclesAtMid,
            Out = _totals.VehiclesOut,
            _totals.CyclesWithCv,
            _totals.CyclesWithTruth,
            _totals.CyclesWithFailedLoop,
            result.Defects.Gaps,
            result.Defects.MissingCycles,
            result.Defects.RepeatedRows,
            result.Defects.ClockChanges,
            result.FreshStarts,
            result.Estimators,
            Calibration = result.Calibration is { } measured
                ? new { measured.Alpha, measured.Balance, measured.TypicalQueue }
                : null,
            Notes = Notes(),
            result.Warnings,
        };
    }

    public void Print(TextWriter writer)
    {
        writer.WriteLine(Summary);
        foreach (string note in Notes().Prepend(Geometry).OfType<string>())
        {
            writer.WriteLine(note);
        }

        bool isScored = _totals.CyclesWithTruth > 0;
        writer.WriteLine();
        writer.WriteLine($"estimator  mean queue  max queue{(isScored ? "     RMSE  relative error" : "")}");
        foreach (var row in result.Estimators)
        {
            string errors = isScored ? Invariant($" {row.Rmse,8:0.000} {row.RelativeError,15:0.0000}") : "";
            writer.WriteLine(Invariant($"{row.Name,-10} {row.MeanQueue,10:0.0} {row.MaxQueue,10:0.0}{errors}").TrimEnd());
        }

        string? wrote = written.Count > 0 ? $"Wrote {string.Join(" and ", written)}" : null;
        foreach (string paragraph in new[] { Wait, wrote }.OfType<string>())
        {
            writer.WriteLine();
            writer.WriteLine(paragraph);
        }
    }

    public IEnumerable<string> Notes()
    {
        foreach (string note in log.Notes)
        {
            yield return note;
        }

        if (log is EventLog { Options: var read })
        {
            yield return read.MinPulseMs + read.MergeGapMs == 0
                ? "Pulse filtering is off: every on-event is a vehicle."
                : Invariant($"Pulse filtering is on: a minimum pulse of {read.MinPulseMs} ms, ")
                    + Invariant($"and gaps under {read.MergeGapMs} ms merged.");
        }

        if (_totals.CyclesWithCv < _totals.Cycles)
        {
            yield return _totals.CyclesWithCv > 0
                ? Invariant($"The roadside unit was silent in {_totals.Cycles - _totals.CyclesWithCv:N0} of the cycles.")
                : (result.Alpha == 0 ? "With an alpha of 0 no CV data is used" : "The log has no CV data")
                    + ", so the queue comes from the loops alone"
                    + (result.Estimators is [{ Name: Estimators.Robust or Estimators.Counting or Estimators.Ratio }]
                        ? " and keeps their counting errors. '--estimator matching' corrects for those."
                        : ".");
        }

        if (_totals.CyclesWithFailedLoop > 0)
        {
            yield return Invariant(
                $"A loop had failed in {_totals.CyclesWithFailedLoop:N0} of the cycles, so their counts were not used.");
        }

        if (result.Defects.Summary is { } defects)
        {
            yield return defects;
        }

        if (result.FreshStarts > 0)
        {
            yield return Invariant(
                $"The estimators started afresh after each gap of {LogReplay.LongGap.TotalMinutes} minutes or more ")
                + Invariant($"({result.FreshStarts:N0} in all).");
        }

        if (result.FollowsRecording)
        {
            yield return "The gains and starting states are those that the node recorded.";
        }

        if (result.Calibration is not null)
        {
            yield return Invariant(
                $"tuned was calibrated on this log itself, and ran with a loop balance of {result.TunedBalance:0.000}")
                + (_totals.CyclesWithCv > 0 ? Invariant($" and an alpha of {result.Alpha:0.###}.") : ".");
        }

        if (result.VigosBalance is { } balance)
        {
            yield return Invariant($"vigos was given the loop balance of this whole log, {balance:0.000}")
                + (_totals.HasMidOccupancy ? "." : ", and only counted, since the log has no mid-ramp occupancy.");
        }

        if (_totals.CyclesWithTruth > 0 && _totals.CyclesWithTruth < _totals.Cycles)
        {
            yield return Invariant($"The errors are over the {_totals.CyclesWithTruth:N0} cycles that have a true queue.");
        }
    }

    private static double? Known(double value) => value > 0 ? value : null;

    private static string NameOf(Station station) =>
        station switch { Station.Entry => "entry", Station.Mid => "mid", _ => "stopBar" };
}
