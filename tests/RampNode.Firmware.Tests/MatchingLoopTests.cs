using nanoFramework.TestFramework;
using RampNode.Core;
using RampNode.Core.Estimation;
using RampNode.Firmware.Tests.Support;

namespace RampNode.Firmware.Tests
{
    /// <summary>How the matching estimator behaves with loops alone.</summary>
    [TestClass]
    public class MatchingLoopTests
    {
        [TestMethod]
        public void AQueueIsFollowedAndTrustedWithNoCvs()
        {
            var ramp = new LoopedRamp();
            Assert.IsFalse(ramp.Estimator.IsTrusted);
            ramp.Peak();
            AssertNear(ramp, 3f);

            ramp.Fill(36);

            AssertNear(ramp, 4f);
            Assert.IsTrue(ramp.Estimator.IsTrusted);
            Assert.AreEqual((int)Station.None, (int)ramp.Estimator.Suspect);
        }

        [TestMethod]
        public void ACoveredStationShowsAQueueThatStoodThereAtTheStart()
        {
            var ramp = new LoopedRamp();
            ramp.Fill(46);
            ramp.Estimator = LoopedRamp.NewEstimator();

            ramp.Run(10, 6, 6);

            AssertNear(ramp, 6f);
        }

        [TestMethod]
        public void AMeterThatSwitchesItsRateDoesNotPassForFreeFlow()
        {
            var ramp = new LoopedRamp { Spoil = cycle => cycle.HasMid = false };
            ramp.Fill(46);
            ramp.Estimator = LoopedRamp.NewEstimator();

            for (int swing = 0; swing < 40; swing++)
            {
                ramp.Run(2, 8, 14);
                ramp.Fill(48);
            }

            AssertNear(ramp, 8f);
        }

        [TestMethod]
        public void LongLoopsAreNotTakenForCoveredOnes()
        {
            var ramp = new LoopedRamp { MovingOccupancy = 0.025f };

            ramp.Run(60, 6, 99);

            AssertNear(ramp, 3f);
        }

        [TestMethod]
        public void TheWaitIsTheQueueOverTheFlow()
        {
            var ramp = new LoopedRamp();
            ramp.Peak();
            ramp.Fill(30);

            ramp.Run(10, 6, 6);

            Assert.IsTrue(Floats.Abs(ramp.Estimator.Wait - (ramp.Queue * 5f)) < 25f);
            ramp.Run(10, 6, 99);
            Assert.IsTrue(ramp.Estimator.Wait < 45f);
        }

        [TestMethod]
        public void TwoStationsOutvoteTheThirdAndNameItsLane()
        {
            var ramp = new LoopedRamp
            {
                Spoil = cycle =>
                {
                    cycle.EntryLanes[1] += cycle.In * 2f / 3f;
                    cycle.In += cycle.In * 2f / 3f;
                },
            };
            ramp.Peak();

            ramp.Fill(36);

            AssertNear(ramp, 5f);
            Assert.AreEqual((int)Station.Entry, (int)ramp.Estimator.Suspect);
            Assert.AreEqual(2, ramp.Estimator.SuspectLane);
            Assert.IsTrue(Floats.IsWithin(ramp.Estimator.SuspectCountsPerVehicle, 1.55f, 1.8f));
        }

        [TestMethod]
        public void WithTwoStationsAndNoCvsNeitherIsBlamed()
        {
            var ramp = new LoopedRamp
            {
                Spoil = cycle =>
                {
                    cycle.HasMid = false;
                    cycle.Out *= 1.4f;
                },
            };

            ramp.Run(100, 6, 99);

            Assert.AreEqual((int)Station.None, (int)ramp.Estimator.Suspect);
        }

        [TestMethod]
        public void MidRampLoopsThatCountTenTimesTooManyAreNamedAndPassedOver()
        {
            var ramp = new LoopedRamp();
            ramp.Peak();
            ramp.Spoil = cycle => cycle.Mid *= 10f;

            ramp.Fill(16);

            AssertNear(ramp, 4f);
            Assert.AreEqual((int)Station.Mid, (int)ramp.Estimator.Suspect);
        }

