using static RampNode.Core.Estimation.Matching.Constants;

namespace RampNode.Core.Estimation.Matching
{
    /// <summary>
    /// A Kalman filter on <see cref="State"/>, for one guess at how good the loops are and how much vehicles overtake.
    /// <code>
    /// Queue += entered − Balance · left
    /// Upper += entered − MidBalance · passedMid
    /// </code>
    /// </summary>
    internal sealed class QueueFilter
    {
        /// <summary>Keeps every variance that is divided by above zero.</summary>
        private const float LeastVariance = 0.01f;

        /// <summary>One reading may remove this share of a variance at most, so that rounding cannot make it negative.</summary>
        private const float MostNarrowing = 0.999f;

        /// <summary>A reading that is half believed can add to a variance: this many times its size at most.</summary>
        private const float MostWidening = 2f;

        /// <summary>A reading that changes the variance and the mean by a smaller share than this is not applied.</summary>
        private const float Negligible = 0.001f;

        private const float LeastOrderNoise = 0.001f;
        private const int MostOrderNoise = 5;

        // These two are fields, since on an interpreter a property costs a call.
        internal readonly Belief Belief;

        /// <summary>The chance that this filter's guess is the right one.</summary>
        internal float Weight;

        private float _countNoise;
        private float _orderNoise;
        private float _balanceDrift;

        public QueueFilter(Belief belief)
        {
            Belief = belief;
        }

        public bool IsExact => _balanceDrift == 0f;

        /// <param name="countNoise">The variance that a station adds for each vehicle that it counts.</param>
        /// <param name="balanceDrift">The variance that each vehicle adds to a balance.</param>
        /// <param name="orderNoise">The first guess at the variance of a vehicle's place, for each vehicle in the queue.</param>
        public void Assume(float countNoise, float balanceDrift, float orderNoise, float weight)
        {
            _countNoise = countNoise;
            _orderNoise = orderNoise;
            _balanceDrift = balanceDrift;
            Weight = weight;
        }

        /// <param name="entryNoise">What loop A's bias adds to this filter's own noise. So does the next for loop B.</param>
        public void Count(float entered, float left, float entryNoise, float exitNoise)
        {
            Belief belief = Belief;
            entryNoise += _countNoise;

            // Loop B can miss vehicles while it counts none, so half of its noise goes by those that enter.
            belief.Enter(entered, entryNoise * Floats.Abs(entered));
            belief.Widen(State.Queue, (_countNoise + exitNoise) * (Floats.Abs(entered) + Floats.Abs(left)) / 2f);
            if (left == 0f)
            {
                return;
            }

            float present = belief.Mean[State.Queue];
            belief.Mean[State.Queue] -= left * belief.Mean[State.Balance];

            // Those who leave take their share of the miscount with them, give or take.
            float staying = present < 1f ? 0f : Floats.Limit(belief.Mean[State.Queue] / present, 0f, 1f);
            belief.Scale(State.Miscount, staying);
            belief.Widen(State.Miscount, staying * (1f - staying) * entryNoise * present);
        }

        public void CountMid(float passedMid, float midNoise)
        {
            Belief.Mean[State.Upper] -= passedMid * Belief.Mean[State.MidBalance];
            Belief.Widen(State.Upper, (_countNoise + midNoise) * passedMid);
        }

        /// <summary>Carries the doubt about a balance into the queue that was counted with it. No mean moves.</summary>
        public void Expose(int queue, int balance, float flow)
        {
            Belief belief = Belief;
            float mean = belief.Mean[queue];
            belief.Widen(balance, _balanceDrift * Floats.Abs(flow));
            belief.Add(queue, -flow, balance);
            belief.Mean[queue] = mean;
        }

        /// <returns>How likely the reading was.</returns>
        public float Observe(Reading reading)
        {
            Belief belief = Belief;
            float mean = belief.Project(reading, out float variance);
            variance = LeastVariance + Floats.Abs(variance);
            float overtaking = reading.NeedsOrder ? _orderNoise * (1f + Floats.Abs(belief.Mean[State.Queue])) : 0f;
            float likelihood = reading.Weigh(mean, variance + overtaking, Weight);
            float shift = reading.Shift;
            float narrowed = reading.Narrowing * variance;
            if (0f < overtaking && !IsExact)
            {
                // The noise climbs the slope of the log likelihood, and so is learnt.
                float slope = Floats.Limit(overtaking * ((shift * shift) - reading.Narrowing), -1f, 3f);
                _orderNoise = Floats.Limit(_orderNoise * (1f + (OrderRate * slope)), LeastOrderNoise, MostOrderNoise);
            }

            if (Negligible < Floats.Abs(narrowed) + (shift * shift * variance))
            {
                belief.Move(shift, Floats.Limit(narrowed, -MostWidening, MostNarrowing) / variance, reading.Teaching);
            }

            return likelihood;
        }
    }
}
