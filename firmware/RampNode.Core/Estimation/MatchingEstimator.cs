using RampNode.Core.Estimation.Matching;

namespace RampNode.Core.Estimation
{
    /// <summary>
    /// Counts vehicles in and out, and corrects the count by all else that the loops say and by using each connected
    /// vehicle as a marker in the line. Feed it either whole cycles (<see cref="Update"/>) or events as they happen, closed
    /// by <see cref="EndCycle"/>. Times are monotonic milliseconds. docs/estimators.md describes the method.
    /// </summary>
    public sealed class MatchingEstimator : IQueueEstimator
    {
        private const float LeastAlpha = 0.001f;
        private const float LeastCapacity = 0.001f;
        private const float MostCapacity = 2000f;

        private readonly Tracker _tracker;
        private long _cycleEndMs;

        /// <summary>Whether the pulses since the last cycle's end can be added to its estimate.</summary>
        private bool _followsPulses;

        /// <param name="alpha">The share of vehicles that are connected; 0 for a site with no RSU.</param>
        /// <param name="balance">A first guess at Σin / Σout; 1 when unknown.</param>
        public MatchingEstimator(float alpha, float capacity, float balance)
            : this(alpha, capacity, balance, new RampLayout())
        {
        }

        public MatchingEstimator(float alpha, float capacity, float balance, RampLayout layout)
        {
            _tracker = new Tracker(new Ramp(layout));
            Retune(alpha, capacity, balance);
            _tracker.Reset(ResetCause.Start);
        }

        public float Queue => _tracker.Readout.Queue;

        /// <summary>The standard deviation of <see cref="Queue"/>, in vehicles.</summary>
        public float StandardDeviation => _tracker.Readout.StandardDeviation;

        /// <summary>Seconds since the vehicle that has waited longest entered; 0 on an empty ramp.</summary>
        public float Wait => _tracker.Wait.Seconds;

        /// <summary>Whether the band is narrow enough to meter by.</summary>
        public bool IsTrusted => _tracker.Readout.IsTrusted;

        /// <summary>The station whose count the others outvote.</summary>
        public Station Suspect => _tracker.Suspicion.Station;

        /// <summary>The suspect's lane, from 1; 0 if no one lane stands out.</summary>
        public int SuspectLane => _tracker.Suspicion.Lane;

        /// <summary>The suspect's counts for each true vehicle.</summary>
        public float SuspectCountsPerVehicle => _tracker.Suspicion.CountsPerVehicle;

        /// <summary>The readings that have long disagreed with all else, and are set aside or widen the band.</summary>
        public Doubts Doubts => _tracker.Doubts;

        /// <summary>How often wrong counts have forced it to begin the queue, or everything, afresh.</summary>
        public int Resets => _tracker.Resets;

        private float EnteredInCycle => _followsPulses ? _tracker.Events.Entries.InCycle : 0f;

        private float LeftInCycle => _followsPulses ? _tracker.Events.Exits.InCycle * _tracker.Bank.Balance : 0f;

        /// <summary>
        /// Changes the constants, and keeps the queue. A new balance takes the place of what was learnt of the loops, and a new
        /// capacity of what was learnt of the ramp's size.
        /// </summary>
        public void Retune(float alpha, float capacity, float balance)
        {
            _tracker.Share.Alpha = alpha == 0f ? 0f : Usable(alpha, LeastAlpha, 1f);
            balance = Usable(balance, FilterBank.LeastBalance, FilterBank.MostBalance);
            if (balance != _tracker.FirstBalance)
            {
                _tracker.FirstBalance = balance;
                Priors.StartLoops(_tracker.Bank.Filters, _tracker.Ramp.GivenLanes, balance, _tracker.HasMarkers);
                _tracker.Bank.SumUp();
            }

            capacity = Usable(capacity, LeastCapacity, MostCapacity);
            if (capacity != _tracker.Ramp.Capacity)
            {
                _tracker.Ramp.SetCapacity(capacity);
                Priors.RelaxSizes(_tracker.Bank.Filters, _tracker.Ramp, kept: 0f, _tracker.HasMarkers);
            }
        }

        /// <summary>One whole cycle. For a gap in a log, give one whose loops failed and which has no CV counts.</summary>
        public void Update(CycleInput cycle)
        {
            _tracker.Update(cycle);
            _followsPulses = false;
        }

