using System.Text.Json;
using RampNode.Core.Configuration;
using RampNode.Core.Estimation;
using RampNode.Core.Messages;
using RampNode.Monitor.Health;
using RampNode.Monitor.Recording;

namespace RampNode.Monitor;

/// <summary>Follows one node's messages, and records its cycles if it has a log.</summary>
internal sealed class Ramp
{
    /// <summary>Eight hours of 30 s cycles.</summary>
    private const int HistoryCycles = 960;
    private const int RecentCycles = 60;
    private const int SilentCycles = 3;
    private const int StartingCycles = 4;

    /// <summary>A living node sends its status every minute, or up to 15 s later.</summary>
    private static readonly TimeSpan StatusDue = TimeSpan.FromSeconds(90);

    private readonly string _site;
    private readonly SiteLog? _log;
    private readonly CycleClock _clock;
    private readonly SeenCycles _seen = new();
    private readonly CallClock _call = new();
    private readonly List<QueuePoint> _history = [];
    private QueueMessage? _report;
    private StatusMessage? _status;
    private bool _isOffline;
    private bool _isStatusNewer;
    private DateTimeOffset _reportAt;
    private DateTimeOffset? _heardAt;
    private DateTimeOffset? _firstHeardAt;
    private ByStation _vehicles;
    private long _cycles;
    private long _repeats;
    private long _gaps;
    private long _missing;

    public Ramp(string site, SiteLog? log)
    {
        var recorded = log?.Resume() ?? [];
        recorded.ForEach(cycle => _seen.Add(cycle.Run, cycle.Seq));
        (_site, _log, _clock) = (site, log, new CycleClock(recorded is [.., var last] ? last : null));
    }

    public QueuePoint[] History() => [.. _history];

    public void Receive(StatusMessage status, bool isRetained, DateTimeOffset now)
    {
        _isOffline = !status.Online;
        if (!status.Online)
        {
            return;
        }

        (_status, _isStatusNewer) = (status, true);
        _firstHeardAt ??= now;

        // A retained status is no sign of life: a broker that lost power with its node never publishes the last will.
        if (!isRetained)
        {
            _heardAt = now;
            _clock.NoteStatus(status, now);
        }
    }

    /// <summary>If the row cannot be recorded this throws, and the cycle counts as not yet seen.</summary>
    public void Receive(QueueMessage report, DateTimeOffset now, Truth? truth)
    {
        if (_seen.Contains(report.Run, report.Seq))
        {
            _repeats++;
            return;
        }

        var arrival = _seen.Judge(report.Run, report.Seq);
        var end = _clock.EndOf(report, now);
        _log?.Append(
            RecordFormat.Row(new ReceivedCycle(_site, report, StatusFor(report), end, now, arrival.IsGap)),
            DateOnly.FromDateTime(now.UtcDateTime));
        _seen.Add(report.Run, report.Seq);

        (_report, _isStatusNewer, _reportAt, _heardAt) = (report, false, now, now);
        _cycles++;
        _gaps += arrival.IsGap ? 1 : 0;
        _missing += arrival.Missing;
        Remember(QueuePoint.Of(report, end, arrival.IsGap) with { TrueQueue = truth?.Queue, TrueWait = truth?.Wait });
    }

    public RampView View(int position, DateTimeOffset now)
    {
        var view = new RampView(_site, StateAt(now))
        {
            Position = position,
            AreReportsOverdue = IsOverdue(_report is null ? _firstHeardAt : _reportAt, now),
            HasRsu = _isStatusNewer ? _status?.HasRsu : _report?.HasRsu,
            Detectors = Detectors(),
            Checksum = _isStatusNewer ? _status?.Checksum : _report?.Checksum,
            DroppedCycles = _isStatusNewer ? _status?.Dropped : _report?.Dropped,
            Vehicles = _vehicles,
            Cycles = _cycles,
            Repeats = _repeats,
            Gaps = _gaps,
            MissingCycles = _missing,
            RecordedSince = _log?.FirstDay,
        };
        view = _report is null ? view : WithReport(view, _report, now);
        view = _status is null ? view : WithStatus(view, _status);
        view = _status is null || (!_isStatusNewer && _status.Run != _report!.Run) ? view : WithFindings(view, _status);
        return view with { Problems = Diagnosis.Of(view) };
    }

    private static string NameOf(Quality flag) => JsonNamingPolicy.CamelCase.ConvertName(flag.ToString());

    private static long? Known(long value) => value < 0 ? null : value;

    private static string? Known(string text) => text.Length == 0 ? null : text;

