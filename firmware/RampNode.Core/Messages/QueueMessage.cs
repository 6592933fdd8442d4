using RampNode.Core.Configuration;
using RampNode.Core.Estimation;
using RampNode.Core.Json;
using RampNode.Core.Output;

namespace RampNode.Core.Messages
{
    /// <summary>
    /// From the node, once per cycle: the estimates, and all that is needed to repeat the fixed-gain step exactly.
    /// </summary>
    public sealed class QueueMessage
    {
        public const int Version = 1;
        public const int MaxBytes = 2048;

        /// <summary>The value of a figure that is not known, or that a node of an earlier release does not send.</summary>
        public const int Unknown = -1;

        private static readonly LaneReport[] NoLanes = new LaneReport[0];

        public QueueMessage()
            : this(new Tuning())
        {
        }

        internal QueueMessage(Tuning tuning)
        {
            Tuning = tuning;
        }

        /// <summary>Changes at every boot.</summary>
        public long Run { get; set; }

        /// <summary>
        /// The cycle's number since boot, from 1. It ended <see cref="Seq"/> × <see cref="CycleMs"/> after boot.
        /// </summary>
        public long Seq { get; set; }

        /// <summary>When the cycle ended, in UTC; unknown while the node's clock is not set.</summary>
        public long UnixTimeMs { get; set; } = Unknown;

        public int CycleMs { get; set; }

        public Quality Flags { get; set; }

        /// <summary>The flags that mean trouble: at a site with no RSU, <see cref="Quality.NoCv"/> does not.</summary>
        public Quality Faults => HasRsu ? Flags : Flags & ~Quality.NoCv;

        /// <summary>Whether the output was calling when the cycle ended.</summary>
        public bool QueueHigh { get; set; }

        /// <summary>Why. A node of release 0.1.0 gives no reason.</summary>
        public CallReason CallReason { get; set; }

        /// <summary>
        /// The least metering rate, in vehicles an hour, that would hold the queue and the wait within their limits.
        /// </summary>
        public int LeastRate { get; set; } = Unknown;

        /// <summary>Each metered lane's equal share of <see cref="LeastRate"/>, rounded up.</summary>
        public int LeastLaneRate { get; set; } = Unknown;

        /// <summary>Seconds since the vehicle that has waited longest entered, by <c>matching</c>.</summary>
        public int Wait { get; set; } = Unknown;

        /// <summary>The station whose count <c>matching</c> doubts, though its detectors look healthy.</summary>
        public Station Suspect { get; set; }

        /// <summary>The suspect's lane, from 1; 0 if no one lane stands out.</summary>
        public int SuspectLane { get; set; }

        /// <summary>Such as "in" or "mid2"; empty when there is no suspect.</summary>
        public string SuspectName => Configuration.Lanes.NameAt(Suspect, SuspectLane);

        /// <summary>The headline estimate. Estimates are published to 0.01 vehicle.</summary>
        public float Queue =>
            Tuning.Estimator == EstimatorKind.Robust ? Robust : Tuning.Estimator == EstimatorKind.Tuned ? Tuned : Matching;

        public float Robust { get; set; }

        public float Tuned { get; set; }

        public float Matching { get; set; }

        public float MatchingSd { get; set; }

        public int EntryLanes { get; set; }

        /// <summary>The entrance's lanes, then the stop bar's.</summary>
        public LaneReport[] Lanes { get; set; } = NoLanes;

        /// <summary>Empty on a ramp without mid-ramp loops.</summary>
        public LaneReport[] MidLanes { get; set; } = NoLanes;

        /// <summary>The lanes of all three stations, numbered as in <see cref="Configuration.Lanes"/>.</summary>
        public int LaneCount => Lanes.Length + MidLanes.Length;

        public int In => LaneReport.Sum(Lanes, 0, EntryLanes);

        public int Out => LaneReport.Sum(Lanes, EntryLanes, Lanes.Length);

        public int Mid => LaneReport.Sum(MidLanes, 0, MidLanes.Length);

        /// <summary>Whether the ramp has mid-ramp loops, and their count is sound.</summary>
        public bool HasMid => LaneReport.AreSound(MidLanes, 0, MidLanes.Length);

        /// <summary>From 0 to 1, averaged over the lanes, or <see cref="Unknown"/>; likewise the next two.</summary>
        public float EntryOccupancy => LaneReport.MeanOccupancy(Lanes, 0, EntryLanes);

        public float MidOccupancy => LaneReport.MeanOccupancy(MidLanes, 0, MidLanes.Length);

        public float StopBarOccupancy => LaneReport.MeanOccupancy(Lanes, EntryLanes, Lanes.Length);

