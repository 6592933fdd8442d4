using RampNode.Core.Configuration;
using RampNode.Core.Detection;
using RampNode.Core.Messages;

namespace RampNode.Core.Output
{
    /// <summary>
    /// When the output calls. The queue and the wait each have a threshold to begin a call and a lower one to end it.
    /// docs/meter.md gives the rule in words.
    /// </summary>
    internal sealed class CallRule
    {
        /// <summary>A controller takes up to two of its 30 s intervals to read a call and turn a growing queue round.</summary>
        public const int LookAheadMs = 60000;

        /// <summary>
        /// The margin is at most this share of the lower threshold. Otherwise a short ramp or a wide band would hold a call
        /// with no queue at all.
        /// </summary>
        public const float MostMarginShare = 0.6f;

        /// <summary>A queue that spills costs more than a call that was not needed, so the estimate is read high.</summary>
        public const float Deviations = 2f;

        /// <summary>The shares of the wait limit at which a call begins and ends.</summary>
        public const float WaitOnShare = 0.875f;
        public const float WaitOffShare = 0.625f;

        /// <summary>
        /// The occupancies that show a queue over the entry loops, as in the ordinary override, and over the mid-ramp ones.
        /// </summary>
        public const int EntryCoveredPermille = 350;
        public const int MidCoveredPermille = 200;

        /// <summary>A loop that has died is not found for some minutes. Until then it is only silent.</summary>
        private const int SilentMs = 60000;

        /// <summary>A wait is believed only if someone is there to wait.</summary>
        private const float LeastQueueForWait = 1.5f;

        private int _entrySilentMs;
        private bool _isQueueLong;
        private bool _isWaitLong;

        /// <summary>This calls for a long queue even while the estimate is not trusted.</summary>
        public bool IsLoopCovered { get; private set; }

        public CallReason Reason =>
            _isQueueLong || IsLoopCovered ? CallReason.Queue : _isWaitLong ? CallReason.Wait : CallReason.None;

        /// <param name="margin">
        /// How much longer than <paramref name="queue"/> the true queue may be by the time that a call takes effect.
        /// </param>
        public void WatchQueue(float queue, float margin, Tuning tuning)
        {
            float ahead = queue + Floats.Limit(margin, 0f, MostMarginShare * tuning.QueueHighOff);
            _isQueueLong = _isQueueLong ? tuning.QueueHighOff < ahead : !(ahead < tuning.QueueHighOn);
        }

        /// <summary>
        /// The pin takes the place of a queue loop, so it calls whenever that loop would, whatever the estimate. While the entry
        /// loops are failed or silent, nothing sees beyond the mid-ramp loops, and those take their part.
        /// </summary>
        public void WatchLoops(QueueMessage report)
        {
            _entrySilentMs = report.In != 0 ? 0 : _entrySilentMs < SilentMs ? _entrySilentMs + report.CycleMs : SilentMs;
            IsLoopCovered = IsAnyCovered(report.Lanes, report.EntryLanes, EntryCoveredPermille)
                || ((_entrySilentMs >= SilentMs || !report.IsEntrySound)
                    && IsAnyCovered(report.MidLanes, report.MidLanes.Length, MidCoveredPermille));
        }

        /// <param name="maxWaitSeconds">Zero for no limit.</param>
        public void WatchWait(float waitSeconds, float queue, int maxWaitSeconds) => _isWaitLong =
            maxWaitSeconds != 0
            && LeastQueueForWait < queue
            && (_isWaitLong ? WaitOffShare : WaitOnShare) * maxWaitSeconds < waitSeconds;

        /// <summary>The whole rule of an output that has no estimator of its own.</summary>
        public void WatchQueueAlone(float queue, Tuning tuning)
        {
            IsLoopCovered = _isWaitLong = false;
            WatchQueue(queue, 0f, tuning);
        }

        /// <summary>The lanes' mean would hide a queue beside a lane that is closed or not metered.</summary>
        private static bool IsAnyCovered(LaneReport[] lanes, int end, int permille)
        {
            for (int lane = 0; lane < end; lane++)
            {
                if (lanes[lane].OccupancyPermille >= permille && lanes[lane].Health == DetectorState.Ok)
                {
                    return true;
                }
            }

            return false;
        }
    }
}
