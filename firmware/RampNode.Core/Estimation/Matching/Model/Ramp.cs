using static RampNode.Core.Estimation.Matching.Constants;

namespace RampNode.Core.Estimation.Matching
{
    /// <summary>What follows from the ramp's capacity and layout before anything is learnt. Times are in seconds.</summary>
    internal sealed class Ramp
    {
        private readonly int _lengthMetres;

        public Ramp(RampLayout layout)
        {
            GivenLanes = layout.Lanes;
            BypassLane = layout.BypassLane;
            _lengthMetres = layout.LengthMetres;
            MidPosition = Floats.IsWithin(layout.MidPosition, 0.01f, 0.99f) ? layout.MidPosition : 0.5f;
        }

        public float Capacity { get; private set; }

        /// <summary>Zero if the layout does not say.</summary>
        public int GivenLanes { get; }

        /// <summary>Whether the layout gives both the lanes and the length.</summary>
        public bool IsMeasured => 0 < GivenLanes && 0 < _lengthMetres;

        public float Lanes { get; private set; }

        /// <summary>From 1; zero if every lane is metered.</summary>
        public int BypassLane { get; }

        public float MidPosition { get; }

        /// <summary>The first guess at <see cref="State.Drive"/>.</summary>
        public float Drive => Length / FreeSpeed;

        /// <summary>
        /// The first guess at <see cref="State.Storage"/>. A capacity a little below what the lanes would hold may well be
        /// right, and one above it hardly is.
        /// </summary>
        public float Storage
        {
            get
            {
                float surplus = LaneRoom - Capacity;
                float unexplained = surplus - (1f < Lanes ? LateLane * LaneRoom / Lanes : 0f);
                return StorageShare * (Capacity + (surplus < 0f ? surplus : unexplained < 0f ? 0f : GeometryShare * unexplained));
            }
        }

        /// <summary>The first guess at <see cref="State.MidStorage"/>. Every lane has begun by the mid-ramp loops.</summary>
        public float MidStorage => StorageShare * (1f - MidPosition) * LaneRoom;

        /// <summary>The time that the space left by a departure takes to travel back to loop A.</summary>
        public float Wave => Length / WaveSpeed;

        /// <summary>By how much a count may pass the ends of the ramp and still be believed.</summary>
        public float Overflow => (Capacity / 3f) + 8f;

        private float Length { get; set; }

        /// <summary>The vehicles that the lanes would hold if all ran the whole length.</summary>
        private float LaneRoom => Floats.Limit(Lanes * Length / SpacingMetres, Capacity / 2f, Capacity * 2f);

        public void SetCapacity(float capacity)
        {
            float laneMetres = capacity * SpacingMetres;
            Capacity = capacity;
            float lanes = laneMetres / (0 < _lengthMetres ? _lengthMetres : UsualMetres);
            Lanes = 0 < GivenLanes ? GivenLanes : Floats.Limit(lanes, 1f, 4f);
            Length = 0 < _lengthMetres ? _lengthMetres : laneMetres / Lanes;
        }
    }
}
