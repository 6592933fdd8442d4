namespace RampNode.Core.Estimation.Matching
{
    /// <summary>One cycle of the method: count, take each reading, vote on the loops, and read out the result.</summary>
    internal sealed class Tracker
    {
        /// <summary>The variance of each count of the mid-ramp loops, when it stands in for that of an end.</summary>
        private const float StandInNoise = 1f;

        /// <summary>With a smaller share of CVs, the markers are too few to vouch for exact loops or a small storage.</summary>
        private const float LeastMarkerShare = 0.03f;

        // Such a cover, this soon after a start, shows that the first guess at the queue was wrong.
        private const int FreshCycles = 10;
        private const float FreshCover = 0.3f;

        // The share of the vote's doubt that shows in the queue. It is larger where pulses make the filters sure of
        // their count, and no third station checks its scale.
        private const float DoubtShare = 0.2f;
        private const float LoneDoubtShare = 0.4f;

        /// <summary>CV counts that are older than this are not of the cycle in which they come.</summary>
        private const int PromptAgeMs = 5000;
        private const int MostAgeMs = 600000;

        private readonly CvCensus _census = new();
        private readonly ClockSkew _skew = new();
        private readonly UsualQueue _usual = new();
        private readonly MarkerReading _markers;
        private readonly ApproachReading _approach;
        private int _freshCycles = FreshCycles;
        private bool _hadMid;
        private bool _isCvPrompt;

        public Tracker(Ramp ramp)
        {
            Ramp = ramp;
            Bank = new FilterBank(ramp);
            Stations = new Stations(ramp);
            _markers = new MarkerReading(this);
            _approach = new ApproachReading(this);
            Meter = new MeterReading(this);
            EntryFull = new FullReading(this, State.Storage);
            MidFull = new FullReading(this, State.MidStorage);
            Events = new EventFeed(Bank, _markers);
            Entries = new RecentCount(Stations.Entries, Events.Entries);
            Exits = new RecentCount(Stations.Exits, Events.Exits);
            Readout = new Readout(Reading, ramp);
            Wait = new LongestWait(Stations.Entries, ramp);
        }

        public Ramp Ramp { get; }

        public Reading Reading { get; } = new();

        public RecentCount Entries { get; }

        public RecentCount Exits { get; }

        public FilterBank Bank { get; }

        public Stations Stations { get; }

        public MeterReading Meter { get; }

        public FullReading EntryFull { get; }

        public FullReading MidFull { get; }

        public EventFeed Events { get; }

        public CvShare Share { get; } = new();

        public LoopVote Vote { get; } = new();

        public Readout Readout { get; }

        public LongestWait Wait { get; }

        public Suspicion Suspicion { get; } = new();

        /// <summary>The balance from which the filters start.</summary>
        public float FirstBalance { get; set; }

        public bool HasMarkers => LeastMarkerShare < Share.Alpha;

        /// <summary>Forgets everything that the filters knew.</summary>
        public void Start()
        {
            Bank.Start(FirstBalance);
            _markers.Share = Share.Measured;
            _hadMid = false;
        }

        public void ForgetQueue()
        {
            RampKinds.StartQueues(Bank.Filters, Ramp);
            Bank.SumUp();
            _markers.Clear();
            _census.Forget();
            Stations.Entries.Clear();
            Stations.Exits.Clear();
            Readout.Clear();
            _freshCycles = FreshCycles;
            _hadMid = false;
        }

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
                Entries.EndCycle(hasPulses: true, timeMs);
                Exits.EndCycle(hasPulses: true, timeMs);
                Events.PlayUntil(timeMs);
                ReadLoops(cycle);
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
                FinishWithoutLoops(cycle);
            }
        }

        /// <summary>Weighs the stations against each other, and trusts each as far as its bias allows.</summary>
        public void TakeVote(bool hasMid)
        {
            Vote.Judge(Bank, hasMid, Share);
            SetNoise();
        }

        private void SetNoise() => Bank.SetLeastNoise(
            Stations.HasEntry ? Vote.Noise(1f) : StandInNoise,
            Vote.Noise(Vote.MidBalance),
            Stations.HasStopBar ? Vote.Noise(Vote.Balance) : StandInNoise);

        private void Take(CycleInput cycle)
        {
            // More CVs than the ramp can hold are a fault of the RSU.
            if (cycle.HasCv && LoopCheck.IsCount(cycle.CvIn) && LoopCheck.IsCount(cycle.CvOut)
                && LoopCheck.IsCount(cycle.CvQueueAtEnd) && cycle.CvQueueAtEnd < Ramp.Capacity + Ramp.Overflow
                && cycle.CvAgeMs is >= 0 and <= MostAgeMs)
            {
                _census.Update(cycle.CvIn, cycle.CvOut, cycle.CvQueueAtEnd);
            }
            else
            {
                _census.Forget();
            }

            bool hadEntry = Stations.HasEntry;
            bool hadStopBar = Stations.HasStopBar;
            _isCvPrompt = _census.IsKnown && cycle.CvAgeMs <= PromptAgeMs;
            float mostQueue = Readout.IsTrusted ? Readout.Queue + (3f * Readout.StandardDeviation) : Ramp.Capacity;
            Stations.Take(cycle, _isCvPrompt ? _census.Entered : 0, _isCvPrompt ? _census.Left : 0, mostQueue, Vote);
            if (hadEntry != Stations.HasEntry || hadStopBar != Stations.HasStopBar)
            {
                SetNoise();
            }

            // Either the queue has been counted without one end for a while, or it stood there before the start.
            bool wasThere = 0 < _freshCycles && FreshCover < Stations.Cover;
            _freshCycles = wasThere || _freshCycles == 0 ? 0 : _freshCycles - 1;
            if (Stations.HasFoundSilence || wasThere)
            {
                Bank.Widen(State.Queue, Ramp.Capacity * Ramp.Capacity / 4f);
                _hadMid = false;
            }
        }

        private void CountWhole(CycleInput cycle)
        {
            if (!Stations.CanCount)
            {
                FinishWithoutLoops(cycle);
                return;
            }

            Entries.EndCycle(hasPulses: false, 0);
            Exits.EndCycle(hasPulses: false, 0);
            Bank.Count(Stations.Entered, Stations.Left);
            _markers.Count(Stations.Entered, Stations.Left);
            ReadLoops(cycle);
            if (_census.IsKnown)
            {
                ReadMarkers(cycle.CvAgeMs / 1000f);
            }
            else
            {
                _markers.Clear();
            }

            Finish(cycle);
        }

        private void ReadLoops(CycleInput cycle)
        {
            if (!Stations.HasMid)
            {
                // Upper is not used, but it must not grow for ever.
                Bank.Reset(State.Upper, 0f, 0f);
            }
            else
            {
                if (_hadMid)
                {
                    Bank.CountMid(cycle.Mid);
                }
                else
                {
                    Bank.StartUpper();
                }
            }

            _hadMid = Stations.HasMid;
            _approach.Fuse();
            MidFull.Fuse();
            EntryFull.Fuse();
        }

        private void ReadMarkers(float ageSeconds)
        {
            CountHistory entries = Stations.Entries;
            float enteredSince = entries.Within(ageSeconds);
            float timing = entries.Variance * _markers.Share * _markers.Share;
            _markers.Line.Spread(_census.Entered, entries.Within(ageSeconds + entries.Seconds) - enteredSince, enteredSince);
            _markers.Account(_census.Left, _census.Vanished, _census.OnRamp);
            _markers.ObserveOnRamp(Stations.Exits.Within(ageSeconds), _census.Variance + timing);
            if (_isCvPrompt && Stations.HasBothEnds && !HasRunAway())
            {
                _skew.Count(Stations.Entered, Stations.Left * Bank.Balance, (_census.Entered - _census.Left) / _markers.Share);
            }
        }

        /// <summary>
        /// After a burst of false pulses the count is so far off that the filters would take every true reading for a false
        /// one. The margin leaves room for a balance that is still to be learnt.
        /// </summary>
        private bool HasRunAway()
        {
            float margin = Ramp.Overflow + Floats.Abs(Stations.Entered < Stations.Left ? Stations.Entered : Stations.Left);
            float most = (Ramp.Capacity * Vote.Scale) + margin;
            _hadMid &= Floats.IsWithin(Bank.Mean(State.Upper), -margin, most);
            return !Floats.IsWithin(Bank.Mean(State.Queue), -margin, most);
        }

        private void Finish(CycleInput cycle)
        {
            Meter.Fuse();
            if (HasRunAway())
            {
                FinishWithoutLoops(cycle);
                return;
            }

            if (!Bank.EndCycle(HasMarkers))
            {
                Start();
            }

            if (Stations.HasBothEnds)
            {
                if (_census.IsKnown)
                {
                    Share.Count(cycle.In, cycle.CvIn);
                }

                if (Vote.IsDue(Bank.Balance))
                {
                    TakeVote(Stations.HasMid);
                }
            }

            _markers.Share = Share.Measured;
            _usual.Update(Stations, Bank, Meter, Ramp, Vote.Scale);
            float flow = Stations.Entries.Flow * Stations.Entries.Seconds;
            float doubt = Vote.Doubt * (Entries.HasPulses && !Stations.HasMid ? LoneDoubtShare : DoubtShare);
            CvCensus? census = _isCvPrompt ? _census : null;
            Readout.FromFilters(Bank, Vote.Scale, doubt, _usual, census, _markers.Share, _skew.Variance, flow);
            Wait.EndCycle((Readout.Queue * Vote.Scale) + Bank.Mean(State.Miscount), Bank.QueueSpread);
            Suspicion.Judge(cycle, Stations, Vote);
        }

        private void FinishWithoutLoops(CycleInput cycle)
        {
            _markers.Clear();
            _hadMid = false;
            Readout.FromCvsAlone(_census, 0f < Share.Alpha ? Share.Alpha : Share.Measured);
            Bank.Reset(State.Queue, Readout.Queue * Vote.Scale, Readout.StandardDeviation);
            Bank.Reset(State.Upper, 0f, 0f);
            Bank.Reset(State.Miscount, 0f, 0f);
            Bank.SumUp();
            Wait.EndCycle(Bank.Queue, 0f);
            Suspicion.Judge(cycle, Stations, Vote);
        }
    }
}
