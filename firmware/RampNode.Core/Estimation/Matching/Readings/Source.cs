using static RampNode.Core.Estimation.Matching.Constants;

namespace RampNode.Core.Estimation.Matching
{
    /// <summary>
    /// One source of readings. Each says when it has something to say, and what that is. A reading that fits no filter is
    /// rejected, but not forgotten: it widens what it rests on, so that the next is heard, and it counts against its source.
    /// </summary>
    internal abstract class Source
    {
        protected Source(Tracker tracker)
        {
            Tracker = tracker;
        }

        /// <summary>The share of its recent readings that were rejected.</summary>
        public float Rejection { get; private set; }

        /// <summary>Whether it keeps being rejected.</summary>
        public bool IsDoubted { get; private set; }

        protected Tracker Tracker { get; }

        public void Fuse()
        {
            Reading reading = Tracker.Reading;
            if (!Describe(reading))
            {
                return;
            }

            Tracker.Bank.Observe(reading);
            float rejection = reading.Rejection;
            Count(rejection);
            Learn(reading);
            if (RejectionRate < rejection)
            {
                float innovation = Floats.Limit(reading.Innovation, -Tracker.Ramp.Capacity, Tracker.Ramp.Capacity);
                Widen(rejection * innovation * innovation);
            }
        }

        /// <summary>Forgets what it has learnt, and what stood against it.</summary>
        public virtual void Start() => Forgive();

        /// <summary>Fills in the reading.</summary>
        /// <returns>False if there is nothing to say in this cycle.</returns>
        protected abstract bool Describe(Reading reading);

        /// <summary>Follows each reading that the filters have weighed.</summary>
        protected virtual void Learn(Reading reading)
        {
        }

        /// <summary>Follows each that they have rejected.</summary>
        protected virtual void Widen(float squaredInnovation) =>
            Tracker.Bank.Widen(State.Queue, QueueWidening * squaredInnovation);

        protected void Forgive()
        {
            Rejection = 0f;
            IsDoubted = false;
        }

        /// <param name="rejection">From 0, for a reading that fitted, to 1.</param>
        protected void Count(float rejection)
        {
            Rejection += RejectionRate * (rejection - Rejection);
            IsDoubted = (IsDoubted ? MostRejection / 2f : MostRejection) < Rejection;
        }
    }
}
