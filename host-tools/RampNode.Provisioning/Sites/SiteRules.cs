using System.Net;
using System.Net.Sockets;
using System.Text;
using RampNode.Core.Configuration;
using RampNode.Core.Estimation;
using RampNode.Core.Messages;
using RampNode.Design;
using RampNode.Files;
using static System.FormattableString;

namespace RampNode.Provisioning.Sites;

/// <summary>What a site must satisfy beyond the range of each number, whether it comes from a file or from flags.</summary>
internal static class SiteRules
{
    private const int MaxSsidBytes = 31;

    /// <summary>The first thing wrong and the site file's key for it, or null.</summary>
    public static (string Key, string Problem)? FirstProblem(Site site) => Check(site)
        .Where(check => check.Problem is not null)
        .Select(check => ((string, string)?)(check.Key, check.Problem!))
        .FirstOrDefault();

    private static IEnumerable<(string Key, string? Problem)> Check(Site site)
    {
        var config = site.ToNodeConfig();
        return
        [
            ("site", Topics.SiteProblem(site.Name) is { } rule ? $"{UserText.Quote(site.Name)} is not allowed: {rule}." : null),
            .. CheckPins(site),
            ("ramp.bypassLane", BypassProblem(site.Ramp.BypassLane, site.Pins.StopBar.Length)),
            .. site.Ramp.HasRsu ? CheckGains(site, config.Tuning.Alpha) : CheckWithoutRsu(site),
            ("queueHigh", config.Output.Problem()?.Insert(0, "queueHigh.") is { } output ? output + "." : null),
            .. CheckBroker(site),
            .. CheckNetwork(site),
            ("detectors", config.Detectors.Problem()?.Insert(0, "detectors.") is { } problem ? problem + "." : null),
            ("", config.Problem() is { } refusal ? $"The node would refuse this: {refusal}." : null),
        ];
    }

    private static IEnumerable<(string, string?)> CheckPins(Site site)
    {
        var pins = site.Pins;
        int outputs = new[] { pins.Led, pins.Heartbeat, pins.QueueHigh }.Count(pin => pin != PinSettings.None);
        yield return ("pins", site.Board.RoomProblem(pins.LaneCount, outputs));
        (string Key, int[] Pins, bool IsOutput)[] uses =
        [
            ("pins.entry", pins.Entry, false),
            ("pins.stopBar", pins.StopBar, false),
            ("pins.mid", pins.Mid, false),
            ("pins.statusLed", [pins.Led], true),
            ("pins.heartbeat", [pins.Heartbeat], true),
            ("pins.queueHigh", [pins.QueueHigh], true),
        ];
        var usedFor = new Dictionary<int, string>();
        foreach (var (key, numbers, isOutput) in uses)
        {
            yield return (key, Require(
                numbers.Length is >= 1 and <= Lanes.MaxPerEnd || (key, numbers) is ("pins.mid", []),
                $"{key} needs one pin for each lane, from 1 to {Lanes.MaxPerEnd} of them, not {numbers.Length}."));
            foreach (int pin in numbers.Where(pin => !isOutput || pin != PinSettings.None))
            {
                yield return (key, site.Board.PinProblem(pin, isOutput)?.Insert(0, $"{key}: "));
                yield return (key, Require(
                    usedFor.TryAdd(pin, key),
                    $"GPIO {pin} is used twice, for {usedFor[pin]} and for {key}. Give each its own pin."));
            }
        }
    }

    private static string? BypassProblem(int? lane, int stopBarLanes) => Require(
        lane is null || (stopBarLanes > 1 && lane <= stopBarLanes),
        $"The bypass is lane {lane}, but the stop bar has {(stopBarLanes == 1 ? "only one loop" : $"{stopBarLanes} loops")}. "
        + "Give pins.stopBar (--stop-bar) a pin for each metered lane and one for the bypass. "
        + "If the bypass has no loop there, leave it out.");