        /// <summary>
        /// False at a site that has no RSU, whose <see cref="Tuning"/> holds stand-ins for the share and the gains.
        /// </summary>
        public bool HasRsu { get; set; } = true;

        /// <summary>The share of vehicles that the node hears of: 0 with no RSU.</summary>
        public float Alpha => HasRsu ? Tuning.Alpha : 0f;

        /// <summary>Whether <see cref="CvIn"/>, <see cref="CvOut"/> and <see cref="CvQueue"/> are known.</summary>
        public bool HasCv => (Flags & Quality.NoCv) == 0;

        public int CvIn { get; set; }

        public int CvOut { get; set; }

        public int CvQueue { get; set; }

        public int CvQueueAtStart { get; set; } = Unknown;

        /// <summary>The age that the RSU gave for the cycle's last totals.</summary>
        public int CvAgeMs { get; set; }

        /// <summary>Cycles lost for want of room since the last power-on or reset.</summary>
        public long Dropped { get; set; }

        public string Checksum { get; set; } = string.Empty;

        public Tuning Tuning { get; set; }

        /// <summary>The first state of <c>robust</c> before this cycle's step; likewise the next three.</summary>
        public float RobustAll { get; set; }

        public float RobustCv { get; set; }

        public float TunedAll { get; set; }

        public float TunedCv { get; set; }

        internal bool IsEntrySound => LaneReport.AreSound(Lanes, 0, EntryLanes);

        internal bool IsStopBarSound => LaneReport.AreSound(Lanes, EntryLanes, Lanes.Length);

        /// <summary>The message, or null with the reason.</summary>
        public static QueueMessage? Parse(byte[]? payload, out string? refusal) => QueueReader.Read(payload, out refusal);

        public byte[] ToBytes() => QueueWriter.Write(this);

        public LaneReport LaneAt(int lane) => lane < Lanes.Length ? Lanes[lane] : MidLanes[lane - Lanes.Length];

        public string NameOf(int lane) => Configuration.Lanes.Name(lane, EntryLanes, Lanes.Length - EntryLanes);

        /// <summary>Fills in what the estimators are given for this cycle. The input's arrays of lanes are used again.</summary>
        public void CopyInputsTo(CycleInput input)
        {
            input.CycleMs = CycleMs;
            input.In = In;
            input.Out = Out;
            input.HasMid = HasMid;
            input.Mid = Mid;
            input.EntryLanes = Counts(Lanes, 0, EntryLanes, input.EntryLanes);
            input.StopBarLanes = Counts(Lanes, EntryLanes, Lanes.Length, input.StopBarLanes);
            input.MidLanes = Counts(MidLanes, 0, MidLanes.Length, input.MidLanes);
            input.LoopFailed = (Flags & Quality.LoopsIgnored) != 0;
            input.FailedStation = !input.LoopFailed || IsEntrySound == IsStopBarSound ? Station.None
                : IsEntrySound ? Station.StopBar : Station.Entry;

            input.HasCv = HasCv;
            input.CvIn = CvIn;
            input.CvOut = CvOut;
            input.CvQueueAtEnd = CvQueue;
            input.CvAgeMs = CvAgeMs;
            input.HasCvQueueAtStart = CvQueueAtStart != Unknown;
            input.CvQueueAtStart = input.HasCvQueueAtStart ? CvQueueAtStart : 0;

            float entry = EntryOccupancy;
            float mid = MidOccupancy;
            float stopBar = StopBarOccupancy;
            input.HasEntryOccupancy = !(entry < 0f);
            input.EntryOccupancy = entry < 0f ? 0f : entry;
            input.HasMidOccupancy = input.HasMid && !(mid < 0f);
            input.MidOccupancy = input.HasMidOccupancy ? mid : 0f;
            input.HasStopBarOccupancy = !(stopBar < 0f);
            input.StopBarOccupancy = stopBar < 0f ? 0f : stopBar;
            input.EntryLaneOccupancies = Occupancies(Lanes, entry < 0f ? 0 : EntryLanes, input.EntryLaneOccupancies);
            input.MidLaneOccupancies = Occupancies(MidLanes, mid < 0f ? 0 : MidLanes.Length, input.MidLaneOccupancies);
        }

        private static float[] Counts(LaneReport[] lanes, int first, int end, float[] spare)
        {
            float[] counts = spare.Length == end - first ? spare : new float[end - first];
            for (int lane = first; lane < end; lane++)
            {
                counts[lane - first] = lanes[lane].Count;
            }

            return counts;
        }

        private static float[] Occupancies(LaneReport[] lanes, int end, float[] spare)
        {
            float[] shares = spare.Length == end ? spare : new float[end];
            for (int lane = 0; lane < end; lane++)
            {
                shares[lane] = lanes[lane].OccupancyPermille / 1000f;
            }

            return shares;
        }
    }
}
