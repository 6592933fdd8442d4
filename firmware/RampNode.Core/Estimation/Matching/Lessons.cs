using static RampNode.Core.Estimation.Matching.Constants;

namespace RampNode.Core.Estimation.Matching
{
    /// <summary>What has been learnt of a ramp, as a list of floats that outlasts a restart.</summary>
    internal static class Lessons
    {
        /// <summary>A new layout of the list needs a new number here, and a reader for the old one.</summary>
        private const int Version = 2;

        // The list: the version, the capacity, a mean and a variance for each state from Balance on, each filter's weight,
        // and these. Version 1 has the loose filter's weight first, and two values that are no longer used for the quiet count's.
        private const int States = 2;
        private const int Weights = States + (2 * (State.Size - State.Balance));
        private const int EntryPulse = Weights + Priors.Filters;
        private const int MidPulse = EntryPulse + 1;
        private const int MeteredPulse = EntryPulse + 2;
        private const int QuietVehicles = EntryPulse + 3;
        private const int QuietCounts = EntryPulse + 4;
        private const int Entered = EntryPulse + 5;
        private const int Cvs = EntryPulse + 6;
        private const int HasMid = EntryPulse + 7;
        private const int Length = EntryPulse + 8;
        private const int MostValue = 10000000;

        /// <summary>Much can change while a node is off, so each state is recalled with this further share of doubt.</summary>
        private const float RecallSpread = 0.005f;

        public static float[] Of(Tracker tracker)
        {
            FilterBank bank = tracker.Bank;
            float[] list = new float[Length];
            list[0] = Version;
            list[1] = tracker.Ramp.Capacity;
            for (int state = State.Balance, at = States; state < State.Size; state++, at += 2)
            {
                float mean = bank.Mean(state);
                list[at] = state < State.Drive ? Floats.Limit(mean, FilterBank.LeastBalance, FilterBank.MostBalance) : mean;
                list[at + 1] = bank.Variance(state, mean);
            }

            for (int i = 0; i < Priors.Filters; i++)
            {
                list[Weights + i] = bank.Filters[i].Weight;
            }

            list[EntryPulse] = tracker.Stations.Entry.FreePulse;
            list[MidPulse] = tracker.Stations.Mid.FreePulse;
            list[MeteredPulse] = tracker.Meter.Departures.MeteredPulse;
            list[QuietVehicles] = tracker.Vote.Quiet.Vehicles;
            list[QuietCounts] = tracker.Vote.Quiet.Counts(tracker.Vote);
            list[Entered] = tracker.Share.Entered;
            list[Cvs] = tracker.Share.Cvs;
            list[HasMid] = tracker.Stations.HasMid ? 1f : 0f;
            for (int i = 0; i < Length; i++)
            {
                list[i] = Floats.Limit(list[i], 0f, MostValue);
            }

            return list;
        }

        public static bool Recall(Tracker tracker, float[] list)
        {
            if (!IsValid(list))
            {
                return false;
            }

            // The driving time and the storages rest on first guesses that a new capacity outdates. Version 1 measured them
            // by other rules, so they mean something else there.
            bool isOld = list[0] < Version;
            int end = list[1] == tracker.Ramp.Capacity && !isOld ? State.Size : State.Drive;
            QueueFilter[] filters = tracker.Bank.Filters;
            for (int i = 0; i < Priors.Filters; i++)
            {
                filters[i].Weight = list[Weights + (isOld ? (i + 1) % Priors.Filters : i)] + RareOdds;
                for (int state = State.Balance, at = States; state < end; state++, at += 2)
                {
                    float slack = RecallSpread * list[at];
                    filters[i].Belief.Reset(state, list[at], list[at + 1] + (slack * slack));
                }
            }

            Priors.RelaxSizes(filters, tracker.Ramp, kept: 1f, tracker.HasMarkers);
            tracker.Stations.Entry.Recall(list[EntryPulse]);
            tracker.Stations.Mid.Recall(list[MidPulse]);
            tracker.Meter.Departures.Start(list[MeteredPulse]);
            tracker.Vote.Quiet.Recall(isOld ? 0f : list[QuietVehicles], isOld ? 0f : list[QuietCounts]);
            tracker.Share.Entered = list[Entered];
            tracker.Share.Cvs = list[Cvs];
            tracker.Bank.SumUp();
            tracker.TakeVote(list[HasMid] != 0f);
            return true;
        }

        private static bool IsValid(float[] list)
        {
            foreach (float value in list)
            {
                if (!Floats.IsWithin(value, 0f, MostValue))
                {
                    return false;
                }
            }

            return list.Length == Length && (list[0] == 1f || list[0] == Version)
                && Floats.IsWithin(list[States], FilterBank.LeastBalance / 2f, FilterBank.MostBalance * 2f);
        }
    }
}
