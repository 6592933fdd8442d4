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
        /// <summary>The chance of a report that fits no marker.</summary>
        private const float FalseChance = 0.00032f;

        /// <summary>Two vehicles cannot be in one place, whatever the counts say.</summary>
        private const float LeastSpacing = 0.5f;

        /// <summary>
        /// The variance, in places, of whether a CV near the stop bar is reported before or after a given moment.
        /// </summary>
        private const float Blur = 0.034f;

        /// <summary>The variance that each exit adds when the RSU tells of an earlier moment.</summary>
        private const float LateNoise = 0.1f;

        private readonly Reading _reading;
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
            _reading = tracker.Reading;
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
        /// <param name="rankVariance">The variance of the number of CVs on the ramp.</param>
        public void ObserveOnRamp(float leftSince, float rankVariance) => Fuse(isExit: false, leftSince, rankVariance);

        /// <summary>A marker has just left, so the queue is what entered after it, less those that have left since.</summary>
        public void ObserveExit(float leftSince, float timingVariance) => Fuse(isExit: true, leftSince, timingVariance);

        protected override bool Describe(Reading reading) =>
            _isExit ? DescribeExit(_leftSince, _variance) : DescribeOnRamp(_leftSince, _variance);

        private void Fuse(bool isExit, float leftSince, float variance)
        {
            _isExit = isExit;
            _leftSince = leftSince;
            _variance = variance;
            Fuse();
        }

        private bool DescribeOnRamp(float leftSince, float rankVariance)
        {
            // Told the same thing again while nothing moves, the filters would creep to the middle of the gap.
            if (!_hasNews)
            {
                return false;
            }

            _hasNews = false;
            float blur = Blur + (LateNoise * Floats.Abs(leftSince)) + (rankVariance / (Share * Share));
            float rank = Rank();
            Begin(leftSince);
            for (int i = (int)rank; i < rank + 1f; i++)
            {
                float low = i == 0 ? -Reading.Open : Line.Reach(i, Share);
                float lowVariance = i == 0 ? 0f : Line.Variance(i, Share);
                float high = Floats.Limit(Line.Reach(i + 1, Share), low + LeastSpacing, Reading.Open);
                float highVariance = Line.Variance(i + 1, Share);
                _reading.AddRange(1f - Floats.Abs(rank - i), low, lowVariance + blur, high, highVariance + blur);
            }

            return true;
        }

        private bool DescribeExit(float leftSince, float timingVariance)
        {
            float rank = Rank() + 1f;
            Begin(leftSince);
            for (int i = (int)rank; i < rank + 1f; i++)
            {
                float variance = Line.Variance(i, Share) + timingVariance + (LateNoise * Floats.Abs(leftSince));
                _reading.AddValue(1f - Floats.Abs(rank - i), Line.Reach(i, Share) - 0.5f, variance);
            }

            return true;
        }

        private void Begin(float leftSince)
        {
            _reading.Begin(FalseChance, needsOrder: true);
            _reading.Term(State.Queue, 1f);
            _reading.Term(State.Miscount, 1f);
            if (leftSince != 0f)
            {
                _reading.Term(State.Balance, leftSince);
            }
        }

        /// <summary>
        /// The expected rank of the oldest marker on the ramp. A reading allows for the whole ranks on either side.
        /// </summary>
        private float Rank() => Floats.Limit(_onRamp + _strays, 0f, Reading.Open);
    }
}