        [TestMethod]
        public void AnEntranceThatGoesDeadDoesNotEmptyAFullRamp()
        {
            var ramp = new LoopedRamp();
            ramp.Peak();
            ramp.Fill(34);
            ramp.Spoil = cycle => cycle.In = cycle.EntryOccupancy = 0f;

            ramp.Run(10, 6, 6);

            Assert.IsTrue(LoopedRamp.ToMid - 2f < ramp.Estimator.Queue);
            AssertNear(ramp, 2f * ramp.Estimator.StandardDeviation);
            Assert.AreEqual((int)Station.Entry, (int)ramp.Estimator.Suspect);
        }

        [TestMethod]
        public void TheMidRampLoopsStandInForAFailedStopBar()
        {
            var ramp = new LoopedRamp();
            ramp.Peak();
            ramp.Spoil = cycle =>
            {
                cycle.LoopFailed = true;
                cycle.FailedStation = Station.StopBar;
                cycle.Out = 500f;
            };

            ramp.Fill(36);

            AssertNear(ramp, 6f);
        }

        [TestMethod]
        public void WithNeitherLoopsNorCvsItIsNeverTrusted()
        {
            var ramp = new LoopedRamp();
            ramp.Run(60, 6, 99);
            ramp.Spoil = cycle => cycle.LoopFailed = true;

            for (int cycle = 0; cycle < 100; cycle++)
            {
                ramp.Run(1, 6, 99);
                Assert.IsFalse(ramp.Estimator.IsTrusted);
            }
        }

        [TestMethod]
        public void WhatWasLearntServesFromTheFirstCycleAfterARestart()
        {
            var taught = new LoopedRamp { Spoil = cycle => cycle.Out *= 1.5f };
            var untaught = new LoopedRamp { Spoil = taught.Spoil };
            taught.Peak();
            untaught.Peak();
            float[] learnt = taught.Estimator.Learnt();
            taught.Estimator = LoopedRamp.NewEstimator();
            untaught.Estimator = LoopedRamp.NewEstimator();

            Assert.IsTrue(taught.Estimator.Recall(learnt));
            taught.Fill(18);
            untaught.Fill(18);

            AssertNear(taught, 5f);
            Assert.IsTrue(untaught.Estimator.Queue + 5f < untaught.Queue);
        }

        [TestMethod]
        public void LessonsOfAnotherShapeAreRefused()
        {
            MatchingEstimator estimator = LoopedRamp.NewEstimator();
            Assert.IsFalse(estimator.Recall(new float[0]));
            for (int i = 0; i < estimator.Learnt().Length; i++)
            {
                float[] learnt = estimator.Learnt();
                learnt[i] = i == 0 ? 3f : float.NaN;
                Assert.IsFalse(estimator.Recall(learnt));
            }

            Assert.IsTrue(estimator.Recall(estimator.Learnt()));
        }

        [TestMethod]
        public void BetweenCycleEndsThePulsesMoveTheQueueAndTheWait()
        {
            var ramp = new SteadyRamp(20);
            ramp.Play(20, reportsEachChange: true);
            MatchingEstimator estimator = ramp.Estimator;
            const long EndMs = 602500;

            estimator.VehicleEntered(EndMs + 3000);
            estimator.VehicleEntered(EndMs + 6000);

            Assert.IsTrue(Floats.Abs(estimator.QueueAt(EndMs + 10000) - estimator.Queue - 2f) < 0.1f);
            Assert.IsTrue(Floats.Abs(estimator.WaitAt(EndMs + 10000) - estimator.Wait - 10f) < 0.5f);
            Assert.IsTrue(Floats.Abs(estimator.EnteredWithin(EndMs + 10000, 70000) - 14f) < 0.5f);
        }

        private static void AssertNear(LoopedRamp ramp, float tolerance) =>
            Assert.IsTrue(
                Floats.Abs(ramp.Estimator.Queue - ramp.Queue) < tolerance,
                "the queue is " + ramp.Queue + ", and the estimate in tenths " + Floats.Scaled(ramp.Estimator.Queue, 10));
    }
}
