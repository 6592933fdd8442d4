using RampNode.Rsu.Reading;
using RampNode.Rsu.Tracking;

namespace RampNode.Rsu.Timing;

/// <summary>
/// Plays a live feed to the bridge. A prompt message goes straight through. Late ones come in batches and out of order, so they
/// are held until all are equally old: the bridge then sees the traffic as it was, and can tell the node how long ago that was.
/// It is told the time, in milliseconds of UTC.
/// </summary>
/// <param name="measuresAge">False if the user has said how old the messages are.</param>
internal sealed class LiveFeed(Bridge bridge, bool measuresAge)
{
    /// <summary>All that comes this soon after the start is put in order, such as a short recording in a pipe.</summary>
    private const int OpeningMs = 2000;
    private const int MostHeld = 1 << 17;

    /// <summary>Times that are older still are those of a recording, or of a clock in the wrong zone.</summary>
    private const int LongestRealAgeMs = 50 * Bsm.MinuteMs;

    private readonly PriorityQueue<Sighting, Sighting> _held = new();
    private readonly Lateness _lateness = new();
    private long _runningMs;

    /// <summary>The time up to which a late feed has been played; null while the feed is prompt.</summary>
    private long? _playedMs;

    /// <summary>The real time since the last message.</summary>
    public long SilentMs { get; private set; }

    private bool IsOpening => _runningMs < OpeningMs;

    public void Receive(Bsm message, long nowMs)
    {
        // The moment of arrival stands in for a stamp.
        var sighting = bridge.Sight(message, nowMs)!.Value;
        SilentMs = 0;
        bool hasAge = measuresAge && message.IsUtc;
        if (hasAge)
        {
            _lateness.Add(nowMs - sighting.TimeMs);
        }

        _held.Enqueue(sighting, sighting);
        if (hasAge && !IsOpening && _playedMs is null && _lateness.HasTurnedLate)
        {
            Measure(0, nowMs);
        }

        Play(IsOpening ? long.MinValue : _playedMs ?? long.MaxValue, nowMs);
    }

    public void Tick(int elapsedMs, long nowMs)
    {
        _runningMs += elapsedMs;
        SilentMs += elapsedMs;
        if (IsOpening && _held.Count > 0)
        {
            return;
        }

        long? beforeMs = _playedMs;
        Measure(elapsedMs, nowMs);
        Play(_playedMs ?? long.MaxValue, nowMs);
        bridge.AgeMs = measuresAge ? nowMs - _playedMs ?? 0 : bridge.AgeMs;
        bridge.Tick(_playedMs - beforeMs is >= 0 and <= Lateness.LongestMs and var playedMs ? playedMs : elapsedMs);
    }

    /// <summary>Nothing more will come.</summary>
    public void End(long nowMs)
    {
        _lateness.Update(0);
        _playedMs = _lateness.DelayMs is > 0 and <= Lateness.LongestMs ? nowMs : null;
        Play(long.MaxValue, nowMs);
    }

    private void Measure(int elapsedMs, long nowMs)
    {
        _lateness.Update(elapsedMs);
        int delayMs = bridge.Judge.Signs.DelayMs = _lateness.DelayMs;
        bridge.Judge.Signs.IsWrongClock = _lateness.LastMs > LongestRealAgeMs;
        long aimMs = nowMs - delayMs;

        // To follow a change in the delay, it plays at half or twice the speed, so that the heartbeat never stops.
        _playedMs = delayMs is 0 or > Lateness.LongestMs ? null
            : _playedMs is { } playedMs && Math.Abs(aimMs - playedMs) <= Lateness.LongestMs
                ? Math.Clamp(aimMs, playedMs + (elapsedMs / 2), playedMs + (2 * elapsedMs))
            : aimMs;
    }

    private void Play(long untilMs, long nowMs)
    {
        while (_held.TryPeek(out var next, out _) && (next.TimeMs <= untilMs || _held.Count > MostHeld))
        {
            _held.Dequeue();
            bridge.AgeMs = !measuresAge ? bridge.AgeMs : _playedMs is null ? 0 : Math.Max(0, nowMs - next.TimeMs);
            bridge.Add(next, isSure: false);
        }
    }
}
