using nanoFramework.TestFramework;
using RampNode.Core.Configuration;
using RampNode.Core.Messages;
using RampNode.Core.Output;
using RampNode.Firmware.Tests.Support;

namespace RampNode.Firmware.Tests
{
    /// <summary>
    /// When the output calls. The ramp holds 32 vehicles, and the thresholds are 24 and 16. Unless a test says otherwise,
    /// every vehicle is connected, so that the estimate is right and the rule alone is tested.
    /// </summary>
    [TestClass]
    public class OutputCallTests
    {
        [TestMethod]
        public void MatchingIsTrustedWithoutAnRsuAndTheHeadlineIsJudgedByItself()
        {
            NodeConfig config = Config();
            config.HasRsu = false;
            QueueMessage report = LastReport(AfterLightTraffic(config));
            Assert.IsFalse(Rig.Has(report, Quality.Untrusted));
            Assert.IsTrue(!report.QueueHigh && report.CallReason == CallReason.None, "no call");

            config.Tuning.Estimator = EstimatorKind.Robust;
            report = LastReport(AfterLightTraffic(config));
            Assert.IsTrue(Rig.Has(report, Quality.Untrusted));
            Assert.IsTrue(
                report.CallReason == CallReason.None && report.LeastRate != QueueMessage.Unknown, "the output is trusted");

            config.Output.Estimator = EstimatorKind.Tuned;
            report = LastReport(AfterLightTraffic(config));
            Assert.IsTrue(report.CallReason == CallReason.Fallback && report.LeastRate == QueueMessage.Unknown, "it is not");
        }

        [TestMethod]
        public void APlatoonBringsACallWithinTheCycleAndBeforeTheThreshold()
        {
            Rig rig = AfterLightTraffic(Config());
            Flow(rig, 2, 0, 4000);
            Assert.IsFalse(rig.Node.QueueHigh);

            Flow(rig, 14, 0, 21000);
            Assert.IsTrue(rig.Node.QueueHigh && rig.Node.CallReason == CallReason.Queue, "a call at 16 vehicles and rising");

            Flow(rig, 5, 21, 95000);
            Flow(rig, 5, 5, 60000);
            Assert.IsFalse(rig.Node.QueueHigh);
        }

        [TestMethod]
        [DataRow(true)]
        [DataRow(false)]
        public void AVehicleStandingOnTheEntryLoopCallsAsTheLoopItselfWould(bool hasEstimator)
        {
            NodeConfig config = Config();
            config.Output.HasEstimator = hasEstimator;
            Rig rig = AfterLightTraffic(config);
            rig.SetOccupied(Rig.Entrance, true);
            rig.MoveCvs(1, 0);
            rig.Wait(11000);
            rig.SetOccupied(Rig.Entrance, false);
            Flow(rig, 0, 1, 20000);

            Assert.AreEqual((int)(hasEstimator ? CallReason.Queue : CallReason.None), (int)rig.Node.CallReason);
        }

        [TestMethod]
        public void OnceTheEntranceIsSilentTheMidRampLoopTakesItsPart()
        {
            const int Mid = 2;
            NodeConfig config = Config();
            config.Pins.Mid = new[] { 25 };
            config.QueueHighWhenUntrusted = false;
            config.Output.Estimator = EstimatorKind.Robust;
            config.Output.MaxWaitSeconds = 0;
            var rig = new Rig(config) { RsuSends = config.HasRsu };
            for (int cycle = 1; cycle <= 6; cycle++)
            {
                Flow(rig, cycle <= 4 ? 2 : 0, 0, 10000);
                rig.SetOccupied(Mid, true);
                rig.Wait(cycle <= 4 ? 1000 : 8000);
                rig.SetOccupied(Mid, false);
                Flow(rig, 0, 1, 11000);
                Assert.IsTrue(
                    rig.NextReport().CallReason == (cycle == 6 ? CallReason.Queue : CallReason.None), "cycle " + cycle);
            }
        }

        [TestMethod]
        public void WithoutItsOwnEstimatorTheOutputWaitsForTheCyclesEnd()
        {
            NodeConfig config = Config();
            config.Output = new OutputSettings();
            Rig rig = AfterLightTraffic(config);
            Flow(rig, 28, 0, 28000);
            Assert.IsFalse(rig.Node.QueueHigh);

            rig.Wait(3000);
            Assert.IsTrue(rig.Node.CallReason == CallReason.Queue, "a call");
        }

