namespace RampNode.Core.Estimation.Matching
{
    /// <summary>Where each quantity stands in a filter's state. Queues are in loop A's counts.</summary>
    internal static class State
    {
        /// <summary>The vehicles on the ramp.</summary>
        public const int Queue = 0;

        /// <summary>Those of them that have not reached the mid-ramp loops.</summary>
        public const int Upper = 1;

        /// <summary>By how much loop A miscounted the vehicles that are on the ramp.</summary>
        public const int Miscount = 2;

        /// <summary>Loop A's counts for each count of loop B.</summary>
        public const int Balance = 3;

        /// <summary>Loop A's counts for each count of the mid-ramp loops.</summary>
        public const int MidBalance = 4;

        /// <summary>The seconds that it takes to drive the ramp while the meter is dark.</summary>
        public const int Drive = 5;

        /// <summary>The true vehicles that stand between the stop bar and loop A when nothing moves.</summary>
        public const int Storage = 6;

        /// <summary>The same between the stop bar and the mid-ramp loops.</summary>
        public const int MidStorage = 7;

        public const int Size = 8;
    }
}
