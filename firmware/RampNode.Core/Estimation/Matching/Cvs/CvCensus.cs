using static RampNode.Core.Estimation.Matching.Constants;

namespace RampNode.Core.Estimation.Matching
{
    /// <summary>
    /// Makes whole, consistent CV counts of a cycle's. Steady whole numbers are taken as they are. Fractions or jitter
    /// mean noise: the flows are then rounded, and the number on the ramp is smoothed with them by a one-state Kalman filter.
    /// </summary>
    internal sealed class CvCensus
    {
        /// <summary>What a cycle adds to the variance of the number on the ramp even if rounding restores the flows.</summary>
        private const float LeastDrift = 0.002f;

        private float _flowNoise;
        private float _jitter;
        private float _lastMismatch;
        private float _lastOnRamp;
        private int _owedMarkers;

        /// <summary>Whether the last cycle had CV counts.</summary>
        public bool IsKnown { get; private set; }

        public int Entered { get; private set; }

        public int Left { get; private set; }

        /// <summary>CVs that are gone without having left; negative for those that appeared.</summary>
        public int Vanished { get; private set; }

        public float OnRamp { get; private set; }

        /// <summary>The variance of <see cref="OnRamp"/>; zero for whole counts.</summary>
        public float Variance { get; private set; }

        private float Noise => CensusNoise < _jitter ? _jitter : CensusNoise;

        public static int Round(float value) => (int)(value < 0f ? value - 0.5f : value + 0.5f);

        public void Forget() => IsKnown = false;

        public void Update(float entered, float left, float onRamp)
        {
            float expected = OnRamp + Round(entered) - Round(left);
            Left = Round(left);

            // A marker cannot be taken back, so a negative count cancels the next one.
            Entered = Round(entered) - _owedMarkers;
            _owedMarkers = Entered < 0 ? 1 : 0;
            Entered = Entered < 0 ? 0 : Entered;
            if (!Jitters(onRamp - entered + left, onRamp) && IsWhole(entered) && IsWhole(left) && IsWhole(onRamp))
            {
                Vanished = IsKnown && !(0f < Variance) ? Round(expected - onRamp) : 0;
                OnRamp = onRamp;
                Variance = 0f;
            }
            else
            {
                Vanished = 0;
                Smooth(expected, onRamp, Round(entered) < 0 || Round(left) < 0);
            }

            OnRamp = OnRamp < 0f ? 0f : OnRamp;
            IsKnown = true;
        }

        private static bool IsWhole(float value) => Floats.Abs(value - Round(value)) < 1e-4f;

        /// <summary>A CV that vanishes stays away, but noise on the number on the ramp is undone in the next cycle.</summary>
        private bool Jitters(float impliedAtStart, float onRamp)
        {
            // One wild count must not pass for jitter, but jitter that has been seen may be of any size.
            float limit = Normal.Sqrt(Noise) * (MostJitter < _jitter ? 4f : 2f);
            float mismatch = IsKnown ? Floats.Limit(impliedAtStart - _lastOnRamp, -limit, limit) : 0f;
            _jitter += RejectionRate * ((-mismatch * _lastMismatch) - _jitter);
            _lastMismatch = mismatch;
            _lastOnRamp = onRamp;
            return MostJitter < _jitter;
        }

        private void Smooth(float expected, float measured, bool impossibleFlow)
        {
            float surprise = measured - expected;
            bool isFlowWrong = impossibleFlow || 4f * CensusNoise < surprise * surprise;
            _flowNoise += RejectionRate * ((isFlowWrong ? 3f * CensusNoise : 0f) - _flowNoise);
            float variance = Variance + LeastDrift + _flowNoise;
            float gain = IsKnown ? variance / (variance + Noise) : 1f;
            OnRamp = expected + (gain * surprise);
            Variance = gain * Noise;
        }
    }
}
