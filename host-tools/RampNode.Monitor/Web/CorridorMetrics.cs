using System.Text.Json;
using Prometheus;
using RampNode.Core.Output;
using RampNode.Monitor.Health;

namespace RampNode.Monitor.Web;

/// <summary>A view of the corridor in Prometheus's text format.</summary>
internal sealed class CorridorMetrics
{
    private readonly CollectorRegistry _registry = Metrics.NewCustomRegistry();
    private readonly MetricFactory _factory;
    private readonly CorridorView _view;

    private CorridorMetrics(CorridorView view)
    {
        _factory = Metrics.WithCustomRegistry(_registry);
        _view = view;
    }

    /// <summary>Each scrape has its own registry, so that what is no longer known leaves no stale series.</summary>
    public static Task WriteAsync(CorridorView view, Stream output, CancellationToken cancellation)
    {
        var metrics = new CorridorMetrics(view);
        metrics.AddEstimates();
        metrics.AddOutput();
        metrics.AddTraffic();
        metrics.AddTrust();
        metrics.AddHealth();
        metrics.AddCounts();
        return metrics._registry.CollectAndExportAsTextAsync(output, cancellation);
    }

    private static double Bit(bool value) => value ? 1 : 0;

    private static string NameOf<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    /// <summary>A ramp that no longer reports keeps its last figures, which must not be taken for the present ones.</summary>
    private static Func<RampView, double?> WhileCurrent(Func<RampView, double?> read) =>
        ramp => ramp.Trust == Trust.NoData ? null : read(ramp);

    private static IEnumerable<(string, double?)> Stations(ByStation figures) =>
        [("entry", figures.Entry), ("mid", figures.Mid), ("stopBar", figures.StopBar)];

    private void AddEstimates()
    {
        var estimates = _factory.CreateGauge("rampnode_estimate_vehicles", "Each estimator's queue.", "site", "estimator");
        var queue = _factory.CreateGauge("rampnode_queue_vehicles", "The headline queue, while the node is online.", "site");
        var deviation = _factory.CreateGauge("rampnode_matching_sd_vehicles", "The standard deviation of matching.", "site");
        foreach (var ramp in _view.Ramps)
        {
            if (ramp is { Trust: not Trust.NoData, Last: { } last })
            {
                queue.WithLabels(ramp.Site).Set(Math.Round(last.Queue, 2));
                estimates.WithLabels(ramp.Site, "robust").Set(Math.Round(last.Robust, 2));
                estimates.WithLabels(ramp.Site, "tuned").Set(Math.Round(last.Tuned, 2));
                estimates.WithLabels(ramp.Site, "matching").Set(Math.Round(last.Matching, 2));
                deviation.WithLabels(ramp.Site).Set(Math.Round(last.MatchingSd, 2));
            }
        }

        Gauge("capacity_vehicles", "The vehicles that the ramp holds.", ramp => ramp.Capacity);
        Gauge("wait_seconds", "Since the vehicle that has waited longest entered.", WhileCurrent(ramp => ramp.WaitSeconds));
    }

    private void AddOutput()
    {
        Gauge("queue_high", "Whether the output is calling.", ramp => ramp.QueueHigh is { } level ? Bit(level) : null);
        Gauge("queue_limit_vehicles", "The queue at which the output calls.", ramp => ramp.QueueHighOn);
        Gauge("wait_limit_seconds", "The wait at which the output calls.", ramp => ramp.WaitLimitSeconds);
        Gauge(
            "least_rate_vehicles_per_hour",
            "The least metering rate that would hold both limits.",
            WhileCurrent(ramp => ramp.LeastRate));
        Gauge("call_seconds", "How long the call for a long queue or wait has lasted.", WhileCurrent(ramp => ramp.CallSeconds));
        CallReason[] reasons = [CallReason.Queue, CallReason.Wait, CallReason.Fallback];
        Gauges("call", "Whether the output is calling for this reason.", "reason", ramp =>
            ramp.Trust == Trust.NoData ? [] : reasons.Select(reason => (NameOf(reason), (double?)Bit(ramp.Call == reason))));
    }

    private void AddTraffic()
    {
        Gauges("volume_vehicles_per_hour", "The volume over the last five minutes.", "station", ramp =>
            ramp.Trust == Trust.NoData ? [] : Stations(ramp.Volume));
        Gauges("occupancy_ratio", "The occupancy over the last five minutes.", "station", ramp =>
            ramp.Trust == Trust.NoData ? [] : Stations(ramp.Occupancy));
        Gauge("cv_share_ratio", "The connected share of the last hour's vehicles.", WhileCurrent(ramp => ramp.CvShare));
        Gauge("configured_cv_share_ratio", "The connected share that the node is set for.", ramp => ramp.ConfiguredCvShare);
        var vehicles = _factory.CreateCounter("rampnode_vehicles_total", "Vehicles counted by sound loops.", "site", "station");
        foreach (var ramp in _view.Ramps)
        {
            foreach (var (station, count) in Stations(ramp.Vehicles).Where(station => station.Item2 is not null))
            {
                vehicles.WithLabels(ramp.Site, station).IncTo(count!.Value);
            }
        }
    }

