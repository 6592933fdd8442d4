using static RampNode.Core.Estimation.Matching.Constants;

namespace RampNode.Core.Estimation.Matching
{
    /// <summary>
    /// Until the queue covers the mid-ramp loops, vehicles drive freely up to them:
    /// <code>
    /// clear:   Upper = entered within MidPosition · Drive
    /// covered: Upper > the same
    /// </code>
    /// This compares the two stations in every cycle, and so also finds loop A's miscounts as they happen.
    /// </summary>
    internal sealed class ApproachReading : Source
    {
        public ApproachReading(Tracker tracker)
            : base(tracker)
        {
        }

        protected override bool Describe(Reading reading)
        {
            Stations stations = Tracker.Stations;
            if (!stations.HasMid)
            {
                Forgive();
                return false;
            }

            float covered = stations.Mid.IsKnown ? stations.Mid.Cover : CoveredByCount();
            float seconds = Tracker.Ramp.MidPosition * Tracker.Drive;
            float driving = stations.Entries.Travelling(seconds, out float variance, out float slope);
            variance += ApproachNoise * driving;

            // The rule is taken as a straight line in the driving time, which only a clear station can teach.
            slope *= 1f - covered;
            driving -= slope * seconds;
            reading.Begin(FalseChance, Teaching);
            reading.Easing = BoundEasing;
            reading.Term(State.Upper, 1f);
            reading.Term(State.Drive, -slope * Tracker.Ramp.MidPosition);
            reading.AddValue(1f - covered + (PassingWeight * stations.Mid.Passing), driving, variance);
            float behind = stations.Mid.IsKnown ? BehindLikelihood : UnseenLikelihood;
            reading.AddRange(covered * behind, driving, variance, Reading.Open, 0f);
            return true;
        }

        protected override void Widen(float squaredInnovation) =>
            Tracker.Bank.Widen(State.Upper, QueueWidening * squaredInnovation);

        /// <summary>Detectors in pulse mode give no occupancy, so the queue's own length must say.</summary>
        private float CoveredByCount()
        {
            float fill = Tracker.Bank.Queue / (1f + Floats.Abs(Tracker.Vote.Scale * Tracker.Bank.Mean(State.MidStorage)));
            return Floats.Limit((2f * fill) - 1f, 0.05f, 1f);
        }
    }
}
