using RampNode.Files;
using RampNode.Traffic.Simulation;

namespace RampNode.Traffic.Logs.Events;

/// <summary>Pairs a station's on- and off-events into calls, unfiltered, as a detector card would put them on a wire.</summary>
internal sealed class RawCalls(EventScan scan, int[] lanes, WallTime start, long cycleMs, TimeSpan longestSilence)
{
    /// <summary>A call whose off-event was lost ends this long before the next, so that a node counts both.</summary>
    private const int BreakMs = 200;

    private readonly SteadyClock _clock = new(start, scan, longestSilence, new LogDefects(new Findings()));
    private readonly long _startMs = CycleCutter.StartMs(start, cycleMs);
    private readonly Queue<Call> _calls = [];
    private readonly Call?[] _open = new Call?[lanes.Length];

    /// <summary>In order of their leading edges.</summary>
    public IEnumerable<Pulse> Pair(IEnumerable<DetectorEvent> events)
    {
        foreach (var next in events)
        {
            long ms = _clock.ToSteadyMs(next.Time, new FilePlace("", next.Line)) - _startMs;
            if (next.Kind is EventKind.On or EventKind.Off && Array.IndexOf(lanes, next.Lane) is >= 0 and int lane)
            {
                Take(lane, next.Kind, ms);
            }

            while (_calls.TryPeek(out var first) && first.OffMs is not null)
            {
                yield return _calls.Dequeue().ToPulse();
            }
        }

        foreach (var call in _calls)
        {
            yield return call.ToPulse();
        }
    }

    private void Take(int lane, EventKind kind, long ms)
    {
        if (_open[lane] is { } open)
        {
            if (kind == EventKind.On && open.OnMs == ms)
            {
                return;
            }

            open.OffMs = kind == EventKind.Off ? ms
                : scan.Channels[lanes[lane]].HasOffEvents ? Math.Max((open.OnMs + ms) / 2, ms - BreakMs)
                : open.OffMs;
            _open[lane] = null;
        }

        if (kind == EventKind.On)
        {
            var call = new Call(ms, lane) { OffMs = scan.Channels[lanes[lane]].HasOffEvents ? null : ms + LoggedLane.PulseMs };
            _calls.Enqueue(_open[lane] = call);
        }
    }

    private sealed record Call(long OnMs, int Lane)
    {
        public long? OffMs { get; set; }

        public Pulse ToPulse() => new(OnMs / 1000.0, (OffMs ?? OnMs + LoggedLane.PulseMs) / 1000.0, Lane);
    }
}
