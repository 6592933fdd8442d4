using RampNode.Core.Configuration;
using RampNode.Core.Estimation;
using RampNode.Core.Messages;
using RampNode.Core.Output;

namespace RampNode.Core.Running
{
    /// <summary>
    /// Decides which estimates can be trusted, whether to call for a faster meter, and the level of the output pin.
    /// </summary>
    internal sealed class QueueHighOutput
    {
        /// <summary>
        /// In the count mode the controller's count keeps this far from the upper threshold, on the side that the call
        /// decides, since it dips with each vehicle that leaves.
        /// </summary>
        public const int CountMargin = 2;

        /// <summary>Between cycle ends the estimate is read this often. The passes in between only time the pin.</summary>
        private const int LookEveryMs = 1000;

        private readonly bool _callsWhenUntrusted;
        private readonly MatchingEstimator _matching;
        private readonly FixedGainTrust _fixedGain = new FixedGainTrust();
        private readonly CallRule _rule = new CallRule();
        private readonly PinDriver _pin;
        private OutputSettings _settings;

        // As of the last cycle's end. Before the first there is no tuning, and nothing is trusted.
        private Tuning? _tuning;
        private bool _isTrusted;
        private bool _hasStopBarFailed;
        private float _queueOverMatching;
        private float _allowance;

        private long _nextLookMs = long.MaxValue;
        private int _queueToCount;
        private int _releasedNoted;

        public QueueHighOutput(OutputSettings settings, bool levelWhenUntrusted, MatchingEstimator matching)
        {
            _settings = settings;
            _callsWhenUntrusted = levelWhenUntrusted;
            _matching = matching;
            _pin = new PinDriver(levelWhenUntrusted && settings.Mode == OutputMode.Occupancy);
            Reason = levelWhenUntrusted ? CallReason.Fallback : CallReason.None;
        }

        /// <summary>The pin itself, with its breaks or pulses.</summary>
        public bool Level => _pin.Level;

        public CallReason Reason { get; private set; }

        /// <summary>The pin's mode changes at once, and the rule for a call by the end of the cycle.</summary>
        public void Retune(OutputSettings settings) => _settings = settings;

        /// <summary>Fills in the report's call, its least rate and, for the headline, <see cref="Quality.Untrusted"/>.</summary>
        /// <param name="areLoopsMisread">No estimate is to be trusted, whatever it says of itself.</param>
        public void EndCycle(long endMs, QueueMessage report, bool areLoopsMisread, float bypassShare)
        {
            _tuning = report.Tuning;
            _fixedGain.EndCycle(report);

            EstimatorKind source = _settings.HasEstimator ? _settings.Estimator : _tuning.Estimator;
            float queue =
                source == EstimatorKind.Robust ? report.Robust : source == EstimatorKind.Tuned ? report.Tuned : report.Matching;
            _isTrusted = !areLoopsMisread && IsTrusted(source);
            _hasStopBarFailed = (report.Flags & Quality.LoopsIgnored) != 0 && !report.IsStopBarSound;
            _queueOverMatching = queue - report.Matching;
            _allowance = source == EstimatorKind.Matching ? CallRule.Deviations * report.MatchingSd : 0f;
            if (_settings.HasEstimator)
            {
                _rule.WatchLoops(report);
            }
            else
            {
                _rule.WatchQueueAlone(queue, _tuning);
            }

            Look(endMs, queue, _tuning);
            report.CallReason = Reason;
            report.QueueHigh = Reason != CallReason.None;
            report.Flags |= !areLoopsMisread && IsTrusted(_tuning.Estimator) ? Quality.None : Quality.Untrusted;
            report.LeastRate = _isTrusted
                ? LeastRate.Of(
                    _matching, 1f - bypassShare, endMs, queue, _tuning.QueueHighOn, _settings.MaxWaitSeconds, report.CycleMs)
                : QueueMessage.Unknown;
        }

        /// <summary>Call it in every pass, after the cycles that are due have ended.</summary>
        /// <param name="playedUntilMs">The time up to which the estimator has been given the loops' pulses.</param>
        /// <param name="released">The running count of the metered lanes at the stop bar.</param>
        public void Advance(long nowMs, long playedUntilMs, int released)
        {
            if (playedUntilMs >= _nextLookMs)
            {
                Look(playedUntilMs, _matching.QueueAt(playedUntilMs) + _queueOverMatching, _tuning!);
            }

            // Without departures there would be no pulses, which a controller would take for a ramp with no demand.
            if (_settings.Mode == OutputMode.Count && !(_hasStopBarFailed && Reason != CallReason.None))
            {
                _pin.Pulse(nowMs, Reason != CallReason.None, _queueToCount, released - _releasedNoted);
            }
            else
            {
                _pin.Hold(nowMs, Reason != CallReason.None, _settings.MaxCallSeconds);
            }

            _releasedNoted = released;
        }

        private bool IsTrusted(EstimatorKind estimator) =>
            estimator == EstimatorKind.Matching ? _matching.IsTrusted : _fixedGain.IsTrusted;

        private void Look(long timeMs, float queue, Tuning tuning)
        {
            if (_settings.HasEstimator)
            {
                _rule.WatchQueue(queue, _allowance + _matching.EnteredWithin(timeMs, CallRule.LookAheadMs), tuning);
                _rule.WatchWait(_matching.IsTrusted ? _matching.WaitAt(timeMs) : 0f, queue, _settings.MaxWaitSeconds);
            }

            Reason = _isTrusted ? _rule.Reason
                : _callsWhenUntrusted ? CallReason.Fallback
                : _rule.IsLoopCovered ? CallReason.Queue
                : CallReason.None;
            _nextLookMs = _settings.HasEstimator || _settings.Mode == OutputMode.Count ? timeMs + LookEveryMs : long.MaxValue;
            _queueToCount = _settings.Mode == OutputMode.Count ? QueueToCount(queue, tuning.QueueHighOn) : 0;
        }

        private int QueueToCount(float queue, int threshold)
        {
            int vehicles = _isTrusted && 0f < queue ? Floats.Scaled(queue, 1) : 0;
            int calling = threshold + CountMargin;
            int quiet = threshold < CountMargin ? 0 : threshold - CountMargin;
            return Reason != CallReason.None ? (vehicles < calling ? calling : vehicles) : (vehicles < quiet ? vehicles : quiet);
        }
    }
}