        public void VehicleEntered(long timeMs) => _tracker.Events.Entries.Add(timeMs);

        public void VehicleLeft(long timeMs) => _tracker.Events.Exits.Add(timeMs);

        /// <summary>One RSU message. <paramref name="entered"/> and <paramref name="left"/> count since the last one.</summary>
        public void CvReport(long timeMs, int entered, int left, int onRamp) => CvReport(timeMs, entered, left, onRamp, 0);

        /// <summary>One RSU message whose totals were true <paramref name="ageMs"/> before it came.</summary>
        public void CvReport(long timeMs, int entered, int left, int onRamp, int ageMs)
        {
            if (IsWholeCount(entered) && IsWholeCount(left) && IsWholeCount(onRamp) && 0 <= ageMs)
            {
                _tracker.Events.Report(timeMs - ageMs, ageMs, entered, left, onRamp);
            }
            else
            {
                CvInterrupted();
            }
        }

        /// <summary>The RSU fell silent, restarted or jumped: its next report starts afresh.</summary>
        public void CvInterrupted() => _tracker.Events.Interrupt();

        /// <summary>Closes a cycle whose events have been given, and updates the estimate.</summary>
        public void EndCycle(long timeMs, CycleInput cycle)
        {
            _tracker.EndCycle(timeMs, cycle);
            _cycleEndMs = timeMs;
            _followsPulses = _tracker.Stations.HasBothEnds;
        }

        /// <summary>The queue at a time after the last cycle's end, by the pulses that have been given since.</summary>
        public float QueueAt(long timeMs) =>
            Floats.Limit(Queue + ((EnteredInCycle - LeftInCycle) / _tracker.Readout.Scale), 0f, _tracker.Ramp.Capacity);

        public float WaitAt(long timeMs) => _tracker.Wait.After(SecondsInCycle(timeMs), EnteredInCycle, LeftInCycle);

        /// <summary>The true vehicles that entered in the span before this time.</summary>
        public float EnteredWithin(long timeMs, int spanMs)
        {
            float span = Floats.Limit(spanMs / 1000f, 0f, 3600f);
            float seconds = SecondsInCycle(timeMs);
            float counted = span < seconds
                ? EnteredInCycle * span / seconds
                : EnteredInCycle + _tracker.Stations.Entries.Within(span - seconds);
            return counted / _tracker.Readout.Scale;
        }

        /// <summary>Starts the queue afresh after a long gap, and keeps what has been learnt of the ramp.</summary>
        public void ForgetQueue() => _tracker.Reset(ResetCause.Gap);

        /// <summary>Starts as on a ramp that it has never seen.</summary>
        public void ForgetLearnt() => _tracker.Reset(ResetCause.Start);

        /// <summary>What has been learnt of the ramp, for people to read.</summary>
        public LearntRamp DescribeLearnt() => new LearntRamp
        {
            Balance = _tracker.Bank.Balance,
            MidBalance = _tracker.HasUpper ? _tracker.Bank.Mean(State.MidBalance) : 0f,
            Storage = _tracker.Bank.Mean(State.Storage),
            DriveSeconds = _tracker.Bank.Mean(State.Drive),
            EntryPulseSeconds = _tracker.Stations.Entry.FreePulse,
            MidPulseSeconds = _tracker.HasUpper ? _tracker.Stations.Mid.FreePulse : 0f,
        };

        /// <summary>What has been learnt of the ramp, for <see cref="Recall"/> after a restart.</summary>
        public float[] Learnt() => Lessons.Of(_tracker);

        /// <returns>False, with nothing changed, if these are not values that <see cref="Learnt"/> gives.</returns>
        public bool Recall(float[] learnt) => Lessons.Recall(_tracker, learnt);

        private static float Usable(float value, float min, float max) =>
            float.IsNaN(value) ? 1f : Floats.Limit(value, min, max);

        private static bool IsWholeCount(int value) => 0 <= value && LoopCheck.IsCount(value);

        private float SecondsInCycle(long timeMs) => _followsPulses && _cycleEndMs < timeMs ? (timeMs - _cycleEndMs) / 1000f : 0f;
    }
}
