using RampNode.Core.Configuration;
using RampNode.Core.Detection;
using RampNode.Core.Estimation;
using RampNode.Core.Json;
using RampNode.Core.Output;

namespace RampNode.Core.Messages
{
    /// <summary>
    /// Writes a <see cref="QueueMessage"/> within the 64 keys and 2,048 bytes that release 0.1.0 reads. The report is full, so
    /// any further figure belongs in the status.
    /// </summary>
    internal static class QueueWriter
    {
        /// <summary>Enough for a report with no fault.</summary>
        private const int UsualBytes = 700;
        private const int UsualBytesPerLane = 32;

        public static byte[] Write(QueueMessage report)
        {
            var json = new FlatJsonWriter(QueueMessage.Version, UsualBytes + (UsualBytesPerLane * report.LaneCount));
            json.Key(Phrase.Run).Whole(report.Run);
            json.Key(Phrase.Seq).Whole(report.Seq);
            if (report.UnixTimeMs != QueueMessage.Unknown)
            {
                json.Key(Phrase.TimeMs).Whole(report.UnixTimeMs);
            }

            json.Key(Phrase.CycleMs).Whole(report.CycleMs);
            json.Key(Phrase.Queue).Hundredths(report.Queue);
            json.Key(Phrase.Flags).Whole((int)report.Flags);
            json.Key(Phrase.QueueHigh).Flag(report.QueueHigh);
            if (report.CallReason != CallReason.None)
            {
                json.Key(Phrase.CallReason).Text(
                    report.CallReason == CallReason.Queue ? Phrase.Queue
                    : report.CallReason == CallReason.Wait ? Phrase.Wait
                    : Phrase.Fallback);
            }

            if (report.LeastRate != QueueMessage.Unknown)
            {
                json.Key(Phrase.LeastRate).Whole(report.LeastRate);
            }

            if (report.LeastLaneRate != QueueMessage.Unknown && HasSpareKey(report))
            {
                json.Key(Phrase.LeastLaneRate).Whole(report.LeastLaneRate);
            }

            json.Key(Phrase.Robust).Hundredths(report.Robust);
            json.Key(Phrase.Tuned).Hundredths(report.Tuned);
            json.Key(Phrase.Matching).Hundredths(report.Matching);
            json.Key(Phrase.MatchingSd).Hundredths(report.MatchingSd);
            if (report.Wait != QueueMessage.Unknown)
            {
                json.Key(Phrase.Wait).Whole(report.Wait);
            }

            json.Key(Phrase.In).Whole(report.In);
            json.Key(Phrase.Out).Whole(report.Out);
            WriteCvs(json, report);
            WriteLanes(json, report);
            json.Key(Phrase.Dropped).Whole(report.Dropped);
            json.Key(Phrase.Checksum).Text(report.Checksum);
            report.Tuning.Write(json);
            json.Key(Phrase.RobustAllBits).Bits(report.RobustAll);
            json.Key(Phrase.RobustCvBits).Bits(report.RobustCv);
            json.Key(Phrase.TunedAllBits).Bits(report.TunedAll);
            json.Key(Phrase.TunedCvBits).Bits(report.TunedCv);
            return json.ToBytes();
        }

        /// <summary>Each lane of the two ends that has failed takes a key, and eight can take the last.</summary>
        private static bool HasSpareKey(QueueMessage report)
        {
            foreach (LaneReport lane in report.Lanes)
            {
                if (lane.Health == DetectorState.Ok)
                {
                    return true;
                }
            }

            return report.Lanes.Length < 2 * Lanes.MaxPerEnd;
        }

        private static void WriteCvs(FlatJsonWriter json, QueueMessage report)
        {
            NodeConfig.WriteHasRsu(json, report.HasRsu);
            if (report.HasCv)
            {
                json.Key(Phrase.CvIn).Whole(report.CvIn);
                json.Key(Phrase.CvOut).Whole(report.CvOut);
                json.Key(Phrase.CvQueue).Whole(report.CvQueue);
                if (report.CvAgeMs > 0)
                {
                    json.Key(Phrase.CvAgeMs).Whole(report.CvAgeMs);
                }
            }

            if (report.CvQueueAtStart != QueueMessage.Unknown)
            {
                json.Key(Phrase.CvQueueStart).Whole(report.CvQueueAtStart);
            }
        }

        private static void WriteLanes(FlatJsonWriter json, QueueMessage report)
        {
            for (int lane = 0; lane < report.Lanes.Length; lane++)
            {
                bool isEntry = lane < report.EntryLanes;
                int number = isEntry ? lane + 1 : lane + 1 - report.EntryLanes;
                report.Lanes[lane].Write(json, isEntry ? Phrase.In : Phrase.Out, number);
            }

            if (report.MidLanes.Length > 0)
            {
                json.Key(Phrase.Mid).Whole(report.Mid);
                MidLanesText.Write(json, report.MidLanes);
            }

            // While an end has failed, its lanes' health names the fault, and may take the last of the keys to do so.
            if (report.Suspect != Station.None && (report.Flags & Quality.LoopsIgnored) == 0)
            {
                json.Key(Phrase.Suspect).Text(report.SuspectName);
            }
        }
    }
}
