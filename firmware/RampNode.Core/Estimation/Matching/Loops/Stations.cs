using static RampNode.Core.Estimation.Matching.Constants;

namespace RampNode.Core.Estimation.Matching
{
    /// <summary>What the three stations have said, and which of them can be believed in the present cycle.</summary>
    internal sealed class Stations
    {
        /// <summary>With the shortest cycles, these cover 16 minutes of waiting, and the oldest CV counts taken.</summary>
        private const int EntryCycles = 64;
        private const int ExitCycles = 42;

        private readonly Ramp _ramp;

        public Stations(Ramp ramp)
        {
            _ramp = ramp;
        }

        public CountHistory Entries { get; } = new(EntryCycles);

        public CountHistory Exits { get; } = new(ExitCycles);

        public Occupancy Entry { get; } = new();

        public Occupancy Mid { get; } = new();

        /// <summary>
        /// The seconds for which the cycle's vehicles occupied loop B; zero if it cannot say, as in pulse mode.
        /// </summary>
        public float StopBarPulse { get; private set; }

        public LoopCheck EntryCheck { get; } = new();

        public LoopCheck MidCheck { get; } = new();

        public LoopCheck StopBarCheck { get; } = new();

        public bool HasEntry { get; private set; }

        public bool HasMid { get; private set; }

        public bool HasStopBar { get; private set; }

        public bool HasBothEnds => HasEntry && HasStopBar;

        /// <summary>The mid-ramp loops can stand in for one end.</summary>
        public bool CanCount => HasMid ? HasEntry || HasStopBar : HasBothEnds;

        /// <summary>Whether an end has only now been found to count nothing.</summary>
        public bool HasFoundSilence => EntryCheck.HasFallenSilent || StopBarCheck.HasFallenSilent;

        /// <summary>The cycle's count at the entrance, or what stands in for it.</summary>
        public float Entered { get; private set; }

        public float Left { get; private set; }

        /// <summary>The station nearest to the stop bar whose cover bounds the queue.</summary>
        public Occupancy Lowest => Mid.IsKnown ? Mid : Entry;

        /// <summary>The cover of that station in this cycle or, fading, in the last few.</summary>
        public float RecentCover { get; private set; }

        /// <summary>The cycles that follow have nothing to do with those before.</summary>
        public void Clear()
        {
            Entries.Clear();
            Exits.Clear();
            RecentCover = 0f;
        }

        /// <param name="cvs">The CVs of this very cycle, or null.</param>
        /// <param name="queue">The most vehicles that can have been on the ramp when the cycle began.</param>
        public void Take(CycleInput cycle, CvCensus? cvs, float queue, LoopVote vote)
        {
            float seconds = Floats.Limit(cycle.CycleMs < 1 ? 30f : cycle.CycleMs / 1000f, 1f, 3600f);
            float entrySeconds = seconds * LanesOf(cycle.EntryLanes);
            float midSeconds = seconds * LanesOf(cycle.MidLanes);
            float entry = cycle.HasEntryOccupancy ? cycle.EntryOccupancy : -1f;
            float mid = cycle.HasMidOccupancy ? cycle.MidOccupancy : -1f;
            float stopBar = cycle.HasStopBarOccupancy && Floats.IsWithin(cycle.StopBarOccupancy, 0f, 1f)
                ? cycle.StopBarOccupancy * seconds * LanesOf(cycle.StopBarLanes)
                : 0f;
            int cvsIn = cvs == null ? 0 : cvs.Entered;
            Station failed = cycle.FailedStation;
            EntryCheck.Take(!cycle.LoopFailed || failed == Station.StopBar, cycle.In, cvsIn, entry * entrySeconds);
            MidCheck.Take(cycle.HasMid, cycle.Mid, 0, mid * midSeconds);
            StopBarCheck.Take(!cycle.LoopFailed || failed == Station.Entry, cycle.Out, cvs == null ? 0 : cvs.Left, stopBar);
            float capacity = _ramp.Capacity;
            float upper = cycle.HasMid ? Floats.Limit(queue, 0f, _ramp.MidPosition * capacity) : queue;
            HasEntry = EntryCheck.Judge(MidCheck, StopBarCheck, above: capacity, below: upper);
            HasMid = MidCheck.Judge(EntryCheck, StopBarCheck, above: queue, below: capacity / 2f);
            HasStopBar = StopBarCheck.Judge(EntryCheck, MidCheck, above: queue, below: capacity);

            // With no count at all, the recent flow goes on, so that a wait can still be given.
            float byMid = MidCheck.Count * vote.MidBalance;
            Entered = HasEntry ? CvCensus.Round(cycle.In) : HasMid ? byMid : Entries.Flow * seconds;
            Left = HasStopBar ? CvCensus.Round(cycle.Out) : HasMid ? byMid / vote.Balance : Exits.Flow * seconds;
            Entries.Add(Entered, seconds);
            Exits.Add(Left, seconds);

            Entry.EndCycle(HasEntry ? entry : -1f, EntryCheck.Count, entrySeconds);
            Mid.EndCycle(HasMid ? mid : -1f, MidCheck.Count, midSeconds);
            StopBarPulse = HasStopBar && 0f < Left && 1.25f * PulseModeSeconds * Left < stopBar ? stopBar / Left : 0f;
            Entry.CompareLanes(cycle.EntryLaneOccupancies, BypassAmong(cycle.EntryLanes, cycle));
            Mid.CompareLanes(cycle.MidLaneOccupancies, BypassAmong(cycle.MidLanes, cycle));
            RecentCover = Floats.Limit(CoverKept * RecentCover, Lowest.Cover, 1f);
        }

        /// <summary>A station with as many lanes as the stop bar has the bypass lane too.</summary>
        private int BypassAmong(float[] counts, CycleInput cycle) =>
            counts.Length == cycle.StopBarLanes.Length ? _ramp.BypassLane : 0;

        private float LanesOf(float[] counts) => counts.Length == 0 ? _ramp.Lanes : counts.Length;
    }
}
