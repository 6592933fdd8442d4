using RampNode.Core.Configuration;
using RampNode.Core.Estimation;
using RampNode.Core.Learning;
using RampNode.Core.Messages;
using RampNode.Core.Running;
using RampNode.Firmware.Tests.Support;

namespace RampNode.Tests.Core;

/// <summary>In the order in which they strike, one every third day.</summary>
public enum Fault
{
    None,
    DeadStopBar,
    ClosedLane,
    SilentLoops,
    SwappedEnds,

    /// <summary>Every card is in pulse mode for the day. At midnight an engineer has the node forget, and it restarts.</summary>
    PulseModeThenForgotten,
    PlatoonsWithoutOccupancy,
    ParkedCv,
    MidInPulseMode,
    NoisyNight,
}

/// <summary>What the node said and did in one cycle, beside the truth.</summary>
internal sealed record MonthCycle(double Seconds, QueueMessage Report, bool Pin, int TrueQueue)
{
    public double Hour => Seconds / 3600;

    public bool IsTrusted => !Report.Flags.HasFlag(Quality.Untrusted);
}

/// <summary>
/// Plays edges and CV messages into the core's node for 30 days. The same three days of traffic repeat, and the first of each
/// three has a fault, so the third can be held against that of the first three, which had none.
/// </summary>
internal sealed class FaultyMonth
{
    private const int StepMs = Node.StallMs;
    private const double PulseModeSeconds = 0.125;

    private static readonly DayOfTraffic[] Days = [new(seed: 1), new(seed: 2), new(seed: 3)];

    private readonly List<MonthCycle[]> _days = [];
    private readonly MemoryStorage _flash = new();
    private readonly CvMessage _rsu = new();
    private Node _node;
    private long _midnightMs;

    public FaultyMonth(bool hasRsu)
    {
        _node = Boot(Config(hasRsu));
        foreach (var fault in Enum.GetValues<Fault>())
        {
            var traffic = fault == Fault.ClosedLane ? new DayOfTraffic(seed: 1, openLanes: 1)
                : fault == Fault.PlatoonsWithoutOccupancy ? new DayOfTraffic(seed: 1, releasesPlatoons: true)
                : Days[0];
            Play(traffic, fault);
            if (fault == Fault.PulseModeThenForgotten)
            {
                ForgetAndRestart();
            }

            Play(Days[1], Fault.None);
            Play(Days[2], Fault.None);
        }
    }

    /// <param name="daysLater">From 0, for the day of the fault, to 2.</param>
    public MonthCycle[] DayOf(Fault fault, int daysLater = 0) => _days[(3 * (int)fault) + daysLater];

    private static NodeConfig Config(bool hasRsu)
    {
        var config = BusyNode.Config(lanes: 2, 30_000);
        var tuning = config.Tuning;
        (config.HasRsu, config.QueueHighWhenUntrusted) = (hasRsu, false);
        config.Layout = new RampLayout { Lanes = 2, LengthMetres = DayOfTraffic.Metres, MidPosition = 0.5f };
        (tuning.Estimator, tuning.Alpha, tuning.RobustL1, tuning.Balance) = (EstimatorKind.Matching, 0.05f, 20, 1);
        (tuning.Capacity, tuning.QueueHighOn, tuning.QueueHighOff) = (DayOfTraffic.Capacity, 48, 40);
        return config;
    }

    private static IEnumerable<LoopPulse> Spoil(List<LoopPulse> pulses, Fault fault)
    {
        static LoopPulse Short(LoopPulse pulse) => pulse with { Off = pulse.On + PulseModeSeconds };
        static bool IsWithin(LoopPulse pulse, int hour, int endHour) => pulse.On / 3600 >= hour && pulse.On / 3600 < endHour;
        return fault switch
        {
            Fault.DeadStopBar => pulses.Where(pulse => pulse.Station != Station.StopBar || !IsWithin(pulse, 5, 20)),
            Fault.SilentLoops => pulses.Where(pulse => !IsWithin(pulse, 6, 20)),
            Fault.SwappedEnds => pulses.Select(pulse => pulse.Station == Station.Mid || !IsWithin(pulse, 10, 20)
                ? pulse
                : pulse with { Station = pulse.Station == Station.Entry ? Station.StopBar : Station.Entry }),
            Fault.PulseModeThenForgotten or Fault.PlatoonsWithoutOccupancy => pulses.Select(Short),
            Fault.MidInPulseMode => pulses.Select(pulse => pulse.Station == Station.Mid ? Short(pulse) : pulse),
            Fault.NoisyNight =>
                pulses.Concat(Enumerable.Range(1, 5 * 180).Select(i => new LoopPulse(Station.Entry, 0, 20 * i, (20 * i) + 0.06))),
            _ => pulses,
        };
    }

