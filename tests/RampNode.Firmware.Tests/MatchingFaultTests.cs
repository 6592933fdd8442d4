using nanoFramework.TestFramework;
using RampNode.Core;
using RampNode.Core.Estimation;
using RampNode.Firmware.Tests.Support;

namespace RampNode.Firmware.Tests
{
    /// <summary>How the matching estimator notices an input that misleads it, and finds its way back.</summary>
    [TestClass]
    public class MatchingFaultTests
    {
        /// <summary>The occupancy that a card in pulse mode gives for one vehicle, in two lanes and 30 s.</summary>
        private const float PulseModeOccupancy = 0.125f / 60f;

        [TestMethod]
        public void AMidRampCardInPulseModeIsDoubtedAndDoesNotHideAFullRamp()
        {
            var ramp = new LoopedRamp();
            ramp.Peak();
            ramp.Spoil = cycle => cycle.MidOccupancy = cycle.Mid * PulseModeOccupancy;

            ramp.Run(12, 6, 99);
            ramp.Fill(46);
            ramp.Run(10, 6, 6);

            Assert.AreEqual((int)Doubts.MidOccupancy, (int)ramp.Estimator.Doubts);
            Assert.IsTrue(Floats.Abs(ramp.Estimator.Queue - ramp.Queue) < 6f);

            ramp.Spoil = null;
            ramp.Run(1, 6, 6);
            Assert.AreEqual((int)Doubts.None, (int)ramp.Estimator.Doubts);
        }

        [TestMethod]
        public void ACardInPulseModeTeachesNoFreePulse()
        {
            var ramp = new LoopedRamp();
            ramp.Run(60, 6, 99);
            float before = ramp.Estimator.DescribeLearnt().EntryPulseSeconds;
            ramp.Spoil = cycle => cycle.EntryOccupancy = cycle.In * PulseModeOccupancy;

            ramp.Run(150, 6, 99);

            Assert.AreEqual((int)Doubts.EntryOccupancy, (int)ramp.Estimator.Doubts);
            Assert.IsTrue(0.9f * before < ramp.Estimator.DescribeLearnt().EntryPulseSeconds);
        }

        [TestMethod]
        public void AnEntranceThatIsCoveredAboveClearMidRampLoopsIsDoubtedAndWidensTheBand()
        {
            var ramp = new LoopedRamp();
            ramp.Run(60, 6, 99);
            float before = ramp.Estimator.StandardDeviation;
            ramp.Spoil = cycle => cycle.EntryOccupancy = 0.8f;

            ramp.Run(30, 6, 99);

            Assert.AreEqual((int)Doubts.EntryOccupancy, (int)ramp.Estimator.Doubts);
            Assert.IsTrue(Floats.Abs(ramp.Estimator.Queue - ramp.Queue) < 4f);
            Assert.IsTrue(3f * before < ramp.Estimator.StandardDeviation);

            ramp.Spoil = null;
            ramp.Run(60, 6, 99);
            Assert.AreEqual((int)Doubts.None, (int)ramp.Estimator.Doubts);
        }

        [TestMethod]
        public void AnEndThatFallsSilentForcesOneReset()
        {
            var ramp = new LoopedRamp();
            ramp.Peak();
            Assert.AreEqual(0, ramp.Estimator.Resets);
            ramp.Spoil = cycle => cycle.In = cycle.EntryOccupancy = 0f;

            ramp.Run(20, 6, 99);

            Assert.AreEqual(1, ramp.Estimator.Resets);
        }

        [TestMethod]
        public void ANewBalanceTakesThePlaceOfTheLearntOne()
        {
            var ramp = new LoopedRamp();
            ramp.Run(60, 6, 99);

            ramp.Estimator.Retune(0f, LoopedRamp.Capacity, 1.3f);

            Assert.AreEqual(130, Floats.Scaled(ramp.Estimator.DescribeLearnt().Balance, 100));
        }
    }
}
