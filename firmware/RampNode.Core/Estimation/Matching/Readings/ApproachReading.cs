namespace RampNode.Core.Estimation.Matching
{
    /// <summary>
    /// Until the queue covers the mid-ramp loops, vehicles drive freely up to them:
    /// <code>
    /// clear:   Upper = entered within UpperDrive
    /// covered: Upper > entered within UpperDrive
    /// </code>
    /// This compares the two stations in every cycle, and so also finds loop A's miscounts as they happen.
    /// </summary>
    internal sealed class ApproachReading : Source
    {
        private const float FalseChance = 0.0003f;

        // The rule is off by the variance LeastVariance + DriveNoise · driving.
        private const float LeastVariance = 0.05f;
        private const float DriveNoise = 0.58f;

        /// <summary>From this cover on, the queue surely reaches past the loops.</summary>
        private const float SureCover = 0.4f;

        /// <summary>The likelihood of any one number of vehicles behind the loops, when it does.</summary>
        private const float CoveredLikelihood = 0.24f;

        public ApproachReading(Tracker tracker)
            : base(tracker)
        {
        }

        protected override bool Describe(Reading reading)
        {
            if (!Tracker.Stations.HasMid)
            {
                return false;
            }

            RecentCount entries = Tracker.Entries;
            Occupancy mid = Tracker.Stations.Mid;
            float driving = entries.Within(Tracker.Ramp.UpperDrive);
            float variance = entries.Variance + LeastVariance + (DriveNoise * driving);
            float covered = mid.IsKnown ? Floats.Limit(mid.Cover / SureCover, 0f, 1f) : CoveredByCount(Tracker.Bank, Tracker.Vote.Scale);
            reading.Begin(FalseChance);
            reading.Term(State.Upper, 1f);
            if (covered < 1f)
            {
                reading.AddValue(1f - covered, driving, variance);
            }

            if (0f < covered)
            {
                reading.AddRange(covered * CoveredLikelihood, driving, variance, Reading.Open, 0f);
            }

            return true;
        }

        /// <summary>Detectors in pulse mode give no occupancy, so the queue's own length must say.</summary>
        private static float CoveredByCount(FilterBank bank, float scale)
        {
            float fill = bank.Mean(State.Queue) / (1f + Floats.Abs(scale * bank.Mean(State.MidStorage)));
            return Floats.Limit(2f * (fill - 0.5f), 0.05f, 1f);
        }
    }
}
