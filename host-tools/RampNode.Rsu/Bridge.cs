using RampNode.Core.Messages;
using RampNode.Rsu.Judging;
using RampNode.Rsu.Reading;
using RampNode.Rsu.Timing;
using RampNode.Rsu.Tracking;

namespace RampNode.Rsu;

/// <summary>
/// Basic Safety Messages in, <c>cv</c> messages out: at once on every change, and as a heartbeat in between. Its clock
/// follows the messages, so that a recording gives the same counts at any speed, and <see cref="Tick"/> moves it while none come.
/// To report an empty ramp from a dead or unusable feed would mislead the node, so it then sends nothing.
/// </summary>
internal sealed class Bridge
{
    public const int TickMs = 250;

    private const int HeartbeatMs = 4000;

    /// <summary>Nothing is sent until the vehicles that are already on the ramp have been found.</summary>
    private const int WarmUpMs = 2000;

    /// <summary>When this many vehicles on the ramp all fall silent together, it is the feed that has failed.</summary>
    private const int VehiclesForOutage = 3;
    private const int OutageMs = 3000;
    private const double OutageIntervals = 2.5;

    /// <summary>With more seconds than this between positions, a crossing is old news by the time it is seen.</summary>
    private const double SparseSeconds = 1.5;

    private readonly RampLine _ramp;
    private readonly TimeSpan _longestSilence;
    private readonly Action<CvMessage, long> _send;
    private readonly Action<string> _warn;
    private readonly MessageClock _clock = new();
    private CvMessage _sent = new() { Run = NewRun() };
    private long _nowMs;
    private long _sentMs = -HeartbeatMs;
    private long _trueAtMs = long.MinValue;
    private long _heardMs;
    private long? _warmingSinceMs = 0;
    private long _idleMs;
    private int _order;
    private bool _hasMoved;
    private bool _isFeedLost;
    private bool _isBroken;

    /// <param name="send">Given each message with the time by the bridge's clock.</param>
    public Bridge(RampLine ramp, TimeSpan longestSilence, Action<CvMessage, long> send, Action<string> warn)
    {
        (_ramp, _longestSilence, _send, _warn) = (ramp, longestSilence, send, warn);
        Counter = new RampCounter(ramp);
        Judge = new FeedJudge(Counter, Timeline, _clock, warn);
    }

    public RampCounter Counter { get; }

    public FeedJudge Judge { get; }

    public Timeline Timeline { get; } = new();

    /// <summary>How far the bridge's clock is behind the real time.</summary>
    public long AgeMs { get; set; }

    private int OnRamp => Math.Min(Counter.OnRamp, CvMessage.MaxOnRamp);

    /// <summary>Sends nothing until a message has been heard.</summary>
    public void AwaitFeed() => _isFeedLost = true;

    /// <summary>Places a message in time and against the ramp. Null if it has no time.</summary>
    /// <param name="arrivalMs">In a live feed, the time now.</param>
    public Sighting? Sight(in Bsm message, long? arrivalMs = null)
    {
        // Some feeds write 0 for a heading that they lack. A vehicle that is truly going north shows it by its positions.
        double heading = message.Heading == 0 ? double.NaN : message.Heading;
        var place = message.HasPosition ? _ramp.Locate(message.Latitude, message.Longitude, heading) : null;
        Judge.Signs.NoteMessage(message, isNear: place is { IsNear: true });
        if (Timeline.Place(message.SecMark, message.StampMs ?? arrivalMs) is not { } timeMs)
        {
            return null;
        }

        var whereabouts =
            place is not null ? Whereabouts.WithinReach : message.HasPosition ? Whereabouts.OutOfReach : Whereabouts.NoPosition;
        double turn = heading - (place?.Bearing ?? 0);
        return new Sighting(timeMs, message.Id, place ?? default, (float)message.Speed, (float)turn, _order++, whereabouts)
        {
            IsDisputed = message is { SecMark: not null, StampMs: not null } && Timeline.IsAstray,
        };
    }

