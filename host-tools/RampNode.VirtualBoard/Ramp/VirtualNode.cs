using RampNode.Core.Configuration;
using RampNode.Core.Estimation;
using RampNode.Esp32;
using RampNode.Messaging;
using RampNode.Traffic.Simulation;

namespace RampNode.VirtualBoard.Ramp;

/// <summary>A virtual board with the node's firmware and a config in its flash, and empty loops on its inputs.</summary>
public sealed class VirtualNode
{
    private static readonly int[] EntryPins = [32, 33, 25, 26];
    private static readonly int[] StopBarPins = [27, 14, 13, 4];
    private static readonly int[] MidPins = [21, 22, 23, 34];

    private readonly int[] _vehiclesOnLoop;

    /// <summary>The board starts switched off.</summary>
    public VirtualNode(VirtualClock clock, NodeConfig config, int seed = 0)
    {
        Config = config;
        _vehiclesOnLoop = new int[config.Pins.LaneCount];
        Board = BoardWithoutConfig(clock, seed);
        Board.Network.Wifi = config.Network.Wifi;
        Board.Flash.Deploy(config);
        for (int lane = 0; lane < config.Pins.LaneCount; lane++)
        {
            Drive(lane);
        }
    }

    public VirtualEsp32 Board { get; }

    internal NodeConfig Config { get; }

    /// <summary>A board with the node's firmware, an empty flash and nothing wired to it.</summary>
    public static VirtualEsp32 BoardWithoutConfig(VirtualClock clock, int seed = 0) => new(clock, Program.Main, seed);

    /// <summary>A config with every output wired, and the defaults otherwise.</summary>
    public static NodeConfig ConfigFor(
        string site, Tuning tuning, BrokerSettings broker, int entryLanes = 1, int stopBarLanes = 1) =>
        ConfigFor(site, tuning, broker, entryLanes, stopBarLanes, midLanes: 0);

    /// <inheritdoc cref="ConfigFor(string, Tuning, BrokerSettings, int, int)"/>
    public static NodeConfig ConfigFor(
        string site, Tuning tuning, BrokerSettings broker, int entryLanes, int stopBarLanes, int midLanes) => new()
        {
            Site = site,
            Tuning = tuning,
            Pins = new PinSettings
            {
                Entry = EntryPins[..entryLanes],
                StopBar = StopBarPins[..stopBarLanes],
                Mid = MidPins[..midLanes],
                Led = 2,
                Heartbeat = 18,
                QueueHigh = 19,
            },
            Network = new NetworkSettings
            {
                BrokerHost = broker.Host,
                BrokerPort = broker.Port,
                Tls = broker.Tls,
                Username = broker.Username ?? "",
                Password = broker.Password ?? "",
            },
        };

    /// <summary>
    /// Puts a vehicle on a lane's loop, which calls for as long as any is there.
    /// Lanes are numbered as in <see cref="Lanes"/>.
    /// </summary>
    public void Occupy(int lane)
    {
        _vehiclesOnLoop[lane]++;
        Drive(lane);
    }

    /// <summary>Takes away a vehicle that <see cref="Occupy"/> put there.</summary>
    public void Vacate(int lane)
    {
        _vehiclesOnLoop[lane]--;
        Drive(lane);
    }

    /// <summary>Plays both ends' pulses, each in the order of their leading edges. The sequences may be endless.</summary>
    /// <param name="nowSeconds">The pulses' time at the clock's present. A pulse that spans it is on at once.</param>
    public void Play(IEnumerable<Pulse> entry, IEnumerable<Pulse> stopBar, double nowSeconds = 0) =>
        Play(entry, [], stopBar, nowSeconds);

    /// <summary>The same for three stations.</summary>
    public void Play(IEnumerable<Pulse> entry, IEnumerable<Pulse> mid, IEnumerable<Pulse> stopBar, double nowSeconds = 0)
    {
        PlayStation(entry, Station.Entry, nowSeconds);
        PlayStation(stopBar, Station.StopBar, nowSeconds);
        PlayStation(mid, Station.Mid, nowSeconds);
    }

    private void PlayStation(IEnumerable<Pulse> pulses, Station station, double nowSeconds)
    {
        int firstLane = Config.Pins.FirstLaneOf(station);
        var clock = Board.Clock;
        var toClockMs = clock.Timeline(nowSeconds);
        clock.Play(pulses.Where(pulse => pulse.OffSeconds > nowSeconds), pulse => toClockMs(pulse.OnSeconds), pulse =>
        {
            Occupy(firstLane + pulse.Lane);
            clock.At(toClockMs(pulse.OffSeconds), () => Vacate(firstLane + pulse.Lane));
        });
    }

    private void Drive(int lane) =>
        Board.Pins.Set(Config.Pins.OfLane(lane), _vehiclesOnLoop[lane] > 0 != Config.Detectors.ActiveLow);
}
