using static RampNode.Core.Estimation.Matching.Constants;

namespace RampNode.Core.Estimation.Matching
{
    /// <summary>
    /// Learns how long a moving vehicle occupies one station's loops, which differs severalfold between ramps. What is beyond
    /// the moving vehicles' share says two things:
    /// <code>
    /// excess = occupancy − count · FreePulse / laneSeconds
    /// Cover  = x⁴ / (1 + x⁴), with x = excess / allowance   the chance that a queue reached the loops
    /// Depth  = excess / (FullExcess − GapSeconds · flow)     in how many lanes, and for how long, it stood on them
    /// </code>
    /// </summary>
    internal sealed class Occupancy
    {
        // No vehicle at any speed is outside these.
        public const float LeastPulse = 0.15f;
        private const int MostPulse = 2;

        /// <summary>The first guess at the free pulse weighs as much as this many vehicles.</summary>
        private const int FirstPulses = 10;

        /// <summary>A card is in pulse mode once this many cycles running have had its pulse.</summary>
        private const int PulseModeCycles = 10;

        /// <summary>What a cover lacks of the full depth, on average, where the lanes are even.</summary>
        private const float FirstShallow = 0.2f;

        private float _pulses;
        private int _pulseModeCycles;

        // What covers have lacked of the full depth: in the last cycles, and in all those with a cover.
        private float _shallowLately;
        private float _shallowUsually;

        /// <summary>False if the station gives no occupancy, or none that could show a queue.</summary>
        public bool IsKnown { get; private set; }

        /// <summary>Whether every vehicle gives the same short pulse, though the station is meant to give an occupancy.</summary>
        public bool IsInPulseMode => _pulseModeCycles == PulseModeCycles;

        /// <summary>The seconds for which a moving vehicle occupies a loop.</summary>
        public float FreePulse { get; private set; }

        public float Cover { get; private set; }

        public float Depth { get; private set; }

        /// <summary>How far the cover is both new and shallow, as that of a slow platoon would be.</summary>
        public float Passing => _shallowLately < 1f - Depth ? Cover * (1f - Depth - _shallowLately) : 0f;

        /// <summary>The cycle's mean pulse over <see cref="FreePulse"/>; zero if unknown, or in a queue.</summary>
        public float Pace { get; private set; }

        /// <summary>The mean occupancy of the metered lanes; zero unless each of several is known.</summary>
        public float LaneMean { get; private set; }

        /// <summary>By how much the fullest of them exceeds that.</summary>
        public float LaneGap { get; private set; }

        public void Start()
        {
            FreePulse = FirstPulse;
            _pulses = FirstPulses;
            _shallowLately = 0f;
            _shallowUsually = FirstShallow;
            _pulseModeCycles = 0;
        }

        public void Recall(float freePulse)
        {
            FreePulse = Floats.Limit(freePulse, LeastPulse, MostPulse);
            _pulses = PulseMemory / 10f;
        }

        /// <param name="occupancy">Negative if it is not known.</param>
        public void EndCycle(float occupancy, float count, float laneSeconds)
        {
            IsKnown = Floats.IsWithin(occupancy, 0f, 1f);
            float pulse = occupancy * laneSeconds / (count < 1f ? 1f : count);
            if (IsKnown && 0f < occupancy)
            {
                WatchForPulseMode(pulse);
            }

            if (!IsKnown || IsInPulseMode)
            {
                IsKnown = false;
                Cover = Depth = Pace = 0f;
                return;
            }

            // Nothing that has been learnt decides which cycles teach, so a wrong value cannot hold itself in place.
            if (0f < pulse && !(count < 1f) && occupancy < MovingOccupancy && _pulseModeCycles == 0)
            {
                _pulses = _pulses < PulseMemory ? _pulses + count : PulseMemory;

                // Twice a plain mean's step, so that a first guess which is far off is soon gone.
                float step = Floats.Limit(2f * count / _pulses, 0f, 1f) * Floats.Limit((pulse / FreePulse) - 1f, -0.5f, 0.5f);
                FreePulse = Floats.Limit(FreePulse * (1f + step), LeastPulse, MostPulse);
            }

            float moving = count * FreePulse / laneSeconds;
            float excess = occupancy < moving ? 0f : occupancy - moving;
            float x = excess / (CoverOnset + (PulseMargin * moving));
            x *= x * x * x;
            Cover = x < 0.01f ? 0f : x / (1f + x);
            float full = Floats.Limit(FullExcess - (GapSeconds * count / laneSeconds), FullExcess / 3f, FullExcess);
            Depth = Floats.Limit(excess / full, 0f, 1f);
            Pace = Cover < 0.5f ? pulse / FreePulse : 0f;
            _shallowLately += ((Cover * (1f - Depth)) - _shallowLately) / 2f;
            _shallowUsually += ShallowRate * Cover * (1f - Depth - _shallowUsually);
        }

        /// <summary>
        /// The share of its lanes that are clear. Unless each is known, a shallow cover may be that of some lanes. It is so if
        /// it lasts, and if covers are usually shallow here. Otherwise it is the queue's tail, which has only just come.
        /// </summary>
        public float ClearLanes(float lanes)
        {
            if (LaneMean == 0f)
            {
                return ShallowLanes * _shallowLately * _shallowUsually * (1f - (1f / lanes));
            }

            // A clear lane may hold a queue further down. One that nobody uses holds none, and so lacks twice as much.
            return (LaneGap < 0.98f * LaneMean ? 1f : 2f) * LaneGap / FullExcess;
        }

        /// <param name="bypass">The lane that is not metered, from 1, or zero.</param>
        public void CompareLanes(float[] occupancies, int bypass)
        {
            float fullest = 0f;
            float sum = 0f;
            int lanes = 0;
            for (int lane = 0; IsKnown && 1 < occupancies.Length && lane < occupancies.Length; lane++)
            {
                float occupancy = occupancies[lane];
                if (lane + 1 != bypass && Floats.IsWithin(occupancy, 0f, 1f))
                {
                    fullest = fullest < occupancy ? occupancy : fullest;
                    sum += occupancy;
                    lanes++;
                }
            }

            LaneMean = lanes < 2 ? 0f : sum / lanes;
            LaneGap = lanes < 2 ? 0f : fullest - LaneMean;
        }

        /// <summary>
        /// Once it is found, a pulse that a cycle's end has cut in two does not undo that. Only a long one does.
        /// </summary>
        private void WatchForPulseMode(float pulse)
        {
            if (IsInPulseMode ? 2f * PulseModeSeconds < pulse : PulseModeSeconds / 4f < Floats.Abs(pulse - PulseModeSeconds))
            {
                _pulseModeCycles = 0;
            }
            else if (!IsInPulseMode)
            {
                _pulseModeCycles++;
            }
        }
    }
}
