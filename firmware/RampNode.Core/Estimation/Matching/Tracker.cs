using RampNode.Core.Messages;
using static RampNode.Core.Estimation.Matching.Constants;

namespace RampNode.Core.Estimation.Matching
{
    /// <summary>One cycle of the method: count, fuse each source, vote on the loops, and read out the result.</summary>
    internal sealed partial class Tracker
    {
        /// <summary>The variance of each count of the mid-ramp loops, when it stands in for that of an end.</summary>
        private const int StandInNoise = 1;

        /// <summary>CV counts that are older than this are not of the cycle in which they come.</summary>
        private const int PromptAgeMs = 5000;

        /// <summary>What is learnt is drawn toward its first guess once in this many cycles.</summary>
        private const int RelaxCycles = 16;

        private readonly CvCensus _census = new();
        private readonly ClockSkew _skew = new();
        private readonly Doubles _doubles = new();
        private readonly MarkerReading _markers;
        private readonly ApproachReading _approach;
        private readonly FullReading _midFull;
        private readonly FullReading _entryFull;
        private int _cyclesUnrelaxed;
        private bool _isCvPrompt;

        public Tracker(Ramp ramp)
        {
            Ramp = ramp;
            Bank = new FilterBank(ramp);
            Stations = new Stations(ramp);
            _markers = new MarkerReading(this);
            _approach = new ApproachReading(this);
            _midFull = new FullReading(this, Station.Mid);
            _entryFull = new FullReading(this, Station.Entry);
            Meter = new MeterReading(this);
            Usual = new UsualReading(this);
            Events = new EventFeed(Bank, _markers, Stations);
            Readout = new Readout(this);
            Wait = new LongestWait(this);
        }

        public Ramp Ramp { get; }

        public FilterBank Bank { get; }

        /// <summary>The one that every source fills in turn.</summary>
        public Reading Reading { get; } = new();

        public Stations Stations { get; }

        public MeterReading Meter { get; }

        public UsualReading Usual { get; }

        public EventFeed Events { get; }

        public CvShare Share { get; } = new();

        public LoopVote Vote { get; } = new();

        public Readout Readout { get; }

        public LongestWait Wait { get; }

        public Suspicion Suspicion { get; } = new();

        /// <summary>The balance from which the filters start.</summary>
        public float FirstBalance { get; set; }

        /// <summary>The driving time by all filters, as of the cycle's start.</summary>
        public float Drive { get; private set; }

        /// <summary>The shares of their readings that the sources of the loops have lately had rejected, added up.</summary>
        public float Rejection => _approach.Rejection + _midFull.Rejection + _entryFull.Rejection + Meter.Rejection;

        public Doubts Doubts =>
            (Stations.Entry.IsInPulseMode || _entryFull.IsDoubted ? Doubts.EntryOccupancy : Doubts.None)
            | (Stations.Mid.IsInPulseMode || _midFull.IsDoubted ? Doubts.MidOccupancy : Doubts.None)
            | (_markers.IsDoubted ? Doubts.Cvs : Doubts.None)
            | (_approach.IsDoubted || Meter.IsDoubted ? Doubts.Counts : Doubts.None);

        /// <summary>Whether the filters are following the vehicles above the mid-ramp loops.</summary>
        public bool HasUpper { get; private set; }

        public bool HasMarkers => LeastMarkerShare < Share.Alpha;

        private bool IsQueuePossible =>
            IsPossible(State.Queue, Stations.Entered < Stations.Left ? Stations.Entered : Stations.Left);

        /// <summary>Takes a cycle of which only the totals are known.</summary>
        public void Update(CycleInput cycle)
        {
            Take(cycle);
            CountWhole(cycle);
        }

        /// <summary>Ends a cycle whose pulses and reports have been given to <see cref="Events"/>.</summary>
        public void EndCycle(long timeMs, CycleInput cycle)
        {
            Take(cycle);
            bool wasPaused = Events.IsPaused;
            if (Stations.HasBothEnds && !wasPaused)
            {
                Stations.Entries.HasPulses = Stations.Exits.HasPulses = true;
                Events.PlayUntil(timeMs);
                FuseStations();
                Finish(cycle);
                return;
            }

            Events.DiscardUntil(timeMs, staysPaused: !Stations.HasBothEnds);
            if (wasPaused)
            {
                CountWhole(cycle);
            }
            else
            {
                // The filters have been given some of the failed loop's pulses.
                FinishWithoutCount(cycle, ResetCause.NoCount);
            }
        }

        /// <summary>Weighs the stations against each other, and trusts each as far as its bias allows.</summary>
        public void TakeVote(bool hasMid)
        {
            Vote.Judge(Bank, hasMid, Share);
            SetNoise();
        }

        private void SetNoise() => Bank.SetBiasNoise(
            Stations.HasEntry ? Vote.Noise(1f) : StandInNoise,
            Vote.Noise(Vote.MidBalance),
            Stations.HasStopBar ? StopBarNoise * Vote.Noise(Vote.Balance) : StandInNoise);

