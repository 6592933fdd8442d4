using RampNode.Core.Estimation;
using RampNode.Files;
using RampNode.Files.Tables;
using RampNode.Traffic.Logs;
using RampNode.Traffic.Logs.Cycles;

namespace RampNode.Traffic.Replay;

/// <summary>
/// Writes a replay cycle by cycle: the estimates and the inputs, so that the file is itself a cycle log. Users pick columns by
/// number too, so a new one goes at the end.
/// </summary>
internal sealed class ReplayCsv
{
    private const string Band = "matching_sd";

    private readonly CsvWriter _csv;
    private readonly EstimatorRun _headline;
    private readonly EstimatorRun[] _first;
    private readonly EstimatorRun[] _last;
    private readonly MatchingEstimator? _matching;
    private readonly ReplayTuning _tuning;
    private readonly bool _hasBand;
    private readonly bool _endsWithBand;

    public ReplayCsv(TextWriter writer, EstimatorRun[] runs, MatchingEstimator? matching, ReplayTuning tuning)
    {
        (_csv, _headline, _matching, _tuning) = (new CsvWriter(writer), runs[0], matching, tuning);
        bool choseMatching = runs.Any(run => run.Matching is not null);
        (_hasBand, _endsWithBand) = (choseMatching && !tuning.KeepsRobustsColumns, choseMatching && tuning.KeepsRobustsColumns);
        var compared = runs.Where(_ => runs.Length > 1).ToLookup(run => Estimators.Names.Contains(run.Name));
        (_first, _last) = ([.. compared[true]], [.. compared[false]]);
        TableColumn[] inputs =
        [
            CycleColumns.TrueQueue, CycleColumns.In, CycleColumns.Out, .. CycleColumns.Cv, CycleColumns.Occupancy,
            CycleColumns.LoopFailed, CycleColumns.Gap, CycleColumns.Version, CycleColumns.TrueWait, CycleColumns.Mid,
            CycleColumns.MidOccupancy, CycleColumns.StopBarOccupancy, CycleColumns.CvAge,
        ];
        _csv.Row(
        [
            CycleColumns.Time.Name,
            "queue",
            .. _first.Select(run => run.Name),
            .. _hasBand ? [Band] : Array.Empty<string>(),
            .. inputs.Select(column => column.Name),
            .. _matching is null ? Array.Empty<string>() : ["wait"],
            .. _last.Select(run => run.Name),
            .. _endsWithBand ? [Band] : Array.Empty<string>(),
            "capacity", "length", "trusted", CycleColumns.FailedStation.Name,
        ]);
    }

    public void Write(CycleRow row)
    {
        _csv.Time(row.Time).Number(_headline.Queue);
        WriteQueues(_first);
        if (_hasBand)
        {
            _csv.Number(_matching?.StandardDeviation);
        }

        var input = row.Input;
        _csv.Number(row.TrueQueue).Number(input.In).Number(input.Out);
        _ = input.HasCv ? _csv.Number(input.CvIn).Number(input.CvOut).Number(input.CvQueueAtEnd) : _csv.Empty().Empty().Empty();
        WriteIf(input.HasEntryOccupancy, input.EntryOccupancy);
        _csv.Number(input.LoopFailed ? 1 : 0).Number(row.AfterGap ? 1 : 0).Number(CycleColumns.FormatVersion);
        _csv.Number(row.TrueWait);
        WriteIf(input.HasMid, input.Mid);
        WriteIf(input.HasMidOccupancy, input.MidOccupancy);
        WriteIf(input.HasStopBarOccupancy, input.StopBarOccupancy);
        WriteIf(input.CvAgeMs > 0, input.CvAgeMs / 1000f);
        if (_matching is not null)
        {
            _csv.Number(_matching.Wait);
        }

        WriteQueues(_last);
        if (_endsWithBand)
        {
            _csv.Number(_matching?.StandardDeviation);
        }

        WriteForReports(row);
        _csv.EndRow();
    }

    /// <summary>What <c>rampnode report</c> needs to judge the estimates by.</summary>
    private void WriteForReports(CycleRow row)
    {
        var input = row.Input;
        float? recorded = _tuning.FollowsRecording && row.Node?.Tuning is { } stated ? _tuning.Over(stated).Capacity : null;
        _csv.Number(recorded ?? (float?)_tuning.Capacity);
        WriteIf(_tuning.Layout.LengthMetres > 0, _tuning.Layout.LengthMetres);
        _csv.Number(!input.LoopFailed && _matching?.IsTrusted != false ? 1 : 0);
        if (input.LoopFailed && input.FailedStation != Station.None)
        {
            _csv.Text(input.FailedStation == Station.Entry ? "entry" : "stop_bar");
        }
        else
        {
            _csv.Empty();
        }
    }

    private void WriteQueues(EstimatorRun[] runs)
    {
        foreach (var run in runs)
        {
            _csv.Number(run.Queue);
        }
    }

    private void WriteIf(bool isKnown, float value) => _ = isKnown ? _csv.Number(value) : _csv.Empty();
}