    /// <param name="isSure">The messages have been sorted, so a jump in time needs no others to bear it out.</param>
    public void Add(in Sighting sighting, bool isSure)
    {
        // A sparse feed has no others to wait for.
        isSure |= !sighting.IsDisputed && Judge.Signs.Interval is 0 or > SparseSeconds;
        long? stepMs = _clock.Move(sighting.TimeMs, _idleMs, isSure);
        if (stepMs > 0)
        {
            Advance(stepMs.Value - _idleMs);
            _idleMs = 0;
            _hasMoved = true;
        }

        if (_isFeedLost)
        {
            _isFeedLost = false;
            _warmingSinceMs = _nowMs;
        }

        _heardMs = _nowMs;
        Counter.Add(sighting, isTimely: stepMs is not null, _nowMs);
        Judge.Signs.NoteSighting(sighting);
        SendIfDue(Counter.CrossedAgoMs);
    }

    /// <summary>For a live feed: time has passed.</summary>
    public void Tick(long elapsedMs)
    {
        if (!_hasMoved)
        {
            _idleMs += elapsedMs;
            Advance(elapsedMs);
        }

        _hasMoved = false;
    }

    /// <summary>Judges the feed for the last time.</summary>
    /// <param name="sendsTotals">Send them as they stand, if the feed is usable.</param>
    public void End(bool sendsTotals)
    {
        Judge.Signs.HasEnded = true;
        Review();
        if (sendsTotals && Judge.Fault is null)
        {
            Send(crossedAgoMs: null);
        }
    }

    private static long NewRun() => Random.Shared.NextInt64(CvMessage.MaxCounter);

    private void Advance(long byMs)
    {
        for (long endMs = _nowMs + byMs; _nowMs < endMs;)
        {
            long nextTickMs = ((_nowMs / TickMs) + 1) * TickMs;
            _nowMs = _isFeedLost ? endMs : Math.Min(endMs, nextTickMs);
            if (_nowMs >= nextTickMs)
            {
                WatchFeed();
                Counter.Expire(_nowMs);
                Review();
                SendIfDue(crossedAgoMs: null);
            }
        }
    }

    private void Review()
    {
        Judge.Review(_nowMs);
        _isBroken |= Judge.Fault is not null;
    }

    private void WatchFeed()
    {
        long silentMs = _nowMs - _heardMs;
        bool isOutage = silentMs >= Math.Max(OutageMs, OutageIntervals * 1000 * Judge.Signs.Interval)
            && Counter.OnRamp >= VehiclesForOutage && Counter.Talking >= VehiclesForOutage;
        if (!_isFeedLost && (isOutage || silentMs >= _longestSilence.TotalMilliseconds))
        {
            _isFeedLost = _isBroken = true;
            _warn($"No Basic Safety Message has come for {silentMs / 1000} s, with {Counter.OnRamp} on the ramp. "
                + "No counts are sent until the next one.");
        }
    }

    private void SendIfDue(int? crossedAgoMs)
    {
        if (_isFeedLost || Judge.Fault is not null || Judge.Signs.IsUndecided || !HasWarmedUp())
        {
            return;
        }

        bool hasChanged = (Counter.In, Counter.Out, OnRamp) != (_sent.In, _sent.Out, _sent.OnRamp);
        if (hasChanged || _nowMs - _sentMs >= HeartbeatMs)
        {
            Send(crossedAgoMs);
        }
    }

    /// <summary>It takes two positions to place a vehicle.</summary>
    private bool HasWarmedUp()
    {
        long? warmingMs = _nowMs - _warmingSinceMs;
        if (warmingMs >= WarmUpMs && (warmingMs >= 2000 * Judge.Signs.Interval || !Counter.HasUnplaced))
        {
            _warmingSinceMs = null;
            Judge.NoteWarmedUp();
        }

        return _warmingSinceMs is null;
    }

    private void Send(int? crossedAgoMs)
    {
        // In a sparse feed, totals with no new crossing are sure only up to one interval ago. Their time never runs back.
        double interval = Judge.Signs.Interval;
        _trueAtMs = Math.Max(_trueAtMs, _nowMs - (interval > SparseSeconds ? crossedAgoMs ?? (long)(1000 * interval) : 0));
        _sent = new CvMessage
        {
            // A new run keeps the node from counting across a gap.
            Run = _isBroken && _sent.Seq > 0 ? NewRun() : _sent.Run,
            Seq = _sent.Seq + 1,
            In = Counter.In,
            Out = Counter.Out,
            OnRamp = OnRamp,
            AgeMs = (int)Math.Min(AgeMs + _nowMs - _trueAtMs, CvMessage.MaxAgeMs),
        };
        _sentMs = _nowMs;
        _isBroken = false;
        _send(_sent, _nowMs);
    }
}