        private void Take(CycleInput cycle)
        {
            // More CVs than the ramp can hold are a fault of the RSU.
            if (cycle.HasCv && LoopCheck.IsCount(cycle.CvIn) && LoopCheck.IsCount(cycle.CvOut)
                && LoopCheck.IsCount(cycle.CvQueueAtEnd) && cycle.CvQueueAtEnd < Ramp.Capacity + Ramp.Overflow
                && cycle.CvAgeMs is >= 0 and <= CvMessage.MaxAgeMs)
            {
                _census.Update(cycle.CvIn, cycle.CvOut, cycle.CvQueueAtEnd);
            }
            else
            {
                _census.Forget();
            }

            Drive = Floats.Limit(Bank.Mean(State.Drive), 1f, 120f);
            bool hadEntry = Stations.HasEntry;
            bool hadStopBar = Stations.HasStopBar;
            _isCvPrompt = _census.IsKnown && cycle.CvAgeMs <= PromptAgeMs;
            float mostQueue = Readout.IsTrusted ? Readout.Queue + (3f * Readout.StandardDeviation) : Ramp.Capacity;
            Stations.Take(cycle, _isCvPrompt ? _census : null, mostQueue, Vote);
            if (hadEntry != Stations.HasEntry || hadStopBar != Stations.HasStopBar)
            {
                SetNoise();
            }

            if (Stations.HasFoundSilence)
            {
                Reset(ResetCause.Silence);
            }
        }

        private void CountWhole(CycleInput cycle)
        {
            if (!Stations.CanCount)
            {
                FinishWithoutCount(cycle, ResetCause.NoCount);
                return;
            }

            Stations.Entries.HasPulses = Stations.Exits.HasPulses = false;
            Bank.Count(Stations.Entered, Stations.Left);
            _markers.Count(Stations.Entered, Stations.Left);
            FuseStations();
            if (_census.IsKnown)
            {
                FuseMarkers(cycle.CvAgeMs / 1000f);
            }
            else
            {
                _markers.Clear();
            }

            Finish(cycle);
        }

        private void FuseStations()
        {
            Expose(State.Queue, State.Balance, Stations.Left, Vote.Balance);
            if (Stations.HasMid && HasUpper && IsPossible(State.Upper, 2f * Stations.Entered))
            {
                Bank.CountMid(Stations.MidCheck.Count);
                Expose(State.Upper, State.MidBalance, Stations.MidCheck.Count, Vote.MidBalance);
            }
            else if (Stations.HasMid)
            {
                Bank.StartUpper();
            }

            HasUpper = Stations.HasMid;
            _doubles.TakeOut(this);
            _approach.Fuse();
            _midFull.Fuse();
            _entryFull.Fuse();
        }

        /// <summary>
        /// In light traffic a balance is judged by a blend of its two stations' flows. By one's alone, that station's
        /// miscounts would bias it, as noise in x flattens a fitted line.
        /// </summary>
        private void Expose(int queue, int state, float passed, float balance)
        {
            float share = LightFlow / (LightFlow + Stations.Entries.Flow) / 2f;
            Bank.Expose(queue, state, passed + (share * ((Stations.Entered / balance) - passed)));
        }

        private void FuseMarkers(float ageSeconds)
        {
            CountHistory entries = Stations.Entries;
            float share = _markers.Share;
            float enteredSince = entries.Within(ageSeconds, out float timing, out _);
            _markers.Line.Spread(_census.Entered, entries.Within(ageSeconds + entries.Seconds) - enteredSince, enteredSince);
            _markers.Account(_census.Left, _census.Vanished, _census.OnRamp);
            _markers.ObserveOnRamp(Stations.Exits.Within(ageSeconds), timing + (_census.Variance / (share * share)));
            if (_isCvPrompt && Stations.HasBothEnds && IsQueuePossible)
            {
                _skew.Count(Stations.Entered, Stations.Left * Bank.Balance, (_census.Entered - _census.Left) / share);
            }
        }

        /// <summary>
        /// After a burst of false pulses a count is so far off that the filters would take every true reading for a false one.
        /// The margin leaves room for a balance that is still to be learnt.
        /// </summary>
        private bool IsPossible(int queue, float flow)
        {
            float margin = Ramp.Overflow + Floats.Abs(flow);
            return Floats.IsWithin(Bank.Mean(queue), -margin, (Ramp.Capacity * Vote.Scale) + margin);
        }

        private void Finish(CycleInput cycle)
        {
            Meter.Fuse();
            Usual.Fuse();
            if (RelaxCycles <= ++_cyclesUnrelaxed)
            {
                _cyclesUnrelaxed = 0;
                float hours = RelaxCycles * Stations.Entries.Seconds / 3600f;
                Priors.RelaxSizes(Bank.Filters, Ramp, ForgetHours / (ForgetHours + hours), HasMarkers);
                if (!HasUpper)
                {
                    // It is not used, but it must not grow for ever.
                    Bank.Reset(State.Upper, 0f, 0f);
                }
            }

            if (!Bank.EndCycle(HasMarkers))
            {
                Reset(ResetCause.Unsound);
            }

            if (!IsQueuePossible)
            {
                FinishWithoutCount(cycle, ResetCause.Runaway);
                return;
            }

            Vote.Quiet.EndCycle(Stations, Drive, Bank.Queue);
            if (Stations.HasBothEnds)
            {
                if (_census.IsKnown)
                {
                    Share.Count(cycle.In, cycle.CvIn);
                    _markers.Share = Share.Measured;
                }

                if (Vote.IsDue(Bank.Balance))
                {
                    TakeVote(Stations.HasMid);
                }
            }

            Readout.FromFilters(_isCvPrompt && !_markers.IsDoubted ? _census : null, _skew.Variance);
            Wait.EndCycle(cycle, (Readout.Queue * Readout.Scale) + Bank.Mean(State.Miscount));
            Suspicion.Judge(cycle, Stations, Vote);
        }

        private void FinishWithoutCount(CycleInput cycle, ResetCause cause)
        {
            Readout.FromCvsAlone(_census, 0f < Share.Alpha ? Share.Alpha : Share.Measured);
            Reset(cause);
            Wait.EndCycle(cycle, Bank.Queue);
            Suspicion.Judge(cycle, Stations, Vote);
        }
    }
}
