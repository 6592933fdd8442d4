using static RampNode.Core.Estimation.Matching.Constants;

namespace RampNode.Core.Estimation.Matching
{
    /// <summary>
    /// Forms the published estimate. It adds to the filters' result what is true now but must not be fed back, because it
    /// will be just as true in the next cycle: the usual queue, the number of CVs over their share, and the capacity.
    /// </summary>
    internal sealed class Readout
    {
        /// <summary>Even exact counts leave a vehicle on a loop in doubt.</summary>
        private const float LeastVariance = 0.015f;

        private readonly Tracker _tracker;

        /// <summary>Of the filters' queue, and of the published one.</summary>
        private readonly RecentLevel _counted = new();
        private readonly RecentLevel _published = new();
        private float _mean;
        private float _variance;

        public Readout(Tracker tracker)
        {
            _tracker = tracker;
        }

        public float Queue { get; private set; }

        public float StandardDeviation { get; private set; }

        public bool IsTrusted { get; private set; }

        /// <summary>Loop A's counts for each vehicle of <see cref="Queue"/>.</summary>
        public float Scale { get; private set; } = 1f;

        public void Clear()
        {
            _counted.Clear();
            _published.Clear();
            IsTrusted = false;
        }

        /// <param name="census">Null if the CVs on the ramp at the cycle's end are not known.</param>
        /// <param name="skewVariance">See <see cref="ClockSkew"/>.</param>
        public void FromFilters(CvCensus? census, float skewVariance)
        {
            LoopVote vote = _tracker.Vote;
            float scale = Scale = vote.Scale * (1f + ScaleByStorage(vote.Variance));
            _mean = _tracker.Usual.Pull(out float variance) / scale;
            variance /= scale * scale;

            // As far as the filters' ups and downs are of another moment, their recent mean is the better guess.
            _counted.Add(_mean);
            skewVariance /= scale * scale;
            float pull = Floats.Limit(skewVariance / ((2f * _counted.Variance) + LeastVariance), 0f, 1f);
            _mean -= pull * (_mean - _counted.Mean);
            skewVariance *= 1f - (pull / 2f);
            _variance = variance + skewVariance;
            if (census != null)
            {
                WeighCvs(census, _tracker.Share.Measured * scale);
            }

            float rejected = RejectedSpread * _tracker.Rejection * _tracker.Ramp.Capacity;
            float doubt = (ScaleShare * vote.Variance * _mean * _mean) + (rejected * rejected) + (skewVariance * 2f / 3f);

            // Noise on the CV counts is a sign of more on the loops' counts than the filters allow for. With neither CVs nor
            // occupancy, nothing but an empty ramp ever checks them.
            bool isUnchecked = census == null ? !_tracker.Stations.Lowest.IsKnown : 0f < census.Variance;
            Publish(isUnchecked ? doubt + _variance : doubt);
        }

        /// <summary>Without loops, the number of CVs over α is weighed against the recent queue.</summary>
        public void FromCvsAlone(CvCensus census, float share)
        {
            _mean = _published.Mean;
            float capacity = _tracker.Ramp.Capacity;
            _variance = _published.Variance + (capacity * capacity * ((1f / 32f) + (1f / (1f + _published.Cycles))));
            if (census.IsKnown)
            {
                WeighCvs(census, share);
            }

            // With no CVs either, the queue could be anything.
            Publish(census.IsKnown ? 0f : capacity * capacity / 12f);
        }

        /// <summary>
        /// The ramp's measured size is one more witness to loop A's bias: if more is counted into it than it should hold, then
        /// the count is probably too high. A large difference is the ramp's own, or a mistake in the site file.
        /// </summary>
        private float ScaleByStorage(float variance)
        {
            Ramp ramp = _tracker.Ramp;
            float surplus = ramp.IsMeasured ? (_tracker.Bank.Mean(State.Storage) / ramp.Storage) - 1f : 0f;
            return surplus * variance / (variance + (SizeError * SizeError) + (surplus * surplus));
        }

        private void WeighCvs(CvCensus census, float share)
        {
            float typical = (Floats.Abs(_published.Mean + _mean) / 2f) + 1f;
            float variance = (typical * Floats.Limit(1f - share, 0.02f, 1f) / share) + (census.Variance / (share * share));
            float gain = _variance / (_variance + variance);
            _mean += gain * ((census.OnRamp / share) - _mean);
            _variance *= 1f - gain;
        }

        /// <param name="doubt">A variance that widens the band and does not move the estimate.</param>
        private void Publish(float doubt)
        {
            float capacity = _tracker.Ramp.Capacity;
            Queue = Floats.Limit(_mean, 0f, capacity);

            // A count beyond the capacity may be right, and the capacity wrong.
            float beyond = capacity < _mean ? _mean - capacity : 0f;
            float variance = (BandInflation * _variance) + doubt + (beyond * beyond);
            StandardDeviation = Normal.Sqrt(LeastVariance + Floats.Limit(variance, 0f, capacity * capacity / 4f));
            _published.Add(Queue);

            // The first cycle's band is little more than what was assumed.
            IsTrusted = 1f < _published.Cycles && StandardDeviation < (IsTrusted ? 1.25f : 1f) * TrustedSpread * capacity;
        }
    }
}
