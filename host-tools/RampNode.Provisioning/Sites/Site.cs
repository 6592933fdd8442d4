using System.Net;
using RampNode.Core.Configuration;
using RampNode.Core.Output;
using RampNode.Design;
using RampNode.Messaging;
using RampNode.Provisioning.Boards;

namespace RampNode.Provisioning.Sites;

/// <summary>What a site file says about one ramp and its node. It holds no secret.</summary>
public sealed record Site
{
    /// <summary>The level in the MQTT topics.</summary>
    public required string Name { get; init; }

    public required BoardProfile Board { get; init; }

    public required PinSettings Pins { get; init; }

    public required Ramp Ramp { get; init; }

    public required Gain RobustGain { get; init; }

    public required Gain TunedGain { get; init; }

    public required QueueHighRule QueueHigh { get; init; }

    /// <summary>How the queue-high output decides and shows a call, beyond its thresholds.</summary>
    public OutputSettings Output { get; init; } = new();

    /// <summary>The address and CA file, without a user: each host tool has its own login.</summary>
    public required BrokerSettings Broker { get; init; }

    /// <summary>The node's MQTT user; null for a broker without passwords.</summary>
    public string? NodeUser { get; init; }

    public SiteNetwork Network { get; init; } = new();

    public DetectorSettings Detectors { get; init; } = new();

    /// <summary>The one that gives the headline queue.</summary>
    public EstimatorKind Estimator { get; init; }

    public bool AllowPush { get; init; }

    /// <summary>One for each passage loop, but for a bypass lane's.</summary>
    public int MeteredLanes => Pins.StopBar.Length - (Ramp.BypassLane is null ? 0 : 1);

    /// <summary>Whether the count mode can work with a controller that counts each lane's queue, up to 255 vehicles.</summary>
    public bool SuitsCountingLanes => MeteredLanes == 1 && QueueHigh.On < byte.MaxValue;

    /// <summary>Only a virtual board can reach such a broker.</summary>
    public bool HasLoopbackBroker =>
        Broker.Host == "localhost" || (IPAddress.TryParse(Broker.Host, out var host) && IPAddress.IsLoopback(host));

    /// <summary>The node's config. Its checksum depends on neither argument.</summary>
    public NodeConfig ToNodeConfig(long revision = 0, string password = "") => new()
    {
        Site = Name,
        Revision = revision,
        CycleMs = (int)Math.Round(Ramp.Conditions.CycleSeconds * TimeSpan.MillisecondsPerSecond),
        InitialQueue = Ramp.InitialQueue,
        AllowPush = AllowPush,
        QueueHighWhenUntrusted = QueueHigh.WhenUntrusted,
        HasRsu = Ramp.HasRsu,
        Layout = Ramp.Layout,
        Output = Output,
        Pins = Pins,
        Detectors = Detectors,
        Network = new NetworkSettings
        {
            Wifi = Network.WifiSsid is not null,
            BrokerHost = Broker.Host,
            BrokerPort = Broker.Port,
            Tls = Broker.Tls,
            Username = NodeUser ?? "",
            Password = password,
            TimeServer = Network.TimeServer ?? "",
        },
        Tuning = ToTuning(),
    };

    /// <summary>The gains that are not those designed for <see cref="Ramp"/>, as happens when alpha is edited by hand.</summary>
    public IEnumerable<EstimatorKind> GainsOutOfDate()
    {
        const float Tolerance = 0.01f;
        static bool IsNear(Gain stored, Gain designed) =>
            float.Hypot(stored.L1 - designed.L1, stored.L2 - designed.L2) <= Tolerance * float.Hypot(designed.L1, designed.L2);

        if (!IsNear(RobustGain, Ramp.DesignRobustGain()))
        {
            yield return EstimatorKind.Robust;
        }

        if (!IsNear(TunedGain, Ramp.DesignTunedGain()))
        {
            yield return EstimatorKind.Tuned;
        }
    }

    private Tuning ToTuning()
    {
        var tuning = new Tuning
        {
            Estimator = Estimator,
            Capacity = Ramp.Capacity,
            Alpha = (float)Ramp.Conditions.Alpha,
            RobustL1 = RobustGain.L1,
            RobustL2 = RobustGain.L2,
            TunedL1 = TunedGain.L1,
            TunedL2 = TunedGain.L2,
            Balance = (float)Ramp.Balance,
            QueueHighOn = QueueHigh.On,
            QueueHighOff = QueueHigh.Off,
        };
        if (!Ramp.HasRsu)
        {
            tuning.SetWithoutRsu();
        }

        return tuning;
    }
}
