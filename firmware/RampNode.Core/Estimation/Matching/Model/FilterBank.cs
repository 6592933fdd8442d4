using static RampNode.Core.Estimation.Matching.Constants;

namespace RampNode.Core.Estimation.Matching
{
    /// <summary>
    /// One filter for each quality of loops, side by side (interacting multiple models). Each gains weight by
    /// predicting the readings, which is how the noise of a ramp is learnt. A filter that has lost its weight takes on
    /// the others' state, so the loose one finds the queue again and hands it to a strict one. The sums that run most often
    /// are written out for the three.
    /// </summary>
    internal sealed class FilterBank
    {
        public const float LeastBalance = 0.2f;
        public const float MostBalance = 5f;

        /// <summary>The filters are mixed once in this many cycles. More often costs time and gains nothing.</summary>
        private const int MixCycles = 4;

        private readonly Ramp _ramp;
        private int _cyclesUnmixed;
        private float _entryNoise;
        private float _midNoise;
        private float _exitNoise;

        public FilterBank(Ramp ramp)
        {
            float[] direction = new float[State.Size];
            _ramp = ramp;
            for (int i = 0; i < Filters.Length; i++)
            {
                Filters[i] = new QueueFilter(new Belief(direction));
            }
        }

        public QueueFilter[] Filters { get; } = new QueueFilter[Priors.Filters];

        /// <summary>The queue by all filters, as of the last <see cref="SumUp"/>. So are the next two.</summary>
        public float Queue { get; private set; }

        public float QueueSpread { get; private set; }

        public float Balance { get; private set; }

        /// <summary>For the first cycle with mid-ramp loops, and the first after they have failed.</summary>
        public void StartUpper()
        {
            Reset(State.Upper, 0f, FirstFill * _ramp.Capacity);
            foreach (QueueFilter filter in Filters)
            {
                filter.Belief.Add(State.Upper, _ramp.MidPosition, State.Queue);
            }
        }

        /// <summary>The mean of one state over all filters.</summary>
        public float Mean(int state)
        {
            QueueFilter[] all = Filters;
            return (all[0].Weight * all[0].Belief.Mean[state])
                + (all[1].Weight * all[1].Belief.Mean[state])
                + (all[2].Weight * all[2].Belief.Mean[state]);
        }

        /// <summary>The variance of one state over all filters, about its <see cref="Mean"/>.</summary>
        public float Variance(int state, float mean)
        {
            float variance = 0f;
            foreach (QueueFilter filter in Filters)
            {
                float apart = filter.Belief.Mean[state] - mean;
                variance += filter.Weight * (filter.Belief.Variance(state) + (apart * apart));
            }

            return variance;
        }

        public void Reset(int state, float mean, float standardDeviation)
        {
            foreach (QueueFilter filter in Filters)
            {
                filter.Belief.Reset(state, mean, standardDeviation * standardDeviation);
            }
        }

        public void Widen(int state, float variance)
        {
            foreach (QueueFilter filter in Filters)
            {
                filter.Belief.Widen(state, variance);
            }
        }

        /// <summary>Each count of these stations adds this variance, besides a filter's own guess.</summary>
        public void SetBiasNoise(float entry, float mid, float exit)
        {
            _entryNoise = entry;
            _midNoise = mid;
            _exitNoise = exit;
        }

        public void Count(float entered, float left)
        {
            foreach (QueueFilter filter in Filters)
            {
                filter.Count(entered, left, _entryNoise, _exitNoise);
            }
        }

        public void CountMid(float passedMid)
        {
            foreach (QueueFilter filter in Filters)
            {
                filter.CountMid(passedMid, _midNoise);
            }
        }

        /// <summary>Takes back counts that were probably doubles. The markers keep their places in loop A's own count.</summary>
        public void Uncount(float entered, float left)
        {
            foreach (QueueFilter filter in Filters)
            {
                if (!filter.IsExact)
                {
                    float[] mean = filter.Belief.Mean;
                    mean[State.Queue] -= entered - left;
                    mean[State.Upper] -= entered;
                    mean[State.Miscount] += entered;
                }
            }
        }

        public void Expose(int queue, int balance, float flow)
        {
            foreach (QueueFilter filter in Filters)
            {
                filter.Expose(queue, balance, flow);
            }
        }

        public void Observe(Reading reading)
        {
            // The floor keeps a long run of surprises from taking a weight down to zero.
            QueueFilter[] all = Filters;
            float good = (all[0].Weight * all[0].Observe(reading)) + 1e-20f;
            float rough = (all[1].Weight * all[1].Observe(reading)) + 1e-20f;
            float loose = (all[2].Weight * all[2].Observe(reading)) + 1e-20f;
            float total = good + rough + loose;
            all[0].Weight = good / total;
            all[1].Weight = rough / total;
            all[2].Weight = loose / total;
        }

        public void SumUp()
        {
            float total = 0f;
            foreach (QueueFilter filter in Filters)
            {
                total += filter.Weight;
            }

            foreach (QueueFilter filter in Filters)
            {
                filter.Weight /= total;
            }

            Queue = Mean(State.Queue);
            QueueSpread = Normal.Sqrt(Variance(State.Queue, Queue));
            Balance = Mean(State.Balance);
        }

        /// <summary>Sums up the filters, and now and then mixes them.</summary>
        /// <returns>False if absurd counts have driven the state out of all reason.</returns>
        public bool EndCycle(bool hasMarkers)
        {
            Priors.LoosenIfNotExact(Filters, hasMarkers);
            SumUp();
            bool isSound = Floats.IsWithin(Balance, LeastBalance / 2f, MostBalance * 2f)
                && Floats.IsWithin((Queue * Queue) + (QueueSpread * QueueSpread), 0f, Belief.MostSize);
            return isSound && (++_cyclesUnmixed < MixCycles || Mix());
        }

        /// <summary>Gives each filter a little of those that weigh more. The lighter ones would hardly move it.</summary>
        /// <returns>Whether the filters are sound.</returns>
        private bool Mix()
        {
            _cyclesUnmixed = 0;
            foreach (QueueFilter filter in Filters)
            {
                float weight = filter.Weight;
                foreach (QueueFilter other in Filters)
                {
                    float taken = SwitchChance * other.Weight;
                    if (other != filter && SwitchChance * weight < taken)
                    {
                        weight += taken;
                        filter.Belief.Blend(other.Belief, taken / weight);
                    }
                }
            }

            foreach (QueueFilter filter in Filters)
            {
                filter.Weight += SwitchChance * (1f - (Priors.Filters * filter.Weight));
            }

            return Filters[Priors.Loose].Belief.IsSound();
        }
    }
}
