using nanoFramework.TestFramework;
using RampNode.Core;
using RampNode.Core.Configuration;
using RampNode.Core.Estimation;
using RampNode.Core.Messages;
using RampNode.Firmware.Tests.Support;

namespace RampNode.Firmware.Tests
{
    /// <summary>
    /// The same seeded traffic must give the same bits on .NET and on nanoCLR. The digests are those of .NET, so a
    /// change to an estimator's arithmetic needs a new one; whether the estimates are good is tested on the host.
    /// </summary>
    [TestClass]
    public class ReplayTests
    {
        private const int Cycles = 780;
        private const long FixedGainDigest = 4161119470;
        private const long MatchingDigest = 1612710693;
        private const long NodeDigest = 2838503274;

        [TestMethod]
        public void TheFixedGainFilterMatchesTheDesktopBitForBit() =>
            Assert.AreEqual(FixedGainDigest, Replay(new FixedGainFilter(0.27f, 32f, 0.8137f, 0.2519f, 0.973f)));

        [TestMethod]
        public void MatchingMatchesTheDesktopBitForBit() =>
            Assert.AreEqual(MatchingDigest, Replay(new MatchingEstimator(0.27f, 32f, 0.973f)));

        [TestMethod]
        public void TheWholeNodePublishesTheDesktopsBytes()
        {
            var random = new Lcg(7);
            Rig rig = Rig.WithRsu();
            long digest = 0;
            for (int cycle = 0; cycle < 60; cycle++)
            {
                foreach (byte character in DriveOneCycle(rig, random).ToBytes())
                {
                    digest = Mix(digest, character);
                }
            }

            Assert.AreEqual(NodeDigest, digest);
        }

        [TestMethod]
        public void AQueueMessageHoldsEnoughToRepeatItsStep()
        {
            var random = new Lcg(8);
            Rig rig = Rig.WithRsu();
            var input = new CycleInput();
            QueueMessage report = DriveOneCycle(rig, random);
            for (int cycle = 0; cycle < 20; cycle++)
            {
                Tuning tuning = report.Tuning;
                var filter = new FixedGainFilter(tuning.Alpha, tuning.Capacity, tuning.TunedL1, tuning.TunedL2, tuning.Balance);
                filter.Reset(report.TunedAll, report.TunedCv);
                report.CopyInputsTo(input);
                filter.Update(input);

                rig.RsuSends = cycle % 7 != 3;
                report = QueueMessage.Parse(DriveOneCycle(rig, random).ToBytes(), out _)!;
                Assert.AreEqual(Floats.ToBits(filter.All), Floats.ToBits(report.TunedAll));
                Assert.AreEqual(Floats.ToBits(filter.Cv), Floats.ToBits(report.TunedCv));
            }
        }

        private static QueueMessage DriveOneCycle(Rig rig, Lcg random)
        {
            for (int vehicle = 0; vehicle < 10; vehicle++)
            {
                bool enters = random.Below(2) == 0;
                rig.Drive(enters ? Rig.Entrance : Rig.StopBar, 1);
                if (rig.RsuSends && random.Below(4) == 0 && (enters || rig.Rsu.OnRamp > 0))
                {
                    rig.MoveCvs(enters ? 1 : 0, enters ? 0 : 1);
                }

                rig.Wait(random.Below(2000));
            }

            return rig.NextReport();
        }

        /// <summary>A first-in, first-out ramp whose entrance loop misses some vehicles and whose RSU has a silence.</summary>
        private static long Replay(IQueueEstimator estimator)
        {
            var random = new Lcg(6);
            bool[] isConnected = new bool[32];
            int entered = 0;
            int left = 0;
            long digest = 0;
            var cycle = new CycleInput();
            for (int i = 0; i < Cycles; i++)
            {
                cycle.HasCvQueueAtStart = cycle.HasCv;
                cycle.CvQueueAtStart = cycle.CvQueueAtEnd;
                cycle.HasCv = i / 20 != 15;
                cycle.In = cycle.Out = cycle.CvIn = cycle.CvOut = 0f;
                for (int n = random.Below(9); n > 0 && entered - left < isConnected.Length; n--)
                {
                    isConnected[entered % isConnected.Length] = random.Below(4) == 0;
                    cycle.CvIn += isConnected[entered++ % isConnected.Length] ? 1f : 0f;
                    cycle.In += random.Below(25) == 0 ? 0f : 1f;
                }

                for (int n = random.Below(9); n > 0 && left < entered; n--)
                {
                    cycle.CvOut += isConnected[left++ % isConnected.Length] ? 1f : 0f;
                    cycle.Out++;
                }

                cycle.CvQueueAtEnd += cycle.CvIn - cycle.CvOut;
                estimator.Update(cycle);
                digest = Mix(digest, Floats.ToBits(estimator.Queue));
            }

            return digest;
        }

        private static long Mix(long digest, int value) => ((digest * 31) + value) & 0xFFFFFFFF;
    }
}
