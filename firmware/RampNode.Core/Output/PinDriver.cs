namespace RampNode.Core.Output
{
    /// <summary>Shapes the pin's level for the controller: a steady call with its breaks, or a train of pulses.</summary>
    internal sealed class PinDriver
    {
        /// <summary>
        /// Ample for a controller that scans its inputs, while the occupancy of any 30 s stays near 90% or above.
        /// </summary>
        public const int BreakMs = 1000;

        /// <summary>With ten passes a second, a pulse lasts 0.2 s, so that with no call the occupancy is under 25%.</summary>
        public const int PulseMs = 150;

        /// <summary>
        /// In a call, a pulse lasts half as long as the gap before it, so that the occupancy is a third. IRIS has no
        /// override, and only an occupancy over 25% hurries it. With longer pulses than this, the occupancy of 30 s could
        /// swing by 50%, for which IRIS can fail a detector.
        /// </summary>
        public const int LongestPulseMs = 7000;

        /// <summary>About one a second: IRIS fails a detector that counts 38 in 30 s.</summary>
        public const int PulsePeriodMs = 950;

        /// <summary>A pulse can end only at a pass of the main loop, so it is ended one early rather than one late.</summary>
        private const int PassMs = 100;

        /// <summary>A stop-bar loop that chatters must not leave the pin pulsing for hours afterwards.</summary>
        private const int LeastCount = -30;

        private const long Never = long.MinValue / 2;

        private bool _isHigh;
        private long _roseMs = Never;
        private long _lowUntilMs = Never;

        /// <summary>The queue as a counting controller has it: the pulses given, less the vehicles at the stop bar.</summary>
        private int _count;

        public PinDriver(bool level) => _isHigh = level;

        public bool Level => _isHigh;

        /// <summary>The occupancy mode.</summary>
        /// <param name="maxCallSeconds">Zero never breaks a call.</param>
        public void Hold(long nowMs, bool isCalling, int maxCallSeconds)
        {
            if (!_isHigh || _roseMs == Never)
            {
                _roseMs = nowMs;
            }
            else if (maxCallSeconds != 0 && nowMs - _roseMs >= maxCallSeconds * 1000L)
            {
                _lowUntilMs = nowMs + BreakMs;
            }

            _isHigh = isCalling && nowMs >= _lowUntilMs;
        }

        /// <summary>The count mode: pulses until the controller's count has come up to <paramref name="queue"/>.</summary>
        /// <param name="left">Vehicles at the stop bar since the last call of this method.</param>
        public void Pulse(long nowMs, bool isCalling, int queue, int left)
        {
            _count = _count - left < LeastCount ? LeastCount : _count - left;
            if (_isHigh && nowMs - _roseMs >= PulseMs && !(isCalling && IsStretched(nowMs - _roseMs)))
            {
                // However long a stall has stretched the pulse, a whole gap follows it.
                _isHigh = false;
                _lowUntilMs = nowMs + PulseMs;
            }
            else if (!_isHigh && _count < queue && nowMs - _roseMs >= PulsePeriodMs && nowMs >= _lowUntilMs)
            {
                _isHigh = true;
                _roseMs = nowMs;
                _count++;
            }
        }

        private bool IsStretched(long highMs)
        {
            long gapMs = _roseMs - (_lowUntilMs - PulseMs);
            return highMs < LongestPulseMs && 2 * (highMs + PassMs) < gapMs;
        }
    }
}
