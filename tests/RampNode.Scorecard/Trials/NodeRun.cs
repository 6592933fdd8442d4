using RampNode.Core.Configuration;
using RampNode.Core.Estimation;
using RampNode.Core.Messages;
using RampNode.Core.Output;
using RampNode.Core.Running;
using RampNode.Scorecard.Generator;
using RampNode.Traffic.Simulation;

namespace RampNode.Scorecard.Trials;

/// <summary>One cycle as the node reported it, with the sources that it then doubted.</summary>
internal sealed record NodeCycle(double EndSeconds, QueueMessage Report, Doubts Doubts)
{
    public bool IsTrusted => !Report.Flags.HasFlag(Quality.Untrusted);

    public Estimate Estimate => new(Report.Matching, Report.MatchingSd, Report.Wait, IsTrusted, Doubts);
}

/// <summary>Plays edges and RSU messages into the core's node, which takes a fraction of the virtual board's time.</summary>
internal sealed class NodeRun(NodeConfig config, double startSeconds)
{
    private readonly Node _node = new(config, run: 1, new bool[config.Pins.LaneCount], Ms(startSeconds));
    private readonly PriorityQueue<Action<long>, (double Seconds, int Order)> _due = new();
    private double _seconds = startSeconds;
    private int _added;

    public List<NodeCycle> Cycles { get; } = [];

    public bool Pin => _node.QueueHigh;

    /// <summary>As <c>rampnode init</c> would set up the site, but that an estimate which is not trusted does not call.</summary>
    public static NodeConfig ConfigOf(Site site)
    {
        int on = site.Capacity * 3 / 4;
        var tuning = new Tuning { Estimator = EstimatorKind.Matching, Capacity = site.Capacity };
        tuning.SetWithoutRsu();
        (tuning.QueueHighOn, tuning.QueueHighOff, tuning.Alpha) = (on, on * 5 / 6, site.Alpha > 0 ? site.GivenAlpha : 1);
        return new NodeConfig
        {
            CycleMs = site.CycleSeconds * 1000,
            HasRsu = site.Alpha > 0,
            Tuning = tuning,
            Layout = site.Layout,
            Output = new OutputSettings { HasEstimator = true, Estimator = EstimatorKind.Matching },
            QueueHighWhenUntrusted = false,
            Detectors = new DetectorSettings { ActiveLow = false, PulseMode = !site.HasOccupancy },
            Pins = new PinSettings
            {
                Entry = new int[site.LanesAt(Recording.Entry)],
                Mid = new int[site.LanesAt(Recording.Mid)],
                StopBar = new int[site.LanesAt(Recording.StopBar)],
            },
        };
    }

    public static List<NodeCycle> Play(NodeConfig config, Recording recording, Period period, int cvLateSeconds = 0)
    {
        var run = new NodeRun(config, period.FromSeconds);
        for (int station = Recording.Entry; station <= Recording.StopBar; station++)
        {
            foreach (var pulse in recording.Pulses[station])
            {
                run.AddEdge(station, pulse.Lane, isOn: true, pulse.OnSeconds);
                run.AddEdge(station, pulse.Lane, isOn: false, pulse.OffSeconds);
            }
        }

        foreach (var (seq, update) in recording.CvMessages(period.FromSeconds, period.ToSeconds).Index())
        {
            var message =
                new CvMessage { Run = 1, Seq = seq, In = update.TotalIn, Out = update.TotalOut, OnRamp = update.OnRamp };
            message.AgeMs = 1000 * cvLateSeconds;
            run.Add(update.Seconds + cvLateSeconds, ms => run._node.ReceiveCv(message.ToBytes(), isRetained: false, ms));
        }

        run.PlayUntil(period.ToSeconds);
        return run.Cycles;
    }

    /// <param name="station">As in <see cref="Recording"/>.</param>
    public void AddEdge(int station, int lane, bool isOn, double seconds) =>
        Add(seconds, ms => _node.RecordEdge(config.Pins.FirstLaneOf(Station.Entry + station) + lane, isOn, ms));

    public void PlayUntil(double seconds)
    {
        while (_seconds < seconds)
        {
            _seconds++;
            for (; _due.TryPeek(out var apply, out var at) && at.Seconds <= _seconds; _due.Dequeue())
            {
                apply(Ms(at.Seconds));
            }

            // The node works a little behind its clock, so this plays exactly this second.
            _node.Advance(Ms(_seconds) + Node.SettleMs);
            if (_node.Outbox.Peek() is { } report)
            {
                _node.Outbox.Acknowledge(report.Seq);
                Cycles.Add(new NodeCycle(_seconds, report, _node.Status(Ms(_seconds), 0).Doubts));
            }
        }
    }

    private static long Ms(double seconds) => (long)Math.Ceiling(seconds * 1000);

    private void Add(double seconds, Action<long> apply)
    {
        if (seconds > _seconds)
        {
            _due.Enqueue(apply, (seconds, _added++));
        }
    }
}
