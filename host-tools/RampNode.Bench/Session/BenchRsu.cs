using RampNode.Bench.Rigs;
using RampNode.Core.Messages;

namespace RampNode.Bench.Session;

/// <summary>Plays the RSU. Vehicles leave in the order in which they came, and a share α of them is connected.</summary>
/// <param name="alpha">Zero at a site with no RSU, where it only keeps count of the queue.</param>
internal sealed class BenchRsu(IRig rig, string site, float alpha)
{
    private const int HeartbeatMs = 4000;

    private readonly Queue<Passage> _passages = new();
    private long _startMs;
    private long _heartbeatDueMs;
    private long _seq;
    private int _entered;
    private int _left;
    private (int In, int Out) _atStart;
    private bool _isSilent = true;
    private bool _wasSilent;

    /// <summary>New for each run of the bench, so that the node starts its totals afresh.</summary>
    public long Run { get; } = Random.Shared.NextInt64(CvMessage.MaxCounter);

    /// <summary>The messages since <see cref="Begin"/>, timed from then.</summary>
    public List<(long TimeMs, byte[] Payload)> Sent { get; } = [];

    public int TrueQueue => _entered - _left;

    /// <summary>When <see cref="Act"/> next has something to do.</summary>
    public long DueMs => Math.Min(
        _passages.TryPeek(out var next) ? _startMs + next.TimeMs : long.MaxValue,
        _isSilent ? long.MaxValue : _heartbeatDueMs);

    /// <summary>The counts since <see cref="Begin"/>; null if the node cannot know them.</summary>
    public CvCounts? Counts => _isSilent || _wasSilent
        ? null
        : new(Totals.In - _atStart.In, Totals.Out - _atStart.Out, _atStart.In - _atStart.Out, Totals.In - Totals.Out);

    private (int In, int Out) Totals => ((int)(_entered * alpha), (int)(_left * alpha));

    public void Begin(Stimulus stimulus, long startMs)
    {
        (_wasSilent, _isSilent, _startMs, _atStart) = (_isSilent, stimulus.IsRsuSilent || alpha == 0, startMs, Totals);
        _passages.Clear();
        Sent.Clear();
        stimulus.Passages.OrderBy(passage => passage.TimeMs).ToList().ForEach(_passages.Enqueue);
    }

    /// <summary>Moves the vehicles that are due, and sends the totals if they have changed or a heartbeat is due.</summary>
    public void Act()
    {
        var before = Totals;
        long nowMs = rig.NowMs;
        while (_passages.TryPeek(out var passage) && _startMs + passage.TimeMs <= nowMs)
        {
            _entered += passage.Entered;
            _left += passage.Left;
            _passages.Dequeue();
        }

        if (!_isSilent && (Totals != before || nowMs >= _heartbeatDueMs))
        {
            _heartbeatDueMs = nowMs + HeartbeatMs;
            var message =
                new CvMessage { Run = Run, Seq = ++_seq, In = Totals.In, Out = Totals.Out, OnRamp = Totals.In - Totals.Out };
            Sent.Add((nowMs - _startMs, message.ToBytes()));
            rig.Publish(Topics.Cv(site), Sent[^1].Payload);
        }
    }
}