    private Node Boot(NodeConfig config) => new(config, run: 1, [.. Enumerable.Repeat(true, config.Pins.LaneCount)], _midnightMs);

    private void ForgetAndRestart()
    {
        var store = new LearntStore(_flash, _node, 0);
        var push = PushMessage.For(_node.Config, revision: 1, Node.FirmwareVersion);
        push.Forgets = true;
        Assert.Null(store.SaveBeforeRestart(_midnightMs) ?? _node.ReceivePush(push.ToBytes(), new(_flash), store).Reason);
        _node = Boot(_node.Config);
        Assert.Null(new LearntStore(_flash, _node, _midnightMs).Load());
    }

    private void Play(DayOfTraffic traffic, Fault fault)
    {
        var edges = new Queue<(int Lane, bool IsHigh, double Seconds)>(Spoil(traffic.Pulses, fault)
            .Select(pulse => (Lane: _node.Config.Pins.FirstLaneOf(pulse.Station) + pulse.Lane, pulse.On, pulse.Off))
            .SelectMany(pulse => new[] { (pulse.Lane, false, Seconds: pulse.On), (pulse.Lane, true, Seconds: pulse.Off) })
            .OrderBy(edge => edge.Seconds));

        // The parked CV stands from 11:00 to 12:00 on the shoulder, where it is no part of the queue.
        var crossings = new Queue<(double Seconds, int Change, int CvChange)>(traffic.Trips
            .Select(trip => (trip.Enters, trip.Leaves, Cvs: trip.IsConnected ? 1 : 0))
            .SelectMany(trip => new[] { (trip.Enters, 1, trip.Cvs), (trip.Leaves, -1, -trip.Cvs) })
            .Concat(fault == Fault.ParkedCv ? [(11 * 3600, 0, 1), (12 * 3600, 0, -1)] : [])
            .Order());
        List<MonthCycle> cycles = [];
        for (int ms = StepMs, queue = 0; ms <= DayOfTraffic.Seconds * 1000; ms += StepMs)
        {
            while (edges.TryPeek(out var edge) && edge.Seconds * 1000 < ms)
            {
                _node.RecordEdge(edge.Lane, edge.IsHigh, _midnightMs + (long)(edges.Dequeue().Seconds * 1000));
            }

            while (crossings.TryPeek(out var crossing) && crossing.Seconds * 1000 < ms)
            {
                queue += crossings.Dequeue().Change;
                SendCvs(crossing.CvChange, _midnightMs + (long)(crossing.Seconds * 1000), crossing.CvChange != 0);
            }

            SendCvs(0, _midnightMs + ms, isDue: ms % 10_000 == 0);
            _node.Advance(_midnightMs + ms + Node.SettleMs);
            if (_node.Outbox.Peek() is { } report)
            {
                _node.Outbox.Acknowledge(report.Seq);
                cycles.Add(new(ms / 1000.0, report, _node.QueueHigh, queue));
            }
        }

        _days.Add([.. cycles]);
        _midnightMs += DayOfTraffic.Seconds * 1000;
    }

    private void SendCvs(int change, long nowMs, bool isDue)
    {
        if (isDue && _node.Config.HasRsu)
        {
            (_rsu.In, _rsu.Out) = (_rsu.In + Math.Max(0, change), _rsu.Out + Math.Max(0, -change));
            (_rsu.Seq, _rsu.OnRamp) = (_rsu.Seq + 1, _rsu.OnRamp + change);
            _node.ReceiveCv(_rsu.ToBytes(), isRetained: false, nowMs);
        }
    }
}
