using System.Globalization;
using System.Text.Json;
using RampNode.Core.Configuration;
using RampNode.Core.Estimation;
using RampNode.Core.Messages;
using RampNode.Files;

namespace RampNode.Monitor.Recording;

/// <summary>A cycle log with all that is needed to repeat the node's fixed-gain steps exactly.</summary>
internal static class RecordFormat
{
    public const int Version = 2;

    /// <summary>The version comes last, so that a row which ends with it is whole.</summary>
    public const string Header = FirstColumns + "," + SecondColumns + ",bypass_lane,version";

    private const string HeaderWithoutBypass = FirstColumns + "," + SecondColumns + ",version";
    private const string HeaderOfVersion1 = FirstColumns + ",version";
    private const int LanesPerStation = 4;

    /// <summary>The largest filter state that <c>replay</c> resumes from.</summary>
    private const float MaxState = 1e9f;

    private const string FirstColumns =
        "time,run,seq,gap,in,out,cv_in,cv_out,cv_queue,entry_occupancy," +
        "node_queue,node_robust,node_tuned,node_matching,node_matching_sd,flags,loop_failed,cv_queue_start,cycle_s,checksum," +
        "alpha,capacity,robust_l1,robust_l2,tuned_l1,tuned_l2,balance,robust_all,robust_cv,tuned_all,tuned_cv";

    private const string SecondColumns =
        "site,received,mid,mid_occupancy,stop_bar_occupancy,failed_station,has_rsu,cv_age_s," +
        "in1,in2,in3,in4,mid1,mid2,mid3,mid4,out1,out2,out3,out4," +
        "wait,call_reason,least_rate,suspect,estimator,queue_high_on,queue_high_off,max_wait_s,lanes,length,mid_position";

    /// <summary>Whether a release of the monitor began a file with this line.</summary>
    public static bool IsHeader(string line) => line is Header or HeaderWithoutBypass or HeaderOfVersion1;

    /// <summary>One row, with its line feed.</summary>
    public static string Row(ReceivedCycle cycle)
    {
        var input = new CycleInput();
        cycle.Report.CopyInputsTo(input);
        using var text = new StringWriter();
        var row = new CsvWriter(text);
        WriteFirstColumns(row, cycle, input);
        WriteFurtherInputs(row, cycle, input);
        WriteOutput(row, cycle.Report, cycle.Status);
        var layout = cycle.Status?.Layout ?? new RampLayout();
        row.Number(If(layout.Lanes > 0, layout.Lanes)).Number(If(layout.LengthMetres > 0, layout.LengthMetres))
            .Number(If(layout.MidPosition > 0, layout.MidPosition)).Number(If(layout.BypassLane > 0, layout.BypassLane))
            .Number(Version)
            .EndRow();
        return text.ToString();
    }

    /// <summary>Null for any line but a whole row under this header.</summary>
    public static RecordedCycle? Identify(string line, string header) =>
        line.AsSpan().Count(',') == header.AsSpan().Count(',')
        && !line.EndsWith(',')
        && line.Split(',', 4) is [var time, var runText, var seqText, _]
        && long.TryParse(runText, CultureInfo.InvariantCulture, out long run)
        && long.TryParse(seqText, CultureInfo.InvariantCulture, out long seq)
            ? new RecordedCycle(run, seq, time)
            : null;

    /// <summary>How a station or a call's reason is spelt in a cell, such as stop_bar.</summary>
    public static string NameOf<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    private static void WriteFirstColumns(CsvWriter row, ReceivedCycle cycle, CycleInput input)
    {
        var (report, tuning) = (cycle.Report, cycle.Report.Tuning);
        row.Time(cycle.End.UtcDateTime).Number(report.Run).Number(report.Seq).Number(cycle.IsGap ? 1 : 0)
            .Number(report.In).Number(report.Out)
            .Number(If(input.HasCv, input.CvIn)).Number(If(input.HasCv, input.CvOut)).Number(If(input.HasCv, input.CvQueueAtEnd))
            .Number(If(input.HasEntryOccupancy, input.EntryOccupancy))
            .Number(report.Queue).Number(report.Robust).Number(report.Tuned).Number(report.Matching).Number(report.MatchingSd)
            .Number((int)report.Flags).Number(input.LoopFailed ? 1 : 0).Number(If(input.HasCvQueueAtStart, input.CvQueueAtStart))
            .Number(report.CycleMs / 1000.0).Text(report.Checksum)
            .Number(tuning.Alpha).Number(tuning.Capacity).Number(tuning.RobustL1).Number(tuning.RobustL2)
            .Number(tuning.TunedL1).Number(tuning.TunedL2).Number(tuning.Balance);
        foreach (var (all, cv) in new[] { (report.RobustAll, report.RobustCv), (report.TunedAll, report.TunedCv) })
        {
            bool isUsable = Math.Abs(all) <= MaxState && Math.Abs(cv) <= MaxState;
            row.Number(If(isUsable, all)).Number(If(isUsable, cv));
        }
    }

    private static void WriteFurtherInputs(CsvWriter row, ReceivedCycle cycle, CycleInput input)
    {
        row.Text(cycle.Site).Time(DateTimeOffset.FromUnixTimeMilliseconds(cycle.Received.ToUnixTimeMilliseconds()).UtcDateTime)
            .Number(If(input.HasMid, input.Mid)).Number(If(input.HasMidOccupancy, input.MidOccupancy))
            .Number(If(input.HasStopBarOccupancy, input.StopBarOccupancy))
            .Text(input.FailedStation == Station.None ? "" : NameOf(input.FailedStation))
            .Number(cycle.Report.HasRsu ? 1 : 0).Number(If(input.HasCv, input.CvAgeMs / 1000.0));
        foreach (float[] counts in new[] { input.EntryLanes, input.HasMid ? input.MidLanes : [], input.StopBarLanes })
        {
            for (int lane = 0; lane < LanesPerStation; lane++)
            {
                row.Number(lane < counts.Length ? counts[lane] : (float?)null);
            }
        }
    }

    private static void WriteOutput(CsvWriter row, QueueMessage report, StatusMessage? status) => row
        .Number(If(report.Wait != QueueMessage.Unknown, report.Wait)).Text(NameOf(QueuePoint.CallOf(report)))
        .Number(If(report.LeastRate != QueueMessage.Unknown, report.LeastRate)).Text(report.SuspectName)
        .Text(Tuning.NameOf(report.Tuning.Estimator)).Number(report.Tuning.QueueHighOn).Number(report.Tuning.QueueHighOff)
        .Number(ReceivedCycle.WaitLimitOf(status));

    private static T? If<T>(bool isKnown, T value)
        where T : struct => isKnown ? value : null;
}
