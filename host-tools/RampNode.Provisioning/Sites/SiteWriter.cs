using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using RampNode.Core.Configuration;
using RampNode.Core.Output;
using RampNode.Design;

namespace RampNode.Provisioning.Sites;

/// <summary>The text of a new site file: every key, with comments for whoever edits it.</summary>
internal static class SiteWriter
{
    private static readonly JsonSerializerOptions Readable = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,

        // So that the reader refuses NaN by its key, as it does any other number out of range.
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    /// <param name="folder">What the paths in the file are made relative to.</param>
    public static string Format(Site site, string folder)
    {
        var (pins, ramp, output, detectors, network) = (site.Pins, site.Ramp, site.Output, site.Detectors, site.Network);
        string Output(int pin) => Json(pin == PinSettings.None ? (int?)null : pin);
        string File(string? path) => Json(path is null ? null : Path.GetRelativePath(folder, path).Replace('\\', '/'));

        return $$"""
            // A RampNode site. It holds no passwords. null means "not used".
            {
              "version": {{SiteFile.Version}},
              "site": {{Json(site.Name)}},
              "board": {{Json(site.Board.Id)}},
              // GPIO numbers. Each lane's loop has a pin of its own. Mid-ramp loops are optional.
              "pins": {
                "entry": {{List(pins.Entry)}},
                "mid": {{List(pins.Mid)}},
                "stopBar": {{List(pins.StopBar)}},
                "statusLed": {{Output(pins.Led)}},
                "heartbeat": {{Output(pins.Heartbeat)}},
                "queueHigh": {{Output(pins.QueueHigh)}}
              },
              "ramp": {
                // Vehicles that fit between the entrance loops and the stop bar, in all lanes.
                "capacity": {{ramp.Capacity}},
                // The lanes in which vehicles queue, and the distance from the entrance loops to the stop bar.
                "lanes": {{Json(ramp.Lanes)}},
                "lengthMetres": {{Json(ramp.LengthMetres)}},
                // The lane that is not metered, counted from 1 in "stopBar". It is not among "lanes".
                "bypassLane": {{Json(ramp.BypassLane)}},
                // Where the mid-ramp loops lie: 0.5 is halfway from the entrance loops to the stop bar.
                "midPosition": {{Json(ramp.MidPosition)}},
                "cycleSeconds": {{Json(ramp.Conditions.CycleSeconds)}},
                // 'rampnode calibrate' measures these four. alpha is the share of vehicles that are connected,
                // and 0 says that the ramp has no RSU.
                "alpha": {{Json(ramp.Conditions.Alpha)}},
                "theta": {{Json(ramp.Conditions.Theta)}},
                "balance": {{Json(ramp.Balance)}},
                "typicalQueue": {{Json(ramp.TypicalQueue)}},
                "beta": {{Json(ramp.Conditions.Beta)}},
                "loopDrift": {{Json(ramp.LoopDrift)}},
                "initialQueue": {{ramp.InitialQueue}},
                // For 'rampnode rsu': a GeoJSON line from the entrance loops to the stop bar.
                "centreLine": {{File(ramp.CentreLineFile)}},
                "widthMetres": {{Json(ramp.WidthMetres)}},
                // For 'rampnode replay': the loops' channels in the controller's event log.
                "entryChannels": {{List(ramp.EntryChannels)}},
                "midChannels": {{List(ramp.MidChannels)}},
                "stopBarChannels": {{List(ramp.StopBarChannels)}}
              },
              // robust, tuned or matching: the one that gives the headline queue. The node publishes all three.
              "estimator": {{Json(Tuning.NameOf(site.Estimator))}},
              // After editing "ramp", renew these with 'rampnode design --site FILE --write'.
              "gain": {
                "robust": {{Json(site.RobustGain)}},
                "tuned": {{Json(site.TunedGain)}}
              },
              "queueHigh": {
                // The output places a call at "on" vehicles and drops it at "off".
                "on": {{site.QueueHigh.On}},
                "off": {{site.QueueHigh.Off}},
                "whenUntrusted": {{Json(site.QueueHigh.WhenUntrusted)}},
                // With an estimator of its own, the output looks ahead and also calls for a long wait (0: no limit).
                "estimator": {{Json(output.HasEstimator ? Tuning.NameOf(output.Estimator) : null)}},
                "maxWaitSeconds": {{Json(output.HasEstimator ? output.MaxWaitSeconds : (int?)null)}},
                // "occupancy" for URMS and NTCIP 1207 controllers, or "count" for IRIS.
                "mode": {{Json(OutputSettings.NameOf(output.Mode))}},
                // In occupancy mode, breaks a call after this long, so that the detector is not failed (0: never).
                "maxCallSeconds": {{output.MaxCallSeconds}}
              },
              "detectors": {
                "activeLow": {{Json(detectors.ActiveLow)}},
                "pulseMode": {{Json(detectors.PulseMode)}},
                "minPulseMs": {{detectors.MinPulseMs}},
                "mergeGapMs": {{detectors.MergeGapMs}},
                "noHitsSeconds": {{detectors.NoHitsSeconds}},
                "lockedOnSeconds": {{detectors.LockedOnSeconds}},
                "chatterPer30Seconds": {{detectors.ChatterPer30Seconds}},
                "chatterSeconds": {{detectors.ChatterSeconds}},
                "clearSeconds": {{detectors.ClearSeconds}}
              },
              // As the node reaches it. mqtts:// is TLS and needs caFile. "user" is the node's login.
              "broker": {
                "address": {{Json(site.Broker.ToString())}},
                "caFile": {{File(site.Broker.CaFile)}},
                "user": {{Json(site.NodeUser)}}
              },
              // Without wifiSsid the node uses Ethernet, and without an address DHCP.
              "network": {
                "wifiSsid": {{Json(network.WifiSsid)}},
                "address": {{Json(network.Address)}},
                "netmask": {{Json(network.Netmask)}},
                "gateway": {{Json(network.Gateway)}},
                "timeServer": {{Json(network.TimeServer)}}
              },
              // Whether the node takes new tuning from 'rampnode push'.
              "allowPush": {{Json(site.AllowPush)}}
            }

            """;
    }

    /// <summary>The shortest text that reads back as the same two floats, or null for no gain.</summary>
    public static string Json(Gain gain) => gain == default ? "null" : List([gain.L1, gain.L2]);

    public static string Json<T>(T value) => JsonSerializer.Serialize(value, Readable);

    private static string List<T>(IEnumerable<T> values) => $"[{string.Join(", ", values.Select(Json))}]";
}
