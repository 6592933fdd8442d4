using nanoFramework.Hardware.Esp32;
using RampNode.Esp32.Networking;

namespace RampNode.Esp32
{
    /// <summary>
    /// When a restart is the only cure.
    /// One costs the estimators the queue, so a broker that is merely down is no reason.
    /// </summary>
    internal sealed class RestartPolicy
    {
        private const string KeepsHanging = "the MQTT client keeps hanging";
        private const string MemoryIsLow = "memory is running out";
        private const string SilentDay = "no word from the broker for a day";
        private const long MinuteMs = 60 * 1000;
        private const long HourMs = 60 * MinuteMs;
        private const long DayMs = 24 * HourMs;

        /// <summary>The tick counter wraps after 497 days, and a thread that is asleep then never wakes.</summary>
        private const long RestartWhenQuietMs = 480 * DayMs;
        private const long RestartAnywayMs = 490 * DayMs;
        private const long QuietMs = 2 * MinuteMs;

        /// <summary>Keeps a fault that a restart does not cure from making the node useless.</summary>
        private const long ShortestRunMs = HourMs;

        /// <summary>After this long without a word from the broker, the fault may be in the node's own network stack.</summary>
        private const long LongestSilenceMs = DayMs;

        /// <summary>Once a restart has not helped, the broker is really away, or the site works without one.</summary>
        private const long LongestSilenceAgainMs = 30 * DayMs;
        private const int MostHangsInARow = 3;

        /// <summary>A stall or a handshake takes memory for a moment, whereas a leak keeps it.</summary>
        private const int MostLowReadingsInARow = 3;

        private readonly BrokerLink _link;
        private readonly LoopInputs _inputs;
        private readonly Heaps _heaps;
        private readonly bool _hasRestartedForSilence;
        private long _checkedMs;
        private int _lowReadings;

        public RestartPolicy(BrokerLink link, LoopInputs inputs, Heaps heaps, string lastReason)
        {
            _link = link;
            _inputs = inputs;
            _heaps = heaps;
            _hasRestartedForSilence = lastReason == SilentDay;
            _checkedMs = inputs.StartMs;
        }

        /// <summary>Whether a reason given here may be the network's doing, and so may come back in the next run.</summary>
        public static bool IsAFault(string reason) => reason == KeepsHanging || reason == MemoryIsLow || reason == SilentDay;

        /// <summary>Why the board should restart now, or null. It looks once a minute.</summary>
        public string? Reason(long nowMs)
        {
            if (nowMs - _checkedMs < MinuteMs)
            {
                return null;
            }

            _checkedMs = nowMs;
            return IsTickWrapNear(nowMs) ? "the tick counter is about to wrap"
                : nowMs - _inputs.StartMs < ShortestRunMs ? null
                : _link.HangsInARow >= MostHangsInARow ? KeepsHanging
                : IsSilentTooLong(nowMs) ? SilentDay
                : StaysLowOnMemory() ? MemoryIsLow
                : null;
        }

        private bool StaysLowOnMemory()
        {
            _lowReadings = _heaps.IsEitherLow() ? _lowReadings + 1 : 0;
            return _lowReadings >= MostLowReadingsInARow;
        }

        /// <summary>An empty ramp is the one time when a node that has forgotten the queue is right about it.</summary>
        private bool IsQuiet(long nowMs) => nowMs - _inputs.LastEdgeMs >= QuietMs;

        private bool IsSilentTooLong(long nowMs)
        {
            long limitMs = _hasRestartedForSilence && !_link.HasHeard ? LongestSilenceAgainMs : LongestSilenceMs;
            return nowMs - _link.LastHeardMs >= limitMs + (IsQuiet(nowMs) ? 0 : DayMs);
        }

        /// <summary>
        /// The tick counter runs from the chip's reset, as this timer does.
        /// TickCount64 starts again with the interpreter.
        /// </summary>
        private bool IsTickWrapNear(long nowMs)
        {
            long chipUptimeMs = (long)(HighResTimer.GetCurrent() / 1000);
            return chipUptimeMs >= (IsQuiet(nowMs) ? RestartWhenQuietMs : RestartAnywayMs);
        }
    }
}
