using static RampNode.Core.Estimation.Matching.Constants;

namespace RampNode.Core.Estimation.Matching
{
    /// <summary>
    /// Vehicles leave in about the order in which they came, so the one that has waited longest is the queue's length back
    /// in loop A's count. Those who took a bypass lane are in that count and have gone, and the fullest lane is the slowest:
    /// <code>
    /// entered within wait = driving + (Scale · queue + Miscount − driving) / (1 − bypassShare) − ½
    /// Seconds = wait · (1 + UnevenWait · unevenness)
    /// </code>
    /// </summary>
    internal sealed class LongestWait
    {
        private readonly Tracker _tracker;
        private float _depth;

        // Recent counts at the stop bar, and recent occupancies at the other stations.
        private float _bypassed;
        private float _left;
        private float _laneGap;
        private float _laneMean;

        public LongestWait(Tracker tracker)
        {
            _tracker = tracker;
        }

        /// <summary>At the end of the last cycle.</summary>
        public float Seconds { get; private set; }

        /// <param name="depth">The queue, as loop A counted it.</param>
        public void EndCycle(CycleInput cycle, float depth)
        {
            Stations stations = _tracker.Stations;
            _laneGap += RecentRate * (stations.Entry.LaneGap + stations.Mid.LaneGap - _laneGap);
            _laneMean += RecentRate * (stations.Entry.LaneMean + stations.Mid.LaneMean - _laneMean);
            int bypass = _tracker.Ramp.BypassLane - 1;
            if (0 <= bypass && bypass < cycle.StopBarLanes.Length && stations.HasStopBar
                && Floats.IsWithin(cycle.StopBarLanes[bypass], 0f, cycle.Out))
            {
                _bypassed += RecentRate * (cycle.StopBarLanes[bypass] - _bypassed);
                _left += RecentRate * (cycle.Out - _left);
            }

            float standing = depth - _tracker.Meter.Driving;
            _depth = depth + (standing < 0f ? 0f : standing * Floats.Limit(_bypassed / (_left - _bypassed + 1f), 0f, 1f));
            Seconds = After(0f, 0f, 0f);
        }

        /// <summary>The wait some seconds into the next cycle, given its counts so far in loop A's measure.</summary>
        public float After(float seconds, float entered, float left)
        {
            // The vehicles of earlier cycles that are still there; negative once later ones have left.
            float earlier = _depth - left;
            float queue = earlier + entered;
            if (queue < 0.5f)
            {
                return 0f;
            }

            float wait = earlier < 0.5f
                ? seconds * (queue - 0.5f) / (entered + 0.01f)
                : seconds + _tracker.Stations.Entries.SecondsFor(earlier - 0.5f);

            // A last vehicle or two may be miscounts from long ago. So a queue of n has waited n² of the longest headways at
            // most.
            wait = Floats.Limit(wait, 0f, _tracker.Ramp.Drive + StopSeconds + (queue * queue / LeastRate));
            return wait * (1f + (UnevenWait * _laneGap / (_laneMean + UnevenOccupancy)));
        }
    }
}