    private void AddTrust()
    {
        Gauge("trusted", "Whether there is a current estimate that the node trusts.", ramp =>
            Bit(ramp.Trust is Trust.Trusted or Trust.Doubtful));
        Gauge("has_rsu", "Whether the site is meant to get CV counts.", ramp => ramp.HasRsu is { } has ? Bit(has) : null);
        Gauges("problem", "Something that is wrong at the ramp.", "kind", ramp =>
            ramp.Problems.Select(problem => (NameOf(problem.Kind), (double?)1)));
        Gauges("suspect", "A loop that looks healthy but seems to miscount.", "loop", ramp =>
            ramp is { Trust: not Trust.NoData, Suspect: { } loop } ? [(loop, 1)] : []);
        Gauges("doubt", "An input that matching has come to doubt.", "input", ramp =>
            ramp.Trust == Trust.NoData ? [] : ramp.Doubts.Select(doubt => (NameOf(doubt), (double?)1)));
        Gauge("estimator_resets", "How often matching has begun afresh since the node's boot.", ramp => ramp.Resets);
    }

    private void AddHealth()
    {
        _factory.CreateGauge("rampnode_monitor_connected", "Whether the monitor has its broker.").Set(Bit(_view.Connected));
        Gauge("online", "Whether the node is reporting.", ramp => Bit(ramp.State == NodeState.Online));
        Gauge("cycle_age_seconds", "Since the last cycle arrived.", ramp => ramp.CycleAgeSeconds);
        Gauge("rsu_age_seconds", "Since the node heard its RSU, as of its last status.", ramp => ramp.RsuAgeSeconds);
        Gauge("uptime_seconds", "Since the node booted, as of its last status.", ramp => ramp.UptimeSeconds);
        Gauge("free_memory_bytes", "The node's free managed heap.", ramp => ramp.FreeMemoryBytes);
        Gauge("dropped_cycles", "Cycles that the node lost because its buffer was full.", ramp => ramp.DroppedCycles);
        Gauge("native_free_bytes", "The node's free memory outside that heap.", ramp => ramp.NativeFreeBytes);
        Gauge("native_largest_block_bytes", "The largest free block of that memory.", ramp => ramp.NativeLargestBlockBytes);
        Gauge("longest_pass_seconds", "The main loop's longest pass of late.", ramp => ramp.LongestPassMs / 1000.0);
        Gauges("flag", "A quality flag of the last cycle.", "flag", ramp => ramp.Flags.Select(flag => (flag, (double?)1)));
        Gauges("detector_ok", "Whether a lane's detector is healthy.", "lane", ramp =>
            ramp.Detectors.Select(lane => (lane.Key, (double?)Bit(!ramp.Faults.Contains(lane)))));
        var info = _factory.CreateGauge("rampnode_info", "The node's firmware and config.", "site", "firmware", "checksum");
        foreach (var ramp in _view.Ramps)
        {
            info.WithLabels(ramp.Site, ramp.Firmware ?? "", ramp.Checksum ?? "").Set(1);
        }
    }

    private void AddCounts()
    {
        _factory.CreateCounter("rampnode_monitor_refused_total", "Messages that could not be read.").IncTo(_view.Refused);
        Counter("cycles_total", "Cycles received.", ramp => ramp.Cycles);
        Counter("repeats_total", "Repeated cycles, which were dropped.", ramp => ramp.Repeats);
        Counter("gaps_total", "Breaks in the sequence, restarts included.", ramp => ramp.Gaps);
        Counter("missing_cycles_total", "Cycles that the sequence numbers skipped.", ramp => ramp.MissingCycles);
    }

    private void Gauge(string name, string help, Func<RampView, double?> read)
    {
        var gauge = _factory.CreateGauge("rampnode_" + name, help, "site");
        foreach (var ramp in _view.Ramps)
        {
            if (read(ramp) is { } value)
            {
                gauge.WithLabels(ramp.Site).Set(value);
            }
        }
    }

    /// <summary>A gauge with one more label than the site.</summary>
    private void Gauges(string name, string help, string label, Func<RampView, IEnumerable<(string Label, double? Value)>> read)
    {
        var gauge = _factory.CreateGauge("rampnode_" + name, help, "site", label);
        foreach (var ramp in _view.Ramps)
        {
            foreach (var series in read(ramp).Where(series => series.Value is not null))
            {
                gauge.WithLabels(ramp.Site, series.Label).Set(series.Value!.Value);
            }
        }
    }

    private void Counter(string name, string help, Func<RampView, long> read)
    {
        var counter = _factory.CreateCounter("rampnode_" + name, help, "site");
        foreach (var ramp in _view.Ramps)
        {
            counter.WithLabels(ramp.Site).IncTo(read(ramp));
        }
    }
}
