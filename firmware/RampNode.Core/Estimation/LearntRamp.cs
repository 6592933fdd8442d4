namespace RampNode.Core.Estimation
{
    /// <summary>
    /// What <c>matching</c> has learnt of a ramp, in terms that an engineer can check. Zero stands for unknown.
    /// </summary>
    public sealed class LearntRamp
    {
        /// <summary>The entrance's counts for each count of the stop bar.</summary>
        public float Balance { get; set; }

        /// <summary>The entrance's counts for each count of the mid-ramp loops.</summary>
        public float MidBalance { get; set; }

        /// <summary>The vehicles on the ramp when the queue stands at the entrance.</summary>
        public float Storage { get; set; }

        /// <summary>The time that it takes to drive the ramp with no queue.</summary>
        public float DriveSeconds { get; set; }

        /// <summary>The time for which a moving vehicle occupies a loop at the entrance.</summary>
        public float EntryPulseSeconds { get; set; }

        public float MidPulseSeconds { get; set; }
    }
}
