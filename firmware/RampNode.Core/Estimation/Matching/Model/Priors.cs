using static RampNode.Core.Estimation.Matching.Constants;

namespace RampNode.Core.Estimation.Matching
{
    /// <summary>
    /// What each filter assumes before it has seen anything, and how what it learns is held to that. The filters are for good,
    /// for rough and for loose loops. The last finds the queue again when the others lose it. Where CVs could show that the
    /// loops are exact, it stands for exact ones until they are ruled out, which on most ramps is soon.
    /// </summary>
    internal static class Priors
    {
        public const int Good = 0;
        public const int Rough = 1;
        public const int Loose = 2;
        public const int Filters = 3;

        /// <summary>The noise of exact loops, and also the weight below which they are ruled out.</summary>
        private const float AlmostNothing = 1e-4f;

        /// <summary>Like <see cref="GoodOrder"/>, for vehicles that all but keep their order.</summary>
        private const float OrderInLane = 0.002f;

        public static void StartLoops(QueueFilter[] filters, int lanes, float balance, bool hasMarkers)
        {
            // In one lane few overtake, unless a carpool lane runs beside it. Zero lanes stands for unknown.
            filters[Good].Assume(GoodNoise, BalanceDrift, lanes < 2 ? OrderInLane : GoodOrder, GoodOdds);
            filters[Rough].Assume(RoughNoise, BalanceDrift, RoughOrder, 1f);
            if (hasMarkers)
            {
                filters[Loose].Assume(AlmostNothing, 0f, lanes < 2 ? AlmostNothing : OrderInLane, RareOdds);
            }
            else
            {
                filters[Loose].Assume(LooseNoise, LooseDrift, LooseOrder, RareOdds);
            }

            StartBalances(filters[Good].Belief, balance, GoodBalanceSpread);
            StartBalances(filters[Rough].Belief, balance, BalanceSpread);
            StartBalances(filters[Loose].Belief, balance, hasMarkers ? BalanceSpread / 50f : 2f * BalanceSpread);
        }

        public static void LoosenIfNotExact(QueueFilter[] filters, bool hasMarkers)
        {
            QueueFilter filter = filters[Loose];
            if (filter.IsExact && (!hasMarkers || filter.Weight < AlmostNothing))
            {
                filter.Assume(LooseNoise, LooseDrift, LooseOrder, SwitchChance);
                filter.Belief.Blend(filters[Rough].Belief, 1f);
                filter.Belief.Widen(State.Balance, 3f * BalanceSpread * BalanceSpread);
                filter.Belief.Widen(State.MidBalance, 3f * BalanceSpread * BalanceSpread);
            }
        }

        /// <summary>
        /// Draws the driving time and the storages toward their first guesses, and holds them within bounds. So whatever a
        /// fault has taught is unlearnt, and nothing becomes so sure that it can no longer move.
        /// </summary>
        /// <param name="kept">The share of what is learnt that stays. Zero starts afresh.</param>
        public static void RelaxSizes(QueueFilter[] filters, Ramp ramp, float kept, bool hasMarkers)
        {
            float lower = 1f - ramp.MidPosition;
            float storage = ramp.Storage;
            float beyondItsPart = ramp.MidStorage - (lower * storage);
            float midSpread = lower == 0.5f ? GuessedMidSpread : MidStorageSpread;

            // With no CVs, a count that has strayed low could pass for a small storage.
            float least = storage / (hasMarkers ? 10f : 2f);
            foreach (QueueFilter filter in filters)
            {
                // In between, MidStorage holds only what it has beyond its part of Storage, which is independent of that.
                Belief belief = filter.Belief;
                float[] mean = belief.Mean;
                belief.Add(State.MidStorage, -lower, State.Storage);
                belief.Relax(State.Drive, kept, ramp.Drive, DriveSpread * ramp.Drive);
                belief.Relax(State.Storage, kept, storage, StorageSpread * storage);
                belief.Relax(State.MidStorage, kept, beyondItsPart, midSpread * lower * storage);
                mean[State.Drive] = Floats.Limit(mean[State.Drive], ramp.Drive / 4f, 3f * ramp.Drive);
                mean[State.Storage] = Floats.Limit(mean[State.Storage], least, 2f * storage);
                float most = lower * mean[State.Storage] / 2f;
                mean[State.MidStorage] = Floats.Limit(mean[State.MidStorage], -most, most);
                belief.Add(State.MidStorage, lower, State.Storage);
            }
        }

        /// <summary>Both balances hold loop A's error, so half of their variance is common.</summary>
        private static void StartBalances(Belief belief, float balance, float spread)
        {
            belief.Reset(State.Balance, balance, spread * spread);
            belief.Reset(State.MidBalance, 1f - (balance / 2f), 0.75f * spread * spread);
            belief.Add(State.MidBalance, 0.5f, State.Balance);
        }
    }
}
