using RampNode.Core.Output;

namespace RampNode.Monitor;

/// <summary>Times a call for a long queue or wait. One that drops for a few minutes is still the same call.</summary>
internal sealed class CallClock
{
    private const long LongestBreakMs = 10 * TimeSpan.MillisecondsPerMinute;

    private long _callMs;
    private long _breakMs;

    /// <summary>From the start of the call to its last cycle; zero once it is over.</summary>
    public long Seconds => _callMs / 1000;

    /// <summary>Only the cycles that arrive are timed, so neither a gap nor a node's wrong clock makes a call long.</summary>
    public void Add(QueuePoint cycle)
    {
        _breakMs += cycle.CycleMs;
        if (cycle.Call is CallReason.Queue or CallReason.Wait)
        {
            (_callMs, _breakMs) = (_callMs + (_callMs > 0 ? _breakMs : cycle.CycleMs), 0);
        }
        else if (_breakMs >= LongestBreakMs)
        {
            _callMs = 0;
        }
    }
}
