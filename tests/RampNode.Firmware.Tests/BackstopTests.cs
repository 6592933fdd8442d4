using nanoFramework.TestFramework;
using RampNode.Core.Configuration;
using RampNode.Core.Detection;
using RampNode.Core.Messages;
using RampNode.Core.Output;
using RampNode.Firmware.Tests.Support;

namespace RampNode.Firmware.Tests
{
    /// <summary>What the node does by its loops alone, whatever the estimate says.</summary>
    [TestClass]
    public class BackstopTests
    {
        /// <summary>With no RSU to hear, the output's <c>robust</c> is never trusted.</summary>
        [TestMethod]
        [DataRow(11000, true)]
        [DataRow(10000, false)]
        public void OneCoveredLaneOfFourCallsThoughNothingIsTrusted(int coveredMs, bool calls)
        {
            var rig = new Rig(Untrusted());
            Cover(rig, 2, coveredMs);

            QueueMessage report = rig.NextReport();

            Assert.IsTrue(report.LeastRate == QueueMessage.Unknown, "the output's estimate is not trusted");
            Assert.IsTrue(report.CallReason == (calls ? CallReason.Queue : CallReason.None), "the reason");
            Assert.IsTrue(rig.Node.QueueHigh == calls, "the pin");
        }

        [TestMethod]
        public void ALaneThatIsLockedOnNeitherCallsNorHidesItsNeighbour()
        {
            NodeConfig config = Untrusted();
            config.Detectors.LockedOnSeconds = 30;
            var rig = new Rig(config);
            rig.SetOccupied(0, true);
            QueueMessage report = rig.ReportAfter(3);
            Assert.IsTrue(report.Lanes[0].Health == DetectorState.LockedOn && !report.QueueHigh, "no call");

            Cover(rig, 1, 11000);
            Assert.IsTrue(rig.NextReport().CallReason == CallReason.Queue, "a call");
        }

        /// <summary>In two minutes' cycles, to be quick on the interpreter.</summary>
        [TestMethod]
        [DataRow(6, 12, 15)]
        [DataRow(2, 12, 44)]
        [DataRow(0, 12, 90)]
        [DataRow(6, 48, 60)]
        public void SilenceOnEveryLoopIsAFaultSoonerAfterBusierTraffic(int perCycle, int noHitsHours, int cyclesToTrip)
        {
            NodeConfig config = Samples.NoRsuConfig();
            config.CycleMs = NodeConfig.MaxCycleMs;
            config.Detectors.NoHitsSeconds = noHitsHours * 3600;
            var rig = new Rig(config);
            for (int cycle = 0; cycle < 34; cycle++)
            {
                Pass(rig, perCycle);
            }

            QueueMessage report = rig.ReportAfter(cyclesToTrip - (perCycle == 0 ? 35 : 1));
            Assert.IsFalse(Rig.Has(report, Quality.DetectorFault));
            report = rig.NextReport();
            Assert.IsTrue(Rig.Has(report, Quality.Untrusted) && report.CallReason == CallReason.Fallback, "the fallback");
            Assert.IsTrue(report.Lanes[0].Health == DetectorState.NoHits && !report.HasMid, "every lane is named");

            Assert.IsFalse(Rig.Has(Pass(rig, 1), Quality.DetectorFault));
        }

        private static QueueMessage Pass(Rig rig, int vehicles)
        {
            rig.Drive(Rig.Entrance, vehicles);
            rig.Drive(Rig.Mid, vehicles);
            rig.Drive(Rig.StopBar, vehicles);
            return rig.NextReport();
        }

        private static NodeConfig Untrusted()
        {
            NodeConfig config = Samples.EightLaneConfig();
            config.QueueHighWhenUntrusted = false;
            config.Output = new OutputSettings { HasEstimator = true, Estimator = EstimatorKind.Robust };
            return config;
        }

        private static void Cover(Rig rig, int lane, int ms)
        {
            rig.SetOccupied(lane, true);
            rig.Wait(ms);
            rig.SetOccupied(lane, false);
        }
    }
}
