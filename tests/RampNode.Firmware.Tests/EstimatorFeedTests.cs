using nanoFramework.TestFramework;
using RampNode.Core;
using RampNode.Core.Configuration;
using RampNode.Core.Estimation;
using RampNode.Core.Messages;
using RampNode.Firmware.Tests.Support;

namespace RampNode.Firmware.Tests
{
    /// <summary>The node's <c>matching</c> against one that the test itself tells of every vehicle and message.</summary>
    [TestClass]
    public class EstimatorFeedTests
    {
        private const int AgeMs = 20000;

        [TestMethod]
        [DataRow(true, 32)]
        [DataRow(false, 32)]
        [DataRow(true, 24)]
        public void MatchingHearsAllThatHappens(bool hasRsu, int pushedCapacity)
        {
            NodeConfig config = hasRsu ? Samples.MidLoopConfig() : Samples.NoRsuConfig();
            var rig = new Rig(config) { Rsu = { AgeMs = AgeMs } };
            var told = new MatchingEstimator(config.Alpha, config.Tuning.Capacity, config.Tuning.Balance, config.Layout);
            var random = new Lcg(3);
            var input = new CycleInput();
            rig.Wait(1000);
            for (int cycle = 1; cycle <= 12; cycle++)
            {
                for (int turn = 0; turn < 4; turn++)
                {
                    Cross(rig, told, Station.Entry, 300 + random.Below(500));
                    Cross(rig, told, Station.Mid, cycle > 1 ? 300 + random.Below(200 * cycle) : 0);
                    Cross(rig, told, Station.StopBar, cycle > 3 ? 400 : 0);
                    if (hasRsu)
                    {
                        SendCvs(rig, told, turn == 1 ? 1 : 0, turn == 2 && cycle > 3 ? 1 : 0);
                    }

                    rig.Wait(((cycle - 1) * 30000) + ((turn + 1) * 7000) - rig.NowMs);
                }

                QueueMessage report = rig.NextReport();
                report.CopyInputsTo(input);
                if (!hasRsu)
                {
                    told.CvInterrupted();
                }

                told.EndCycle(rig.Node.EndOfCycleMs(cycle), input);

                Assert.AreEqual(Floats.Scaled(told.Queue, 100), Floats.Scaled(report.Matching, 100));
                Assert.AreEqual(Floats.Scaled(told.StandardDeviation, 100), Floats.Scaled(report.MatchingSd, 100));
                Assert.AreEqual(Floats.Scaled(told.Wait, 1), report.Wait);
                if (hasRsu && cycle == 5)
                {
                    Push(rig, told, pushedCapacity);
                }
            }
        }

        [TestMethod]
        public void EachLanesOccupancyIsPassedOn()
        {
            NodeConfig config = Samples.MidLoopConfig();
            config.Pins.Entry = new[] { 32, 27 };
            var rig = new Rig(config);
            var input = new CycleInput();
            rig.Drive(1, 10);
            rig.Drive(3, 20);

            rig.NextReport().CopyInputsTo(input);

            Assert.AreEqual(0f, input.EntryLaneOccupancies[0]);
            Assert.AreEqual(0.1f, input.EntryLaneOccupancies[1]);
            Assert.AreEqual(0.2f, input.MidLaneOccupancies[0]);
        }

        private static void Push(Rig rig, MatchingEstimator told, int capacity)
        {
            Tuning tuning = Samples.Tuning();
            tuning.Alpha = 0.2f;
            tuning.Balance = 1.2f;
            tuning.Capacity = capacity;
            Assert.IsNull(rig.Node.ReceivePush(Samples.Push(6, tuning), new ConfigStore(new MemoryStorage())).Reason);
            told.Retune(tuning.Alpha, capacity, tuning.Balance);
            if (capacity != Samples.Tuning().Capacity)
            {
                told.ForgetLearnt();
            }
        }

        private static void SendCvs(Rig rig, MatchingEstimator told, int entered, int left)
        {
            if (rig.Rsu.Seq == 0)
            {
                told.CvInterrupted();
            }

            rig.MoveCvs(entered, left);
            told.CvReport(rig.NowMs, entered, left, rig.Rsu.OnRamp, AgeMs);
        }

        /// <summary>A vehicle covers a station's loop for this long; with 0, none does.</summary>
        private static void Cross(Rig rig, MatchingEstimator told, Station station, int durationMs)
        {
            if (durationMs == 0)
            {
                return;
            }

            if (station == Station.Entry)
            {
                told.VehicleEntered(rig.NowMs);
            }
            else if (station == Station.StopBar)
            {
                told.VehicleLeft(rig.NowMs);
            }

            int lane = rig.Node.Config.Pins.FirstLaneOf(station);
            rig.SetOccupied(lane, true);
            rig.Wait(durationMs);
            rig.SetOccupied(lane, false);
            rig.Wait(200);
        }
    }
}
