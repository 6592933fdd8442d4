using RampNode.Core.Configuration;
using RampNode.Core.Messages;
using RampNode.Core.Running;
using RampNode.PulseGenerator.Playback;

namespace RampNode.Bench.Session;

/// <summary>A cycle as the <see cref="Twin"/> reported it, and what its pin did in the cycle before.</summary>
internal sealed record TwinCycle(QueueMessage Report, PinTally? PinBefore);

/// <summary>
/// The firmware's core on this PC, with the site file's config and the same stimulus as the board. What it too gets wrong is no
/// fault of the board. It cannot be the only measure, since it knows neither the board's past nor the network's delays.
/// </summary>
internal sealed class Twin
{
    private const int PassMs = 100;

    /// <summary>A node that has been idle for longer is much the same.</summary>
    private const int MostIdleCycles = 120;

    private readonly NodeConfig _config;
    private readonly Node _node;
    private readonly PinWatch _watch = new();
    private long _nowMs = Node.SettleMs;
    private int _laneBits;

    /// <param name="idleCycles">Those that the board has been through since it started.</param>
    public Twin(NodeConfig config, long idleCycles)
    {
        _config = config;
        _node = new Node(config, run: 0, [.. Enumerable.Repeat(config.Detectors.ActiveLow, config.Pins.LaneCount)], startMs: 0);
        for (int cycle = 0; cycle < Math.Min(idleCycles, MostIdleCycles); cycle++)
        {
            Play(new Stimulus(), []);
        }
    }

    /// <param name="cvMessages">What the RSU sent, timed from the start of the stimulus.</param>
    public TwinCycle Play(Stimulus stimulus, IEnumerable<(long TimeMs, byte[] Payload)> cvMessages)
    {
        var schedule = new Schedule { Trains = [.. stimulus.Trains], WatchesPin = stimulus.WatchesPin };
        var messages = cvMessages.ToLookup(message => Math.Min(message.TimeMs, _config.CycleMs - 1) / Player.TickMs);
        _watch.Begin(schedule);
        for (int ms = 0; ms < _config.CycleMs; ms += Player.TickMs)
        {
            Drive(schedule.LaneBitsAt(ms));
            foreach (var (_, payload) in messages[ms / Player.TickMs])
            {
                _node.ReceiveCv(payload, isRetained: false, _nowMs);
            }

            _nowMs += Math.Min(Player.TickMs, _config.CycleMs - ms);
            if (ms % PassMs == 0)
            {
                _node.Advance(_nowMs);
                _watch.Sample(_node.QueueHigh, _nowMs);
            }
        }

        _node.Advance(_nowMs);
        var report = _node.Outbox.Peek()!;
        _node.Outbox.Acknowledge(report.Seq);
        return new TwinCycle(report, _watch.Last);
    }

    private void Drive(int laneBits)
    {
        for (int lane = 0, changed = laneBits ^ _laneBits; changed >> lane != 0; lane++)
        {
            if (((changed >> lane) & 1) != 0)
            {
                _node.RecordEdge(lane, (((laneBits >> lane) & 1) != 0) != _config.Detectors.ActiveLow, _nowMs);
            }
        }

        _laneBits = laneBits;
    }
}
