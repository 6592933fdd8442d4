using static RampNode.Core.Estimation.Matching.Constants;

namespace RampNode.Core.Estimation.Matching
{
    /// <summary>
    /// What the departures say of the meter. A busy one lets vehicles go at a steady rate and from rest. In free flow they
    /// cross the stop bar's loops faster, and they are never in tighter platoons than the arrivals.
    /// </summary>
    internal sealed class Departures
    {
        private const int MostMeteredPulse = 4;

        /// <summary>That a steady rate gives whole vehicles makes a count as unsteady as this many more would.</summary>
        private const int RoundingCount = 4;

        // What the next counts are expected to be.
        private float _rate;
        private float _arrivals;

        /// <summary>The variance of this meter's count, over that of a steady one.</summary>
        private float _restlessness;

        // Recent squared surprises of the count, over the count: in all cycles, in covered ones, and less the arrivals'.
        private float _unsteadiness;
        private float _coveredUnsteadiness;
        private float _surplus;

        /// <summary>
        /// The seconds for which a vehicle that starts from rest occupies the stop bar's loop; zero if unknown.
        /// </summary>
        public float MeteredPulse { get; private set; }

        /// <summary>From 0, while the meter is dark, to 1, while vehicles stop for it.</summary>
        public float Stopping { get; private set; }

        /// <summary>For how long nobody has entered or left.</summary>
        public float IdleSeconds { get; private set; }

        /// <summary>How likely the cycle's count is of a busy meter.</summary>
        public float BusyLikelihood { get; private set; }

        /// <summary>The factor on the odds of free flow that the stop bar's pulses give.</summary>
        public float FreeOdds { get; private set; }

        /// <summary>The chance that free flow starts. It hardly can while the departures come in platoons of their own.</summary>
        public float FreeStart =>
            (StartChance + ((1f - Stopping) / 2f)) / (_surplus < 0f ? 1f : 1f + (10f * _surplus * _surplus));

        /// <summary>The chance that it ends.</summary>
        public float FreeEnd => EndChance * (1f + (9f * Stopping)) / 10f;

        /// <summary>
        /// From 0 to 1, how far the departures follow the arrivals. They do so where the queue is often cleared, or where
        /// the controller answers each platoon, and both keep a queue short.
        /// </summary>
        public float Following { get; private set; }

        public void Start(float meteredPulse)
        {
            MeteredPulse = Floats.Limit(meteredPulse, 0f, MostMeteredPulse);
            Stopping = _restlessness = 1f;
            _unsteadiness = FollowingOnset;
            _coveredUnsteadiness = _surplus = IdleSeconds = 0f;
            _rate = -1f;
        }

        /// <param name="busy">
        /// The chance that the meter was busy, which is how far the cycle teaches what that looks like.
        /// </param>
        public void EndCycle(Stations stations, Ramp ramp, float busy)
        {
            CountHistory exits = stations.Exits;
            if (_rate < 0f)
            {
                _rate = exits.Latest;
                _arrivals = stations.Entered;
            }

            IdleSeconds = exits.Latest + stations.Entered < 1f ? IdleSeconds + exits.Seconds : 0f;

            // A short cycle may well have no departure, so a run of them is judged as one.
            float seconds = 0f < IdleSeconds ? IdleSeconds : exits.Seconds;
            float expected = Floats.Limit(_rate, LeastRate * ramp.Lanes * seconds, Reading.Open);
            WeighCount(exits.Latest, expected, busy);
            WeighSteadiness(stations, exits.Latest - _rate, RoundingCount + expected);
            _rate += (exits.Latest - _rate) / 2f;
            FreeOdds = 1f;

            // With nothing to go by, the meter must be taken to run.
            Stopping += stations.StopBarPulse == 0f && 0f < exits.Latest ? RecentRate * (1f - Stopping) : 0f;
            if (0f < stations.StopBarPulse)
            {
                // A node mostly starts while the meter is dark, and a vehicle from rest takes up to three times as long.
                // If the lanes are only guessed, so is the pulse, and a short one does not show a dark meter.
                float longest = (0 < ramp.GivenLanes ? 3f : 1.3f) * stations.StopBarPulse;
                MeteredPulse = 0f < MeteredPulse ? MeteredPulse : Floats.Limit(longest, 0f, FirstMeteredPulse);
                WeighPace(Floats.Limit(stations.StopBarPulse / MeteredPulse, 0.25f, 3f), busy);
            }
        }

        private void WeighCount(float left, float expected, float busy)
        {
            float inverse = Normal.InverseSqrt(RateNoise * (1f + expected) * _restlessness);
            float surprise = (left - expected) * inverse;

            // A rate can change to anything, but only a jam on the freeway stops a meter altogether.
            BusyLikelihood = (left < 1f ? ChangedLikelihood / 10f : ChangedLikelihood) + (Normal.Density(surprise) * inverse);
            _restlessness *= 1f + (RestlessRate * busy * (Floats.Limit(surprise * surprise, 0f, 9f) - 1f));
            _restlessness = Floats.Limit(_restlessness, 1f, 100f);
        }

        /// <summary>
        /// Under a covered station the departures cannot follow the arrivals, so what is unsteady then is the meter.
        /// </summary>
        private void WeighSteadiness(Stations stations, float surprise, float count)
        {
            Occupancy lowest = stations.Lowest;
            float square = Floats.Limit(surprise * surprise / count, 0f, 3f);
            float arrived = stations.Entries.Latest - _arrivals;
            _arrivals += arrived / 2f;

            // A dark meter says nothing of how it will run, so what was seen before is forgotten.
            _unsteadiness += RecentRate * ((Stopping * square) + ((1f - Stopping) * FollowingOnset / 2f) - _unsteadiness);
            _coveredUnsteadiness += RecentRate * lowest.Cover * lowest.Depth * lowest.Depth * (square - _coveredUnsteadiness);
            float surplus = Floats.Limit(((surprise * surprise) - (arrived * arrived)) / count, -30f, 30f);
            _surplus += RecentRate / 4f * (surplus - _surplus);
            float x =
                _unsteadiness / (FollowingOnset + (SurplusWeight * (_coveredUnsteadiness + (_surplus < 0f ? 0f : _surplus))));
            x *= x * x;
            Following = x / (1f + x);
        }

        /// <param name="pace">The cycle's pulse over <see cref="MeteredPulse"/>.</param>
        private void WeighPace(float pace, float busy)
        {
            FreeOdds = pace < 1f ? 1f + (PaceWeight * ((1f / pace) - 1f)) : 1f / (1f + (PaceWeight * (pace - 1f)));
            Stopping += (Floats.Limit(2f * (pace - DarkPace) / (1f - DarkPace), 0f, 1f) - Stopping) / 2f;
            MeteredPulse *= 1f + (PaceRate * busy * busy * Floats.Limit(pace - 1f, -0.5f, 0.5f));
            MeteredPulse = Floats.Limit(MeteredPulse, Occupancy.LeastPulse, MostMeteredPulse);
        }
    }
}
