using RampNode.Rsu.Timing;
using RampNode.Rsu.Tracking;
using static System.FormattableString;

namespace RampNode.Rsu.Judging;

/// <summary>
/// Names the likely cause of each sign that the counts cannot be right. A fault makes the feed unusable for as long as it lasts;
/// a doubt is only told, once.
/// </summary>
internal sealed class FeedJudge(RampCounter counter, Timeline timeline, MessageClock clock, Action<string> warn)
{
    private const int RemindMs = 3_600_000;
    private const double DriftShare = 0.25;
    private const double UnusableDriftShare = 0.6;

    private static readonly string TooManyIds =
        $"Over {RampCounter.MaxTracks} ids were near the ramp at once, so some were passed over. Check the feed for made-up ids.";

    private readonly BalanceCheck _balance = new(counter);
    private readonly Dictionary<string, long> _faultsToldMs = [];
    private readonly HashSet<string> _doubtsTold = [];

    public FeedSigns Signs { get; } = new(counter);

    /// <summary>Why the feed is unusable, or null.</summary>
    public string? Fault { get; private set; }

    /// <summary>The bridge has found the vehicles that were on the ramp when the feed began or came back.</summary>
    public void NoteWarmedUp() => _balance.Restart();

    public void Review(long nowMs)
    {
        _balance.Update(Signs.HasEnded);
        Fault = FindFault();
        if (Fault is not null)
        {
            TellFault(Fault, nowMs);
        }
        else if (!Signs.IsUndecided)
        {
            TellDoubts();
        }
    }

    private static string? Drift(double lostShare, double share) => lostShare switch
    {
        var lost when lost >= share =>
            "Many more vehicles are counted in than out. They may go out of radio range before the stop bar, or branch off, "
            + "or the end of the line may be drawn off the road.",
        var lost when lost <= -share =>
            "Many more vehicles are counted out than in. They may come into radio range only after the entrance loops, "
            + "or the start of the line may be drawn off the road.",
        _ => null,
    };

    /// <summary>Causes come before their symptoms.</summary>
    private string? FindFault() => Signs switch
    {
        { LacksAllTimes: true } =>
            "The messages have no time: neither a secMark nor a time stamp. Export them again with one of the two.",
        { LacksPositions: true } =>
            "The messages have no position: it is missing, marked unavailable or redacted. Check what the feed removes.",
        { IsTooLate: true } =>
            $"The messages arrive over {Lateness.LongestMs / 1000} s late, which is too late to help. "
            + "If it is a clock that is wrong, set it right, or give the true delay with --age.",
        { NoIdReturns: true } =>
            "Every message has a new id, so no vehicle can be followed. A privacy filter such as jpo-cvdp does this when it "
            + "redacts ids: take the feed from before the filter. In a table, check --id-column and --time-unit.",
        { SharesIds: true } =>
            "One id is in several places at once, so no vehicle can be followed. A privacy filter may have redacted all ids to "
            + "the same value. In a table, check --id-column and --time-unit, and that the times have their seconds.",
        { IsTooSparse: true } =>
            $"A vehicle's positions are over {FeedSigns.TooSparseSeconds} s apart, which is too far to tell who used the ramp. "
            + "Ask for a position at least every 5 s. If a table's times are not in seconds, give --time-unit.",
        { IsFarAway: true } =>
            "No vehicle has come near the ramp. "
            + "Check that the line is this ramp's, and that its points are [longitude, latitude].",
        { DrivesBackwards: true } =>
            "Vehicles drive the ramp only against the line's direction. It must run from the entrance loops to the stop bar.",
        { GoesUncounted: true } =>
            "Many messages come from on the ramp, but no vehicle is counted. Check the line's place, direction and width, "
            + "that no road runs above or below it, and that the messages are in order of time.",
        _ => Drift(_balance.LostShare, UnusableDriftShare),
    };

    private void TellFault(string fault, long nowMs)
    {
        if (!_faultsToldMs.TryGetValue(fault, out long toldMs) || nowMs - toldMs >= RemindMs)
        {
            _faultsToldMs[fault] = nowMs;
            warn($"{fault} No counts are sent while this lasts, so the node goes by its loops.");
        }
    }

    private void TellDoubts()
    {
        TellIf(Signs.LacksSomeTimes, "Some messages have no time: neither a secMark nor a time stamp. "
            + "In a live feed they are timed by their arrival, and in a recording they are left out.");
        TellIf(timeline.HasGuessed, "The messages tell only the second within the minute, and have gaps. Each gap was taken to "
            + "be under a minute, and the files to be in order. If that is not so, the times are wrong, and vehicles may be "
            + "missed or counted twice. Record the messages with their times, such as in a pcap file.");
        TellIf(clock.RunsBack || Signs.IsMostlyStale, "Many messages are repeats, or older than those before them, so "
            + "vehicles may be missed or counted twice. To have a recording sorted, name its file instead of piping it.");
        TellIf(Signs.IsSparse,
            "A vehicle's positions are more than 5 s apart, so some vehicles may be missed, and crossings are timed roughly.");
        TellIf(Signs.LeapsOverRamp, "Most vehicles pass the whole ramp between two positions. "
            + "They are counted, but never seen on it, and a road alongside can be mistaken for it.");
        TellIf(Signs.FewIdsReturn,
            "Over half of the messages have an id that is never heard again, and so are not counted. Check for redacted ids.");
        TellIf(counter.HasOverflowed, TooManyIds);
        TellIf(counter.Corridor.IsBesideJam, "Slow traffic runs in the very next lane at the entrance loops. "
            + "GPS cannot always tell the lanes apart, so some vehicles are missed and others counted in their place.");
        TellIf(counter.HasFoundParked, "A vehicle has stood on the ramp for minutes while others passed it. "
            + "Such a vehicle is taken to be parked, and is left out of the number on the ramp until it drives on.");
        TellIf(counter.Sensors.HidesSlowVehicles, "Slow vehicles seem to be filtered out of this feed, as the ODE does below "
            + "5 mph. A vehicle that falls silent as it slows is kept on the ramp until it is heard again.");
        TellIf(counter.Sensors.SpeedsAreWrong,
            "The speeds do not fit the positions, and are not used. For a table, give their unit with --speed-unit.");
        TellIf(counter.Sensors.HeadingsAreWrong,
            "The headings do not fit the positions, and are not used. They should be in degrees clockwise from north.");
        TellIf(Signs.DelayMs > Lateness.LongestMs, "The messages' times are far behind this computer's clock, so their delay "
            + "cannot be measured and is taken to be 0. That is right for a recording. "
            + "For a late feed, give the delay with --age.");
        if (Signs.DelayMs is > 0 and <= Lateness.LongestMs && _doubtsTold.Add(nameof(Lateness)))
        {
            warn(Invariant($"The messages arrive about {Signs.DelayMs / 1000.0:0} s late, and the node is told so. ")
                + "If the feed is prompt, set this computer's clock right, or give --age 0.");
        }

        if (Drift(_balance.LastingLostShare, DriftShare) is { } drift && _doubtsTold.Add(drift))
        {
            warn(drift);
        }
    }

    private void TellIf(bool isSo, string doubt)
    {
        if (isSo && _doubtsTold.Add(doubt))
        {
            warn(doubt);
        }
    }
}
