namespace RampNode.Core.Estimation
{
    /// <summary>
    /// What was measured in one cycle: all that an estimator may see. One instance is filled again for every cycle.
    /// Counts are floats because a log with added noise has fractional and negative ones.
    /// </summary>
    public sealed class CycleInput
    {
        private static readonly float[] NoLanes = new float[0];

        /// <summary>The cycle's length. Zero stands for 30 s.</summary>
        public int CycleMs { get; set; }

        /// <summary>Vehicles counted at the ramp entrance (loop A).</summary>
        public float In { get; set; }

        /// <summary>Vehicles counted at the stop bar (loop B).</summary>
        public float Out { get; set; }

        /// <summary>A loop has failed, so <see cref="In"/> and <see cref="Out"/> say nothing about the queue.</summary>
        public bool LoopFailed { get; set; }

        /// <summary>With <see cref="LoopFailed"/>: the end whose loops failed, if the other end's count is sound.</summary>
        public Station FailedStation { get; set; }

        /// <summary>Whether the ramp has mid-ramp loops, and they are sound.</summary>
        public bool HasMid { get; set; }

        /// <summary>Vehicles counted at the mid-ramp loops.</summary>
        public float Mid { get; set; }

        /// <summary><see cref="In"/> by lane; empty if that is not known.</summary>
        public float[] EntryLanes { get; set; } = NoLanes;

        public float[] MidLanes { get; set; } = NoLanes;

        public float[] StopBarLanes { get; set; } = NoLanes;

        /// <summary>Whether <see cref="CvIn"/>, <see cref="CvOut"/> and <see cref="CvQueueAtEnd"/> are known.</summary>
        public bool HasCv { get; set; }

        public float CvIn { get; set; }

        public float CvOut { get; set; }

        /// <summary>Connected vehicles on the ramp when the cycle ended.</summary>
        public float CvQueueAtEnd { get; set; }

        /// <summary>How long before the cycle's end the CV counts were true. Bought probe data comes late.</summary>
        public int CvAgeMs { get; set; }

        public bool HasCvQueueAtStart { get; set; }

        /// <summary>Connected vehicles on the ramp when the cycle began: the filter's y.</summary>
        public float CvQueueAtStart { get; set; }

        public bool HasEntryOccupancy { get; set; }

        /// <summary>The fraction of the cycle for which loop A was occupied, averaged over its lanes.</summary>
        public float EntryOccupancy { get; set; }

        public bool HasMidOccupancy { get; set; }

        public float MidOccupancy { get; set; }

        public bool HasStopBarOccupancy { get; set; }

        public float StopBarOccupancy { get; set; }

        /// <summary>
        /// <see cref="EntryOccupancy"/> by lane, in the order of <see cref="EntryLanes"/>; empty if that is not known.
        /// </summary>
        public float[] EntryLaneOccupancies { get; set; } = NoLanes;

        public float[] MidLaneOccupancies { get; set; } = NoLanes;
    }
}