    private static RampView WithStatus(RampView view, StatusMessage status) => view with
    {
        WaitLimitSeconds = ReceivedCycle.WaitLimitOf(status),
        OutputEstimator = status.Output.HasEstimator ? Tuning.NameOf(status.Output.Estimator) : view.Estimator,
        SuspectCountsPerVehicle =
            status.SuspectName == view.Suspect && status.SuspectCountsPerVehicle > 0 ? status.SuspectCountsPerVehicle : null,
        RsuAgeSeconds = status.HasRsu ? Known(status.RsuAgeSeconds) : null,
        Firmware = status.Firmware,
        UptimeSeconds = status.UptimeSeconds,
        LearntSeconds = Known(status.LearntSeconds),
        Learnt = LearntView.Of(status.Learnt),
        BypassLane = status.Layout.BypassLane == 0 ? null : status.Layout.BypassLane,
        FreeMemoryBytes = status.FreeMemoryBytes,
        NativeFreeBytes = Known(status.NativeFreeBytes),
        NativeLargestBlockBytes = Known(status.NativeLargestBlockBytes),
        LongestPassMs = Known(status.LongestPassMs),
        LastRefusal = Known(status.LastRefusal),
        RestartReason = Known(status.RestartReason),
    };

    /// <summary>What holds only for the boot that sent the status.</summary>
    private static RampView WithFindings(RampView view, StatusMessage status) => view with
    {
        Doubts = [.. Enum.GetValues<Doubts>().Where(doubt => (status.Doubts & doubt) != 0)],
        HasUnknownDoubt = Enum.GetValues<Doubts>().Aggregate(status.Doubts, (left, doubt) => left & ~doubt) != 0,
        Resets = Known(status.Resets),
        Swapped = status.SwappedFirst == Station.None || status.SwappedSecond == Station.None
            ? null
            : [Lanes.NameAt(status.SwappedFirst, 0), Lanes.NameAt(status.SwappedSecond, 0)],
    };

    private RampView WithReport(RampView view, QueueMessage report, DateTimeOffset now)
    {
        var share = RecentTraffic.CvShare(_history);
        return view with
        {
            Last = _history[^1],
            Estimator = Tuning.NameOf(report.Tuning.Estimator),
            Capacity = report.Tuning.Capacity,
            QueueHigh = report.QueueHigh,
            CallSeconds = _call.Seconds,
            QueueHighOn = report.Tuning.QueueHighOn,
            QueueHighOff = report.Tuning.QueueHighOff,
            LeastRate = (int?)Known(report.LeastRate),
            Volume = RecentTraffic.Volume(_history),
            Occupancy = RecentTraffic.Occupancy(_history),
            CvShare = report.HasRsu ? share?.Share : null,
            CvShareVehicles = share?.Vehicles ?? 0,
            ConfiguredCvShare = Math.Round(report.Alpha, 4),
            CycleAgeSeconds = (long)Math.Max(0, (now - _reportAt).TotalSeconds),
            Flags = [.. Enum.GetValues<Quality>().Where(flag => (report.Faults & flag) != 0).Select(NameOf)],
            Suspect = Known(report.SuspectName),
            IsJustStarted = report.Seq <= StartingCycles,
            HasWildClock = report.UnixTimeMs != QueueMessage.Unknown && !CycleClock.IsPlausible(report.UnixTimeMs),
            Recent = [.. _history.TakeLast(RecentCycles).Select(point => point.Queue)],
        };
    }

    private void Remember(QueuePoint point)
    {
        static double? Add(double? total, int? count) => count is null ? total : (total ?? 0) + count;
        _vehicles = new(Add(_vehicles.Entry, point.In), Add(_vehicles.Mid, point.Mid), Add(_vehicles.StopBar, point.Out));
        if (_history.Count == HistoryCycles)
        {
            _history.RemoveAt(0);
        }

        _history.Add(point);
        _call.Add(point);
    }

    /// <summary>The last status, unless it describes another boot with another config.</summary>
    private StatusMessage? StatusFor(QueueMessage report) =>
        _status?.Run == report.Run || _status?.Checksum == report.Checksum ? _status : null;

    private bool IsOverdue(DateTimeOffset? since, DateTimeOffset now) =>
        (now - since)?.TotalMilliseconds > SilentCycles * (_report?.CycleMs ?? NodeConfig.MaxCycleMs);

    private NodeState StateAt(DateTimeOffset now) =>
        _isOffline ? NodeState.Offline
        : (_heardAt ?? _firstHeardAt) is null ? NodeState.Unheard
        : (_heardAt is null ? now - _firstHeardAt > StatusDue : IsOverdue(_heardAt, now)) ? NodeState.Silent
        : NodeState.Online;

    private Dictionary<string, string> Detectors() => _isStatusNewer
        ? Enumerable.Range(0, _status!.LaneCount).ToDictionary(_status.NameOf, lane => LaneReport.NameOf(_status.HealthAt(lane)))
        : Enumerable.Range(0, _report?.LaneCount ?? 0)
            .ToDictionary(lane => _report!.NameOf(lane), lane => LaneReport.NameOf(_report!.LaneAt(lane).Health));
}
