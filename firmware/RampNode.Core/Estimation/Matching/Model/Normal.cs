namespace RampNode.Core.Estimation.Matching
{
    /// <summary>The standard normal distribution and a square root, in plain float arithmetic: mscorlib has no Math.</summary>
    internal static class Normal
    {
        /// <summary>Beyond this many standard deviations the density is taken as zero.</summary>
        public const float Reach = 4.5f;
        private const float DensityAtZero = 0.39894228f;

        /// <summary>Never zero and always finite, so it can be divided by.</summary>
        public static float Sqrt(float value) => 1f / InverseSqrt(value);

        /// <summary>Good to one part in 5,000, and from 1e-15 to 1e6 whatever it is given.</summary>
        public static float InverseSqrt(float value)
        {
            if (!Floats.IsWithin(value, 1e-12f, 1e30f))
            {
                return value < 1f ? 1e6f : 1e-15f;
            }

            float scale = 1f;
            for (; 2f < value; value *= 0.25f)
            {
                scale *= 0.5f;
            }

            for (; value < 0.5f; value *= 4f)
            {
                scale *= 2f;
            }

            // One step of Newton's method from a cubic that fits [0.5, 2].
            float guess = 2.1739f + (value * (-2.0128f + (value * (1.0362f - (value * 0.1987f)))));
            return guess * scale * (1.5f - (0.5f * value * guess * guess));
        }

        public static float Density(float z)
        {
            if (Reach * Reach < z * z)
            {
                return 0f;
            }

            // exp(z²/2) is the eighth power of the series for exp(z²/16).
            float x = z * z * 0.0625f;
            float power = 1f + (x * (1f + (x * (0.5f + (x * (0.16666667f + (x * (0.041666667f + (x * 0.0093f)))))))));
            power *= power;
            power *= power;
            return DensityAtZero / (power * power);
        }

        /// <summary>The chance of a value below z, given <see cref="Density"/> at z (Abramowitz and Stegun, 26.2.17).</summary>
        public static float Below(float z, float density)
        {
            float t = 1f / (1f + (0.2316419f * Floats.Abs(z)));
            float series = t * (0.31938153f + (t * (-0.35656378f + (t * (1.7814779f + (t * (-1.821256f + (t * 1.3302744f))))))));
            return z < 0f ? density * series : 1f - (density * series);
        }
    }
}
