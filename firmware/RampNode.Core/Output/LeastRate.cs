using RampNode.Core.Estimation;

namespace RampNode.Core.Output
{
    /// <summary>The lowest metering rate that keeps both the queue and the wait within their limits.</summary>
    internal static class LeastRate
    {
        public const int MostVehiclesPerHour = 9999;

        /// <summary>Demand is the mean over this long, which spans a cycle of the signal that feeds a ramp.</summary>
        private const int DemandMs = 120000;

        /// <summary>The wait limit is cut into this many parts, so the work does not grow with it.</summary>
        private const int WaitSteps = 8;

        private const float MsPerHour = 3600000f;

        /// <summary>Vehicles an hour, in all metered lanes together.</summary>
        /// <param name="metered">The share of arrivals that wait for the meter.</param>
        /// <param name="maxWaitSeconds">Zero for no limit.</param>
        public static int Of(
            MatchingEstimator arrivals, float metered, long nowMs, float queue, int maxQueue, int maxWaitSeconds, int cycleMs)
        {
            // The queue must be at its limit or under it when the next report comes.
            float perMs = (metered * arrivals.EnteredWithin(nowMs, DemandMs) / DemandMs) + ((queue - maxQueue) / cycleMs);

            // Those who have been on the ramp for longer than ageMs must be gone within what is left of their limit.
            int maxWaitMs = maxWaitSeconds * 1000;
            for (int ageMs = 0; ageMs < maxWaitMs; ageMs += maxWaitMs / WaitSteps)
            {
                float older = ageMs == 0 ? queue : queue - (metered * arrivals.EnteredWithin(nowMs, ageMs));
                if (!(0f < older))
                {
                    break;
                }

                float needed = older / (maxWaitMs - ageMs);
                perMs = perMs < needed ? needed : perMs;
            }

            return Floats.Scaled(Floats.Limit(perMs * MsPerHour, 0f, MostVehiclesPerHour), 1);
        }
    }
}
