using RampNode.Core.Configuration;
using RampNode.Core.Json;
using RampNode.Core.Output;

namespace RampNode.Core.Messages
{
    /// <summary>Reads a <see cref="QueueMessage"/> of any release.</summary>
    internal static class QueueReader
    {
        /// <summary>The last millisecond of the year 9999.</summary>
        private const long MaxTimeMs = 253402300799999;

        public static QueueMessage? Read(byte[]? payload, out string? refusal)
        {
            var json = new FlatJsonReader(payload, QueueMessage.MaxBytes, QueueMessage.Version);
            var message = new QueueMessage
            {
                Run = json.Count("run", CvMessage.MaxCounter),
                Seq = json.Count("seq", CvMessage.MaxCounter),
                UnixTimeMs = json.Has("timeMs") ? json.Count("timeMs", MaxTimeMs) : QueueMessage.Unknown,
                CycleMs = json.Whole("cycleMs", NodeConfig.MinCycleMs, NodeConfig.MaxCycleMs),
                Flags = (Quality)json.Whole("flags", 0, int.MaxValue),
                QueueHigh = json.Flag("queueHigh"),
                CallReason = ReadReason(json),
                LeastRate = ReadIfKnown(json, "leastRate", ushort.MaxValue),
                LeastLaneRate = ReadIfKnown(json, "leastLaneRate", ushort.MaxValue),
                Robust = json.Hundredths("robust"),
                Tuned = json.Hundredths("tuned"),
                Matching = json.Hundredths("matching"),
                MatchingSd = json.Hundredths("matchingSd"),
                Wait = ReadIfKnown(json, "wait", ushort.MaxValue),
                Dropped = json.Count("dropped", CvMessage.MaxCounter),
                Checksum = json.Hex("checksum"),
                HasRsu = NodeConfig.ReadHasRsu(json),
                Tuning = Tuning.Read(json),
                RobustAll = json.Bits("robustAllBits"),
                RobustCv = json.Bits("robustCvBits"),
                TunedAll = json.Bits("tunedAllBits"),
                TunedCv = json.Bits("tunedCvBits"),
            };
            json.Refuse(message.Tuning.Problem());
            ReadCvs(json, message);
            ReadLanes(json, message);
            refusal = json.Error;
            return refusal == null ? message : null;
        }

        private static int ReadIfKnown(FlatJsonReader json, string key, int max) =>
            json.Has(key) ? json.Whole(key, 0, max) : QueueMessage.Unknown;

        /// <summary>A reason that a later release may add is passed over, so that the rest of the report is not lost.</summary>
        private static CallReason ReadReason(FlatJsonReader json)
        {
            string name = json.Has("callReason") ? json.Text("callReason") : string.Empty;
            return name == "queue" ? CallReason.Queue
                : name == "wait" ? CallReason.Wait
                : name == "fallback" ? CallReason.Fallback
                : CallReason.None;
        }

        private static void ReadCvs(FlatJsonReader json, QueueMessage message)
        {
            if (message.HasCv)
            {
                message.CvIn = json.Whole("cvIn", 0, ushort.MaxValue);
                message.CvOut = json.Whole("cvOut", 0, ushort.MaxValue);
                message.CvQueue = json.Whole("cvQueue", 0, CvMessage.MaxOnRamp);
                message.CvAgeMs = json.Has("cvAgeMs") ? json.Whole("cvAgeMs", 0, CvMessage.MaxAgeMs) : 0;
            }

            message.CvQueueAtStart = ReadIfKnown(json, "cvQueueStart", CvMessage.MaxOnRamp);
        }

        private static void ReadLanes(FlatJsonReader json, QueueMessage message)
        {
            int entryLanes = Lanes.CountKeys(json, "in", string.Empty);
            var lanes = new LaneReport[entryLanes + Lanes.CountKeys(json, "out", string.Empty)];
            json.Refuse(entryLanes == 0 || entryLanes == lanes.Length ? "'in1' or 'out1' is missing" : null);
            for (int lane = 0; lane < lanes.Length; lane++)
            {
                lanes[lane] = LaneReport.Read(json, Lanes.Name(lane, entryLanes));
            }

            message.EntryLanes = entryLanes;
            message.Lanes = lanes;
            message.MidLanes = MidLanesText.Read(json);
            if (json.Has("suspect"))
            {
                message.Suspect = Lanes.Parse(json.Text("suspect"), out int number);
                message.SuspectLane = number;
            }
        }
    }
}
