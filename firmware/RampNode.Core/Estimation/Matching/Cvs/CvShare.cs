namespace RampNode.Core.Estimation.Matching
{
    /// <summary>Measures the CVs for each count of loop A, starting from the configured α.</summary>
    internal sealed class CvShare
    {
        /// <summary>The totals cover about this many CVs, so that a bias which changes is followed within a day or so.</summary>
        private const int MemoryCvs = 2000;

        /// <summary>The configured α weighs as much as this many CVs.</summary>
        private const int PriorCvs = 4;

        /// <summary>The CVs by which a cycle may exceed all that its count allows.</summary>
        private const int SpareCvs = 3;

        /// <summary>The configured share of vehicles that are connected.</summary>
        public float Alpha { get; set; }

        public float Entered { get; set; }

        public float Cvs { get; set; }

        public float Measured =>
            Floats.Limit(
                (Cvs + PriorCvs) / (Entered + (PriorCvs / (0f < Alpha ? Alpha : Constants.LeastMarkerShare))), 0.002f, 1f);

        /// <summary>The variance of <see cref="Measured"/>, as a share of its square.</summary>
        public float Variance => (1f - Alpha) / (Cvs + PriorCvs);

        public void Count(float entered, float cvs)
        {
            // Far more CVs than vehicles is a fault of the RSU, which must not spoil hours of totals.
            cvs = Floats.Limit(cvs, -SpareCvs, (2f * Floats.Abs(entered)) + SpareCvs);
            float kept = MemoryCvs / (MemoryCvs + Floats.Abs(cvs) + (0.01f * Floats.Abs(entered)));
            Entered = Floats.Abs((kept * Entered) + entered);
            Cvs = Floats.Abs((kept * Cvs) + cvs);
        }
    }
}
