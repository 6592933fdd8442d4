using nanoFramework.TestFramework;
using RampNode.Core.Configuration;
using RampNode.Core.Messages;
using RampNode.Core.Running;

namespace RampNode.Firmware.Tests.Support
{
    /// <summary>A node with a clock, active-low loops and an RSU that sends its totals every five seconds.</summary>
    internal sealed class Rig
    {
        public const int Entrance = 0;
        public const int StopBar = 1;
        public const int Mid = 2;
        public const long NodeRun = 99;

        private const int StepMs = 1000;
        private const int HeartbeatMs = 5000;

        private long _lastSentMs;

        public Rig(NodeConfig config)
        {
            bool[] levels = new bool[config.Pins.LaneCount];
            for (int lane = 0; lane < levels.Length; lane++)
            {
                levels[lane] = true;
            }

            Node = new Node(config, NodeRun, levels, 0);
        }

        public Node Node { get; }

        public long NowMs { get; set; }

        public bool RsuSends { get; set; }

        /// <summary>The RSU's last message.</summary>
        public CvMessage Rsu { get; } = new CvMessage { Run = 7, In = 1000, Out = 1000 };

        /// <summary>A node just past its first cycle, so that the next has CV counts.</summary>
        public static Rig WithRsu(NodeConfig config)
        {
            var rig = new Rig(config) { RsuSends = true };
            rig.NextReport();
            return rig;
        }

        public static Rig WithRsu() => WithRsu(Samples.Config());

        public static bool Has(QueueMessage report, Quality flag) => (report.Flags & flag) != 0;

        public void Wait(long ms)
        {
            for (long endMs = NowMs + ms; NowMs < endMs;)
            {
                NowMs = NowMs + StepMs < endMs ? NowMs + StepMs : endMs;
                if (RsuSends && NowMs - _lastSentMs >= HeartbeatMs)
                {
                    MoveCvs(0, 0);
                }

                Node.Advance(NowMs);
            }
        }

        public void SetOccupied(int lane, bool isOccupied) => Node.RecordEdge(lane, !isOccupied, NowMs);

        /// <summary>Vehicles cross a loop, two a second.</summary>
        public void Drive(int lane, int vehicles)
        {
            for (int i = 0; i < vehicles; i++)
            {
                SetOccupied(lane, true);
                Wait(300);
                SetOccupied(lane, false);
                Wait(200);
            }
        }

        /// <summary>A vehicle that the meter has stopped crosses a loop.</summary>
        public void StartFromRest(int lane)
        {
            SetOccupied(lane, true);
            Wait(1000);
            SetOccupied(lane, false);
        }

        /// <summary>Changes the RSU's totals and returns its message without delivering it.</summary>
        public byte[] LoseCvs(int entered, int left)
        {
            Rsu.Seq++;
            Rsu.In += entered;
            Rsu.Out += left;
            Rsu.OnRamp += entered - left;
            return Rsu.ToBytes();
        }

        public void MoveCvs(int entered, int left) => Deliver(LoseCvs(entered, left));

        public void Deliver(byte[] cv)
        {
            _lastSentMs = NowMs;
            Assert.IsNull(Node.ReceiveCv(cv, false, NowMs));
        }

        /// <summary>The oldest report, acknowledged; time runs on until there is one.</summary>
        public QueueMessage NextReport()
        {
            while (Node.Outbox.Count == 0)
            {
                Wait(StepMs - (NowMs % StepMs));
            }

            QueueMessage report = Node.Outbox.Peek()!;
            Node.Outbox.Acknowledge(report.Seq);
            return report;
        }

        /// <summary>The last of the next reports.</summary>
        public QueueMessage ReportAfter(int cycles)
        {
            for (int i = 1; i < cycles; i++)
            {
                NextReport();
            }

            return NextReport();
        }
    }
}