        [TestMethod]
        [DataRow(120, true)]
        [DataRow(240, false)]
        [DataRow(0, false)]
        public void AShortQueueCallsBeforeItsWaitIsOverTheLimit(int maxWaitSeconds, bool calls)
        {
            NodeConfig config = Config();
            config.Output.MaxWaitSeconds = maxWaitSeconds;
            Rig rig = AfterLightTraffic(config);
            Flow(rig, 7, 0, 30000);
            Flow(rig, 1, 1, 30000);
            Assert.IsFalse(rig.Node.QueueHigh);

            Flow(rig, 2, 1, 61000);
            QueueMessage report = LastReport(rig);
            Assert.IsTrue(
                report.CallReason == (calls ? CallReason.Wait : CallReason.None), "the call at a wait of " + report.Wait);
        }

        [TestMethod]
        public void TheLeastRateHoldsWhicheverLimitIsNearer()
        {
            NodeConfig config = Config();
            config.Output.MaxWaitSeconds = 0;
            Rig rig = AfterLightTraffic(config);
            Assert.AreEqual(0, LastReport(rig).LeastRate);

            // Of those who came in the last two minutes, 840 an hour, each beyond the threshold asks for 120 more.
            Flow(rig, 28, 2, 121000);
            QueueMessage report = LastReport(rig);
            Assert.IsTrue(report.Matching > 20f, "a long queue");
            AssertNear(840f + (120f * (report.Matching - 24f)), report.LeastRate);

            // All of these came in the last 30 s, and have 240 s less their age to leave.
            rig = AfterLightTraffic(Config());
            Flow(rig, 12, 0, 31000);
            report = LastReport(rig);
            AssertNear(report.Matching * 3600f / 240f, report.LeastRate);
        }

        /// <summary>The thresholds do not move the estimate, so a first run shows where to put them.</summary>
        [TestMethod]
        public void TheQueueIsReadTwoDeviationsHigh()
        {
            QueueMessage first = StandingQueue(24);
            int high = (int)(first.Matching + (2f * first.MatchingSd));
            Assert.IsTrue(first.Matching < high - 1, "a band that matters");

            Assert.IsTrue(StandingQueue(high).CallReason == CallReason.Queue, "a call");
            Assert.IsTrue(StandingQueue(high + 2).CallReason == CallReason.None, "no call");
        }

        /// <summary>No CV is among these vehicles, so <c>robust</c> sees an empty ramp.</summary>
        [TestMethod]
        public void AWaitDoesNotCallWhileTheOutputsEstimatorSeesNobody()
        {
            NodeConfig config = Config();
            config.Tuning.Alpha = 0.05f;
            config.Tuning.RobustL1 = 20f;
            config.Output.Estimator = EstimatorKind.Robust;
            config.Output.MaxWaitSeconds = 60;
            Rig rig = Rig.WithRsu(config);
            QueueMessage report = rig.NextReport();
            for (int cycle = 0; cycle < 12; cycle++)
            {
                rig.Drive(Rig.Entrance, cycle < 6 ? 5 : 2);
                rig.Wait(5000);
                rig.StartFromRest(Rig.StopBar);
                rig.Wait(14000);
                rig.StartFromRest(Rig.StopBar);
                report = rig.NextReport();
            }

            Assert.IsTrue(!Rig.Has(report, Quality.Untrusted) && report.Wait > 60, "a trusted wait of " + report.Wait);
            Assert.IsTrue(report.Robust < 1.5f && report.CallReason == CallReason.None, "no call");
        }

        /// <summary>The loops fail, and one CV stays on the ramp. <c>robust</c> believes in 20 vehicles.</summary>
        [TestMethod]
        public void AWaitThatIsNotTrustedDoesNotCall()
        {
            NodeConfig config = Config();
            config.Tuning.Alpha = 0.05f;
            config.Tuning.RobustL1 = 20f;
            config.Tuning.Capacity = config.Tuning.QueueHighOn = 60;
            config.Detectors.LockedOnSeconds = 30;
            config.Output.Estimator = EstimatorKind.Robust;
            config.Output.MaxWaitSeconds = 60;
            Rig rig = Rig.WithRsu(config);
            rig.Drive(Rig.Entrance, 10);
            rig.MoveCvs(1, 0);
            rig.SetOccupied(Rig.Entrance, true);
            rig.SetOccupied(Rig.StopBar, true);

            QueueMessage report = rig.ReportAfter(12);

            Assert.IsTrue(Rig.Has(report, Quality.Untrusted) && report.Wait > 60, "a long wait that is not trusted");
            Assert.IsTrue(report.LeastRate != QueueMessage.Unknown && report.CallReason == CallReason.None, "no call");
        }