    private static (string, string?)[] CheckGains(Site site, float alpha) =>
    [
        ("gain.robust", GainProblem("robust", site.RobustGain, alpha)),
        ("gain.tuned", GainProblem("tuned", site.TunedGain, alpha)),
    ];

    private static (string, string?)[] CheckWithoutRsu(Site site)
    {
        static string? Problem(EstimatorKind estimator, string use) => Require(
            estimator == EstimatorKind.Matching,
            $"With no RSU (alpha 0), {Tuning.NameOf(estimator)} has nothing to correct its count, which drifts. "
            + $"Make matching the estimator for {use}.");

        return
        [
            ("estimator", Problem(site.Estimator, "the headline queue")),
            ("queueHigh.estimator", site.Output.HasEstimator ? Problem(site.Output.Estimator, "the output") : null),
        ];
    }

    private static string? GainProblem(string name, Gain gain, float alpha) => Require(
        FixedGainFilter.IsStable(alpha, gain.L1, gain.L2),
        Invariant($"The {name} gain ({gain.L1}, {gain.L2}) is unstable at alpha {alpha}: its error would never die away. ") +
        "Leave it out, and a stable one is designed; 'rampnode design --site FILE --write' replaces a stored one.");

    private static IEnumerable<(string, string?)> CheckBroker(Site site) =>
    [
        ("broker.address", Require(
            !site.Broker.Host.Contains(':'),
            "The node has no IPv6. Give the broker's IPv4 address or its name.")),
        ("broker.address", Require(
            !site.Broker.Tls || site.Broker.CaFile is not null,
            "For TLS the node needs the certificate of the broker's CA. Name its PEM file in broker.caFile (--ca-file).")),
        ("broker.caFile", Require(
            site.Broker.Tls || site.Broker.CaFile is null,
            "A CA file is used only with TLS. Start the broker's address with mqtts://, or leave the CA file out.")),
    ];

    private static IEnumerable<(string, string?)> CheckNetwork(Site site)
    {
        var network = site.Network;
        yield return ("network.wifiSsid", network.WifiSsid is null
            ? Require(
                site.Board.HasEthernet, $"The {site.Board.Name} has no Ethernet. Name its Wi-Fi in network.wifiSsid (--wifi).")
            : Require(
                Encoding.UTF8.GetByteCount(network.WifiSsid) is >= 1 and <= MaxSsidBytes && !network.WifiSsid.Any(char.IsControl),
                $"The Wi-Fi name must be 1 to {MaxSsidBytes} bytes of printable text."));
        yield return ("network.timeServer", Require(
            network.TimeServer is null || Uri.CheckHostName(network.TimeServer) is UriHostNameType.Dns or UriHostNameType.IPv4,
            "The time server must be a host name or an IPv4 address, with no port."));
        if (network is { Address: null, Netmask: null, Gateway: null })
        {
            yield break;
        }

        (string Key, string? Value)[] parts =
            [("address", network.Address), ("netmask", network.Netmask), ("gateway", network.Gateway)];
        foreach (var (key, value) in parts)
        {
            yield return ($"network.{key}", Require(
                IsIPv4(value),
                $"A fixed address needs network.{key}, as four numbers with dots between them. " +
                "For DHCP leave out address, netmask and gateway."));
        }

        const string NoDns = "With a fixed address the node has no DNS, which nanoff cannot set.";
        yield return ("broker.address", Require(IsIPv4(site.Broker.Host), $"{NoDns} Give the broker's IP address."));
        yield return ("network.timeServer", Require(
            network.TimeServer is null ? !site.Broker.Tls : IsIPv4(network.TimeServer),
            $"{NoDns} Give a time server's IP address in network.timeServer; TLS needs the date."));
    }

    /// <summary>Only the plain spelling: the parser alone would read 10.5 as 10.0.0.5, and 010 as 8.</summary>
    private static bool IsIPv4(string? text) =>
        IPAddress.TryParse(text, out var address)
            && address.AddressFamily == AddressFamily.InterNetwork && address.ToString() == text;

    private static string? Require(bool holds, string problem) => holds ? null : problem;
}
