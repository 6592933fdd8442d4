using static RampNode.Core.Estimation.Matching.Constants;

namespace RampNode.Core.Estimation.Matching
{
    /// <summary>
    /// With y connected vehicles on the ramp, and leftSince exits counted after the moment of which the RSU tells:
    /// <code>Reach(y) &lt; Queue + Miscount + Balance · leftSince &lt; Reach(y + 1)</code>
    /// A CV that vanishes leaves a marker that no exit will match, and nobody knows which; so the rank y is in doubt
    /// until all that were there with it have left. One that appears does the same the other way.
    /// </summary>
    internal sealed class MarkerReading : Source
    {
        /// <summary>Two vehicles cannot be in one place, whatever the counts say.</summary>
        private const float LeastSpacing = 0.5f;

        /// <summary>If more CVs than this have long had time to leave, they are queueing, whatever the loops say.</summary>
        private const int MostParked = 2;

        private float _onRamp;
        private float _strays;
        private float _suspects;
        private bool _hasNews = true;
        private bool _isExit;
        private float _leftSince;
        private float _variance;

        public MarkerReading(Tracker tracker)
            : base(tracker)
        {
        }

        public MarkerLine Line { get; } = new();

        /// <summary>Markers for each vehicle that loop A counts.</summary>
        public float Share { get; set; }

        public void Clear()
        {
            Line.Clear();
            _strays = 0f;
            _suspects = 0f;
            _hasNews = true;
        }

        /// <summary>Moves the markers on by the loops' counts.</summary>
        public void Count(float entered, float left)
        {
            Line.Count(entered);
            _hasNews |= entered != 0f || left != 0f;
        }

        /// <param name="vanished">CVs that are gone without having left; negative for those that appeared.</param>
        public void Account(int left, int vanished, float onRamp)
        {
            _hasNews |= onRamp != _onRamp;
            _onRamp = onRamp;
            if (0 < left)
            {
                _strays *= left < _suspects ? 1f - (left / _suspects) : 0f;
                _suspects -= left;
            }

            if (vanished != 0)
            {
                _strays = Floats.Limit(_strays + (vanished * onRamp / (onRamp + 1f)), -onRamp, onRamp);
                _suspects = onRamp + 1f;
            }
        }

        /// <summary>The queue ends between the oldest marker that is on the ramp and the last that left.</summary>
        /// <param name="variance">What doubt about the moment, or about the number of CVs, adds in places.</param>
        public void ObserveOnRamp(float leftSince, float variance)
        {
            // Told the same thing again while nothing moves, the filters would creep to the middle of the gap.
            if (_hasNews)
            {
                _hasNews = false;
                Fuse(isExit: false, leftSince, variance);
            }
        }

        /// <summary>A marker has just left, so the queue is what entered after it, less those that have left since.</summary>
        public void ObserveExit(float leftSince, float variance) => Fuse(isExit: true, leftSince, variance);

        protected override bool Describe(Reading reading)
        {
            if (IsSetAside())
            {
                return false;
            }

            reading.Begin(MarkerFalseChance, teaching: 1f, needsOrder: true);
            reading.Term(State.Queue, 1f);
            reading.Term(State.Miscount, 1f);
            reading.Term(State.Balance, _leftSince);

            // The oldest marker's rank is known only as an expectation, so the whole ranks on either side are offered.
            float rank = Floats.Limit(_onRamp + _strays, 0f, Reading.Open);
            float blur = _variance + (RoughNoise * Floats.Abs(_leftSince));
            for (int i = (int)rank; i < rank + 1f; i++)
            {
                float chance = 1f - Floats.Abs(rank - i);
                float high = Line.Reach(i + 1, Share);
                float highVariance = Line.Variance(i + 1, Share) + blur;
                if (_isExit)
                {
                    reading.AddValue(chance, high - 0.5f, highVariance);
                    continue;
                }

                float low = i == 0 ? -Reading.Open : Line.Reach(i, Share);
                float lowVariance = i == 0 ? 0f : Line.Variance(i, Share) + blur;
                reading.AddRange(chance, low, lowVariance, Floats.Limit(high, low + LeastSpacing, Reading.Open), highVariance);
            }

            return true;
        }

        /// <summary>
        /// A CV that stands on the shoulder puts every rank out by one. That shows when the loops see free flow, and the oldest
        /// marker has long had time to leave. The markers are then set aside until the ramp is free of CVs.
        /// </summary>
        private bool IsSetAside()
        {
            if (_onRamp < 0.5f)
            {
                if (IsDoubted)
                {
                    Forgive();
                }

                return false;
            }

            // A lone CV has no other to vouch for it, so against that an even chance of free flow is enough.
            bool isFree = (_onRamp < 1.5f ? 0.5f : SurelyFree) < Tracker.Meter.FreeByLoops;
            float sinceCycle = Tracker.Stations.Entries.Pulses.InCycle + _leftSince;
            float longest = (2f * Tracker.Meter.Driving) + (Tracker.Ramp.Overflow / 4f) + sinceCycle;
            int oldest = CvCensus.Round(_onRamp);
            if (isFree && longest < Line.Reach(oldest, Share)
                && (oldest <= MostParked || Line.Reach(oldest - MostParked, Share) < longest))
            {
                // It has been believed until now, so what it has added to the queue must be open to correction.
                float added = Floats.Limit(Tracker.Bank.Queue - Tracker.Meter.Driving, 0f, Tracker.Ramp.Capacity);
                Tracker.Bank.Widen(State.Queue, added * added / 4f);
                Count(1f);
                return true;
            }

            if (IsDoubted)
            {
                // With many CVs the ramp may not be free of them for hours, so the doubt also fades.
                Count(isFree ? 0f : (1f - RejectionRate) * Rejection);
            }

            return IsDoubted;
        }

        private void Fuse(bool isExit, float leftSince, float variance)
        {
            _isExit = isExit;
            _leftSince = leftSince;
            _variance = variance;
            Fuse();
        }
    }
}
