using static RampNode.Core.Estimation.Matching.Constants;

namespace RampNode.Core.Estimation.Matching
{
    /// <summary>
    /// Tells the doubles of loops A and B by their occupancy. A vehicle that is counted twice does not occupy a loop for twice
    /// as long, so a count that is too high for its occupancy probably holds one. One that is too low may be of trucks.
    /// <code>
    /// surplus = count · (1 − pace)
    /// doubles = (surplus − what is usual) · rate / (rate + DoublesNoise)
    /// </code>
    /// The pace is the cycle's mean pulse over the station's usual one. The usual doubles are left to the balance.
    /// </summary>
    internal sealed class Doubles
    {
        /// <summary>What is usual is learnt over about this many cycles.</summary>
        private const int MemoryCycles = 40;

        /// <summary>The doubles for each vehicle at a station that has no bias.</summary>
        private const float UnbiasedRate = 0.02f;

        private float _usualAtEntry;
        private float _usualAtExit;

        public void Start() => _usualAtEntry = _usualAtExit = 0f;

        /// <summary>Takes the cycle's doubles out of the filters' counts.</summary>
        public void TakeOut(Tracker tracker)
        {
            // At loop B the pulses are alike only while every vehicle starts from rest.
            Stations stations = tracker.Stations;
            Departures departures = tracker.Meter.Departures;
            bool allStop = 0.5f < departures.Stopping * (1f - tracker.Meter.FreeByLoops) * (1f - departures.Following);
            float pace = allStop ? stations.StopBarPulse / (departures.MeteredPulse + 0.01f) : 0f;
            float scale = tracker.Vote.Scale;
            tracker.Bank.Uncount(
                Among(stations.Entered, stations.Entry.Pace, scale, ref _usualAtEntry),
                Among(stations.Left, pace, scale / tracker.Vote.Balance, ref _usualAtExit));
        }

        /// <param name="pace">Zero if it cannot be judged.</param>
        private static float Among(float count, float pace, float countsPerVehicle, ref float usual)
        {
            if (pace == 0f || count < 1f)
            {
                return 0f;
            }

            // The usual pulse is a little longer than a car's.
            float surplus = Floats.Limit(count * (1f - (1.05f * pace)), -0.3f, 3f) - usual;
            usual += surplus / MemoryCycles;
            float rate = countsPerVehicle < 1f ? UnbiasedRate : UnbiasedRate + countsPerVehicle - 1f;
            return surplus * rate / (rate + DoublesNoise);
        }
    }
}
