using static RampNode.Core.Estimation.Matching.Constants;

namespace RampNode.Core.Estimation.Matching
{
    /// <summary>
    /// Measures how far the loops' view of the queue is from the RSU's. A log may be joined from two clocks, and then the
    /// loops give the queue of another moment: an error that never adds up, so the filters do not learn it. It shows as
    /// rises and falls in the loops' count that the CVs, on average, do not follow.
    /// </summary>
    internal sealed class ClockSkew
    {
        /// <summary>The sums cover about the last 200 cycles.</summary>
        private const float Kept = 0.99f;

        private float _cycles;
        private float _sum;
        private float _squares;

        /// <summary>The variance of the difference between the two views, in loop A's counts.</summary>
        public float Variance { get; private set; }

        public void Clear() => _cycles = _sum = _squares = Variance = 0f;

        /// <param name="changeByCvs">The change of the queue, as the CV flows over their share give it.</param>
        public void Count(float entered, float left, float changeByCvs)
        {
            float change = entered - left;
            float unfollowed = (change * (change - changeByCvs)) - (SkewNoise * (entered + left));
            _cycles = (Kept * _cycles) + 1f;
            _sum = (Kept * _sum) + unfollowed;
            _squares = (Kept * Kept * _squares) + (unfollowed * unfollowed);

            // The odds rise steeply, so that chance alone seldom widens the band.
            float odds = _sum * _sum / ((SkewEvidence * SkewEvidence * _squares) + 1e-6f);
            odds *= odds;
            odds *= odds;
            Variance = 0f < _sum ? _sum / _cycles * (odds / (1f + odds)) : 0f;
        }
    }
}
