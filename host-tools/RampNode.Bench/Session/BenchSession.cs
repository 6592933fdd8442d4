using RampNode.Bench.Rigs;
using RampNode.Core.Configuration;
using RampNode.Core.Messages;
using RampNode.Core.Running;
using RampNode.Files;

namespace RampNode.Bench.Session;

/// <summary>
/// Keeps the bench in step with the node, whose reports are the only sign of where its cycles begin. Whatever makes
/// going on pointless throws an <see cref="InputException"/> that names the cause.
/// </summary>
/// <param name="config">What the node should be running.</param>
/// <param name="generatorName">Null when the pulses come from a lab generator.</param>
internal sealed class BenchSession(IRig rig, NodeConfig config, string? generatorName, CancellationToken cancellation)
{
    /// <summary>An RSU sends at least every 5 s.</summary>
    private const int ListenForRsuMs = 6000;
    private const int LongestBootMs = 60_000;
    private const int ReportGraceMs = 15_000;
    private const int InStepMs = 1000;
    private const int CyclesToGetInStep = 8;

    private readonly BenchRsu _rsu = new(rig, config.Site, config.Alpha);
    private readonly GeneratorLink? _generator = generatorName is null ? null : new(rig, generatorName, config.Pins);
    private Twin? _twin;
    private QueueMessage? _report;
    private long _reportMs;
    private long _lateMs;
    private bool _isNodeOnline;

    /// <summary>The node's latest status while it was online.</summary>
    public StatusMessage? Status { get; private set; }

    /// <summary>Called after each cycle of <see cref="Play"/>.</summary>
    public Action? OnCycle { get; init; }

    /// <summary>Sends nothing until it is clear that this is no working ramp, whose node the bench would mislead.</summary>
    public StatusMessage AwaitBoards()
    {
        Serve(rig.NowMs + ListenForRsuMs, () => false);
        Serve(rig.NowMs + LongestBootMs, () => _isNodeOnline && _generator?.IsOnline != false);
        if (!_isNodeOnline)
        {
            throw new InputException(
                $"The node {config.Site} is not online. Check its power and network, what it prints on its serial port, " +
                "and that this is the broker that it was flashed for.");
        }

        _generator?.RequireReady();
        return Status!;
    }

    /// <summary>
    /// Returns at a report that came a cycle after the one before, and so is fresh rather than from the node's buffer.
    /// </summary>
    public QueueMessage GetInStep()
    {
        _rsu.Begin(new Stimulus(), rig.NowMs);
        _generator?.Send(new Stimulus());
        AwaitReport(NodeConfig.MaxCycleMs);
        for (long endMs = rig.NowMs + (CyclesToGetInStep * _report!.CycleMs); rig.NowMs < endMs;)
        {
            long previousMs = _reportMs;
            var report = AwaitReport(_report.CycleMs);
            if (Math.Abs(_reportMs - previousMs - report.CycleMs) <= InStepMs)
            {
                _twin = new Twin(config, idleCycles: report.Seq);
                return report;
            }
        }

        throw new InputException("The node's reports arrive too unevenly to time pulses by. Use a nearer broker, or Ethernet.");
    }

    public PlayedCycle Play(Stimulus stimulus)
    {
        var (previous, previousMs) = (_report!, _reportMs);
        long lagMs = Node.SettleMs + _lateMs + (rig.NowMs - previousMs);
        _rsu.Begin(stimulus, rig.NowMs);
        _generator?.Send(stimulus);
        var report = AwaitReport(config.CycleMs);
        if (report.Run != previous.Run)
        {
            throw new InputException(
                "The node restarted during the test. Suspect its power supply or watchdog; its serial port says why.");
        }

        if (report.Seq != previous.Seq + 1)
        {
            throw new InputException(
                $"The report of cycle {previous.Seq + 1} never came. Check the bench's connection to the broker.");
        }

        _lateMs = Math.Max(0, _lateMs + _reportMs - previousMs - config.CycleMs);
        OnCycle?.Invoke();
        lagMs += _generator?.LagMs() ?? 0;
        var twin = _twin!.Play(stimulus, _rsu.Sent);
        return new(report, _rsu.Counts, _rsu.TrueQueue, lagMs, _generator?.SlipMs ?? 0, _generator?.PinBefore, twin);
    }

    private QueueMessage AwaitReport(int cycleMs)
    {
        var previous = _report;
        Serve(rig.NowMs + cycleMs + ReportGraceMs, () => _report != previous);
        return _report != previous ? _report! : throw new InputException(
            $"No report came from the node for {(cycleMs + ReportGraceMs) / 1000} s. Check its power and network, " +
            $"and that the broker lets it write {Topics.Queue(config.Site)}.");
    }

    /// <summary>Plays the RSU and listens, until the time or the condition.</summary>
    private void Serve(long untilMs, Func<bool> isDone)
    {
        while (!isDone() && rig.NowMs < untilMs)
        {
            _rsu.Act();
            if (rig.Receive(Math.Min(untilMs, _rsu.DueMs), cancellation) is { } heard)
            {
                _generator?.Hear(heard);
                Hear(heard);
            }
        }
    }

    private void Hear(Heard heard)
    {
        var (topic, payload, isRetained) = heard.Message;
        if (topic == Topics.Status(config.Site))
        {
            var status = StatusMessage.Parse(payload, out string? refusal) ?? throw Unreadable(topic, refusal);
            (_isNodeOnline, Status) = (status.Online, status.Online ? status : Status);
        }
        else if (topic == Topics.Queue(config.Site) && !isRetained)
        {
            var report = QueueMessage.Parse(payload, out string? refusal) ?? throw Unreadable(topic, refusal);
            if (report.Run != _report?.Run || report.Seq > _report.Seq)
            {
                (_report, _reportMs) = (report, heard.TimeMs);
            }
        }
        else if (topic == Topics.Cv(config.Site) && !isRetained
            && CvMessage.Parse(payload, out _) is { } cv && cv.Run != _rsu.Run)
        {
            throw new InputException(
                $"An RSU or another bench is sending on {topic}, and the bench must be the only one. " +
                "Stop it, or use a broker apart from the working ramps.");
        }
    }

    private static InputException Unreadable(string topic, string? refusal) => new(
        $"A message on {topic} cannot be read ({UserText.Quote(refusal)}). Use the same release of rampnode and the firmware.");
}
