namespace RampNode.Core.Estimation.Matching
{
    /// <summary>
    /// What was learnt about one weighted sum of the state: that it has a value, or lies in one of two ranges with blurred
    /// ends, or else that the reading is false. This is not a normal distribution, so <see cref="Weigh"/> gives the shift and
    /// narrowing which leave a filter with the exact mean and variance. One instance is filled again for each reading.
    /// </summary>
    internal sealed class Reading
    {
        /// <summary>The end of a range that is open on one side.</summary>
        public const float Open = 1e6f;
        private const float RoundingVariance = 1f / 12f;

        /// <summary>Whether a vehicle near a loop is counted before or after a given moment blurs every end by this.</summary>
        private const float EdgeVariance = 0.03f;
        private const int MaxTerms = 2;

        // Where a case's numbers stand in _cases. A value is a range whose ends are one.
        private const int Low = 1;
        private const int LowVariance = 2;
        private const int High = 3;
        private const int HighVariance = 4;
        private const int Numbers = 5;

        // The other states of the sum, and their weights. They are fields, since on an interpreter a property costs a call.
        internal readonly int[] States = new int[MaxTerms];
        internal readonly float[] Weights = new float[MaxTerms];

        private readonly float[] _cases = new float[2 * Numbers];
        private int _end;
        private float _falseChance;
        private float _allSupport;
        private float _valueSupport;
        private float _slope;
        private float _curvature;

        /// <summary>The sum is of the queue and of <see cref="Terms"/> other states, each times its weight.</summary>
        public float QueueWeight { get; private set; }

        public int Terms { get; private set; }

        /// <summary>Whether the reading holds only as far as vehicles keep their order.</summary>
        public bool NeedsOrder { get; private set; }

        /// <summary>The share of their step that the storages take. Only a sure reading may move them all the way.</summary>
        public float Teaching { get; private set; }

        /// <summary>By how many of a filter's own standard deviations the ends of the ranges are eased.</summary>
        public float Easing { get; set; }

        /// <summary>The change of the sum's mean, over its variance.</summary>
        public float Shift { get; private set; }

        /// <summary>The fall of the sum's variance, over that variance squared.</summary>
        public float Narrowing { get; private set; }

        /// <summary>The chance that the reading is false, as judged by all filters that have weighed it.</summary>
        public float Rejection => _falseChance / _allSupport;

        /// <summary>The chance, likewise, that a value is the true case.</summary>
        public float ValueChance => _valueSupport / _allSupport;

        /// <summary>How far the filters are from its first case.</summary>
        public float Innovation { get; private set; }

        public void Begin(float falseChance, float teaching, bool needsOrder = false)
        {
            QueueWeight = Easing = Innovation = _allSupport = _valueSupport = 0f;
            Terms = _end = 0;
            NeedsOrder = needsOrder;
            Teaching = teaching;
            _falseChance = falseChance;
        }

        public void Term(int state, float weight)
        {
            if (state == State.Queue)
            {
                QueueWeight = weight;
            }
            else if (weight != 0f)
            {
                States[Terms] = state;
                Weights[Terms++] = weight;
            }
        }

        /// <summary>A case that is far less likely than a false reading is left out.</summary>
        public void AddRange(float chance, float low, float lowVariance, float high, float highVariance)
        {
            if (_falseChance < 10f * chance)
            {
                float[] cases = _cases;
                int at = _end;
                cases[at] = chance;
                cases[at + Low] = low;
                cases[at + LowVariance] = lowVariance + EdgeVariance;
                cases[at + High] = high;
                cases[at + HighVariance] = highVariance + EdgeVariance;
                _end = at + Numbers;
            }
        }

        /// <summary>A number of vehicles, to the nearest whole one.</summary>
        public void AddValue(float chance, float value, float variance) =>
            AddRange(chance, value, variance + (RoundingVariance - EdgeVariance), value, 0f);

        /// <summary>How likely the reading is to a filter which expects this mean and variance, and has this weight.</summary>
        public float Weigh(float mean, float variance, float weight)
        {
            float[] cases = _cases;
            float likelihood = _falseChance;
            _slope = _curvature = 0f;
            for (int at = 0; at < _end; at += Numbers)
            {
                float chance = cases[at];
                float low = cases[at + Low];
                float high = cases[at + High];
                if (low < high)
                {
                    float inside = (low == -Open ? chance : Edge(chance, mean - low, variance, cases[at + LowVariance], 1f))
                        + (high == Open ? 0f : Edge(chance, high - mean, variance, cases[at + HighVariance], -1f) - chance);
                    likelihood += inside < 0f ? 0f : inside;
                }
                else
                {
                    float density = Point(chance, mean - low, variance + cases[at + LowVariance]);
                    likelihood += density;
                    _valueSupport += weight * density;
                }

                Innovation += at == 0 ? weight * (mean < low ? low - mean : high < mean ? high - mean : 0f) : 0f;
            }

            _allSupport += weight * likelihood;
            float shift = Shift = _slope / likelihood;
            Narrowing = (shift * shift) - (_curvature / likelihood);
            return likelihood;
        }

        /// <summary>The density at a value, times the chance. Its first two derivatives by the mean are added up.</summary>
        private float Point(float chance, float distance, float variance)
        {
            if (Normal.Reach * Normal.Reach * variance < distance * distance)
            {
                return 0f;
            }

            float inverse = Normal.InverseSqrt(variance);
            float z = distance * inverse;
            float density = chance * Normal.Density(z) * inverse;
            _slope -= z * density * inverse;
            _curvature += ((z * z) - 1f) * density * inverse * inverse;
            return density;
        }

        /// <summary>The same for the chance of lying on the inner side of an end.</summary>
        /// <param name="inside">How far the mean lies on that side.</param>
        /// <param name="inward">1 for a lower end, and −1 for an upper one.</param>
        private float Edge(float chance, float inside, float own, float blur, float inward)
        {
            if (Normal.Reach * Normal.Reach * (own + blur) < inside * inside)
            {
                return inside < 0f ? 0f : chance;
            }

            float inverse = Normal.InverseSqrt(own + blur);
            float z = (inside + (Easing * own * inverse)) * inverse;
            float density = Normal.Density(z);
            _slope += inward * chance * density * inverse;
            _curvature -= chance * z * density * inverse * inverse;
            return chance * Normal.Below(z, density);
        }
    }
}
