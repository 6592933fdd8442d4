using RampNode.Core.Estimation;
using RampNode.Files.Tables;

namespace RampNode.Traffic.Logs.Cycles;

/// <summary>The columns of a cycle log: its own, or with those that the user names in place of in, mid and out.</summary>
internal sealed class CycleColumns
{
    /// <summary>What replay writes. The monitor's records are of version 2, which only adds columns.</summary>
    public const int FormatVersion = 1;
    public const int NewestVersion = 2;

    public static readonly TableColumn Time = TimeCell.ColumnNamed(
        "time", "timestamp", "date time", "end time", "cycle end", "interval end", "time end", "end", "start time",
        "interval start", "bin start", "bin start time", "time start", "begin time", "start", "begin");

    public static readonly TableColumn In = new("in", "vehicles in");
    public static readonly TableColumn Mid = new("mid");
    public static readonly TableColumn Out = new("out", "vehicles out");
    public static readonly TableColumn[] Cv = [new("cv_in"), new("cv_out"), new("cv_queue")];
    public static readonly TableColumn CvAge = new("cv_age");
    public static readonly TableColumn Occupancy = new("entry_occupancy", "occupancy");
    public static readonly TableColumn MidOccupancy = new("mid_occupancy");
    public static readonly TableColumn StopBarOccupancy = new("stop_bar_occupancy");
    public static readonly TableColumn TrueQueue = new("true_queue");
    public static readonly TableColumn TrueWait = new("true_wait");
    public static readonly TableColumn Site = new("site", "ramp");

    public static readonly TableColumn Version = new("version");
    public static readonly TableColumn Received = new("received");
    public static readonly TableColumn CycleSeconds = new("cycle_s");
    public static readonly TableColumn CvQueueAtStart = new("cv_queue_start");
    public static readonly TableColumn LoopFailed = new("loop_failed");
    public static readonly TableColumn FailedStation = new("failed_station");
    public static readonly TableColumn Gap = new("gap");
    public static readonly TableColumn Run = new("run");
    public static readonly TableColumn Sequence = new("seq");
    public static readonly TableColumn HasRsu = new("has_rsu");
    public static readonly TableColumn Lanes = new("lanes");
    public static readonly TableColumn Length = new("length", "length_m");
    public static readonly TableColumn MidPosition = new("mid_position");
    public static readonly TableColumn BypassLane = new("bypass_lane");
    public static readonly TableColumn Estimator = new("estimator");
    public static readonly TableColumn[] RobustState = [new("robust_all"), new("robust_cv")];
    public static readonly TableColumn[] TunedState = [new("tuned_all"), new("tuned_cv")];
    public static readonly TableColumn[] Tuning =
        [new("alpha"), new("capacity"), new("robust_l1"), new("robust_l2"), new("tuned_l1"), new("tuned_l2"), new("balance")];

    private readonly TableColumn[] _entry;
    private readonly TableColumn[] _mid;
    private readonly TableColumn[] _stopBar;

    public CycleColumns(LogOptions options)
    {
        TableColumn[] Named(Station station) => [.. options.NamesAt(station).Select(name => new TableColumn(name))];
        (_entry, _mid, _stopBar) = (Named(Station.Entry), Named(Station.Mid), Named(Station.StopBar));
        TableColumn[] NamedOr(Station station) => NamedAt(station) is [_, ..] named ? named : [TotalAt(station)];
        Layout = new TableLayout(
            "a cycle log",
            [Time, .. NamedOr(Station.Entry), .. _mid, .. NamedOr(Station.StopBar)],
            [
                TimeCell.DateColumn, Mid, .. Cv, CvAge, Occupancy, MidOccupancy, StopBarOccupancy, TrueQueue, TrueWait, Site,
                Version, Received, CycleSeconds, CvQueueAtStart, LoopFailed, FailedStation, Gap, Run, Sequence, HasRsu, Lanes,
                Length, MidPosition, BypassLane, Estimator, .. RobustState, .. TunedState, .. Tuning,
            ]);
    }

    public static CycleColumns Plain { get; } = new(new LogOptions());

    public TableLayout Layout { get; }

    public bool HasNames => _entry.Length + _mid.Length + _stopBar.Length > 0;

    public static TableColumn TotalAt(Station station) => station switch { Station.Entry => In, Station.Mid => Mid, _ => Out };

    public static TableColumn OccupancyAt(Station station) =>
        station switch { Station.Entry => Occupancy, Station.Mid => MidOccupancy, _ => StopBarOccupancy };

    /// <summary>A column for each lane; none if the station's own column is to be read.</summary>
    public TableColumn[] NamedAt(Station station) =>
        station switch { Station.Entry => _entry, Station.Mid => _mid, _ => _stopBar };
}