        [TestMethod]
        public void TheLeastRateLeavesOutThoseWhoTakeTheBypass()
        {
            NodeConfig config = Samples.BypassConfig();
            config.Tuning.QueueHighOn = 1;
            config.Tuning.QueueHighOff = 0;
            config.Output.HasEstimator = true;
            config.Output.Estimator = EstimatorKind.Robust;
            config.Output.MaxWaitSeconds = 0;
            Rig rig = Rig.WithRsu(config);
            QueueMessage report = rig.NextReport();
            for (int cycle = 0; cycle < 60; cycle++)
            {
                rig.Drive(Rig.Entrance, 12);
                rig.Drive(Rig.StopBar, 9);
                rig.Drive(Rig.StopBar + 1, 3);
                report = rig.NextReport();
            }

            AssertNear((9f + report.Robust - 1f) * 120f, report.LeastRate);
            Assert.AreEqual(report.LeastRate, report.LeastLaneRate);
        }

        [TestMethod]
        public void EachMeteredLaneHasItsShareOfTheLeastRate()
        {
            NodeConfig config = Config();
            config.Pins.StopBar = new[] { 33, 35 };
            Assert.AreEqual(QueueMessage.Unknown, new Rig(config).NextReport().LeastLaneRate);

            Rig rig = AfterLightTraffic(config);
            Flow(rig, 12, 0, 31000);
            QueueMessage report = LastReport(rig);

            Assert.IsTrue(report.LeastRate > 100, "a queue to release");
            Assert.AreEqual((report.LeastRate + 1) / 2, report.LeastLaneRate);
        }

        /// <summary>Nobody has entered for over a minute, so the margin is the band alone.</summary>
        private static QueueMessage StandingQueue(int on)
        {
            NodeConfig config = Config();
            config.HasRsu = false;
            config.Output.MaxWaitSeconds = 0;
            config.Tuning.QueueHighOn = on;
            config.Tuning.QueueHighOff = on - 1;
            Rig rig = AfterLightTraffic(config);
            Flow(rig, 32, 12, 90000);
            Flow(rig, 0, 6, 91000);
            return LastReport(rig);
        }

        private static void AssertNear(float expected, int rate) =>
            Assert.IsTrue(rate > 0.9f * expected && rate < 1.1f * expected, rate + " veh/h, not " + (int)expected);

        private static NodeConfig Config()
        {
            NodeConfig config = Samples.Config();
            config.Tuning.Alpha = config.Tuning.RobustL1 = 1f;
            config.Tuning.Estimator = EstimatorKind.Matching;
            config.Output.HasEstimator = true;
            return config;
        }

        /// <summary>Ends with an empty ramp, as a cycle ends.</summary>
        private static Rig AfterLightTraffic(NodeConfig config)
        {
            var rig = new Rig(config) { RsuSends = config.HasRsu };
            for (int i = 0; i < 20; i++)
            {
                Flow(rig, 2, 0, 15000);
                Flow(rig, 0, 2, 15000);
            }

            return rig;
        }

        /// <summary>Vehicles enter and leave at even headways, at most one a second.</summary>
        private static void Flow(Rig rig, int entering, int leaving, int ms)
        {
            int seconds = ms / 1000;
            for (int second = 0; second < seconds; second++)
            {
                bool enters = second * entering % seconds < entering;
                bool leaves = second * leaving % seconds < leaving;
                rig.SetOccupied(Rig.Entrance, enters);
                rig.SetOccupied(Rig.StopBar, leaves);
                rig.Wait(300);
                if (rig.RsuSends && (enters || leaves))
                {
                    rig.MoveCvs(enters ? 1 : 0, leaves ? 1 : 0);
                }

                rig.SetOccupied(Rig.Entrance, false);
                rig.SetOccupied(Rig.StopBar, false);
                rig.Wait(700);
            }
        }

        private static QueueMessage LastReport(Rig rig)
        {
            QueueMessage report = rig.NextReport();
            while (rig.Node.Outbox.Count > 0)
            {
                report = rig.NextReport();
            }

            return report;
        }
    }
}
