using RampNode.Files;
using RampNode.Monitor.Health;

namespace RampNode.Monitor.Recording;

/// <summary>The cycles of one ramp that were recorded in a span of time, for the page's plots.</summary>
/// <param name="Settings">As of the last of them.</param>
/// <param name="Warnings">What could not be read.</param>
internal sealed record RecordedDay(
    string Site, IReadOnlyList<QueuePoint> History, RecordedSettings? Settings, IReadOnlyList<string> Warnings)
{
    private const int CsvVersion = 1;

    /// <summary>What the plots show, a row for each cycle. A new column goes after <c>version</c>.</summary>
    public string ToCsv()
    {
        using var text = new StringWriter();
        var csv = new CsvWriter(text);
        csv.Row(
            "time", "site", "cycle_s", "gap", "queue", "wait", "trusted", "doubt", "call_reason", "in", "mid", "out",
            "entry_occupancy", "mid_occupancy", "stop_bar_occupancy", "robust", "tuned", "matching", "matching_sd", "version");
        foreach (var point in History)
        {
            csv.Time(DateTime.UnixEpoch.AddMilliseconds(point.TimeMs)).Text(Site).Number(point.CycleMs / 1000.0)
                .Number(point.Gap ? 1 : 0).Number(point.Queue).Number(point.WaitSeconds)
                .Number(point.Trust == Trust.Untrusted ? 0 : 1).Text(point.Doubt ?? "")
                .Text(point.Call is { } call ? RecordFormat.NameOf(call) : "")
                .Number(point.In).Number(point.Mid).Number(point.Out)
                .Number(point.EntryOccupancy).Number(point.MidOccupancy).Number(point.StopBarOccupancy)
                .Number(point.Robust).Number(point.Tuned).Number(point.Matching).Number(point.MatchingSd).Number(CsvVersion)
                .EndRow();
        }

        return text.ToString();
    }
}

/// <summary>A record of version 1 has the capacity alone.</summary>
internal sealed record RecordedSettings(
    string? Estimator, int? Capacity, int? QueueHighOn, int? QueueHighOff, int? WaitLimitSeconds);
