using nanoFramework.TestFramework;
using RampNode.Core;
using RampNode.Core.Configuration;
using RampNode.Core.Messages;
using RampNode.Firmware.Tests.Support;

namespace RampNode.Firmware.Tests
{
    [TestClass]
    public class ConfigTests
    {
        [TestMethod]
        public void ABypassLaneRaisesTheVersionAndNeedsAMeteredLaneBesideIt()
        {
            NodeConfig config = Samples.BypassConfig();
            Assert.Contains("\"v\":2,", config.Describe());
            Assert.AreEqual(2, NodeConfig.Parse(config.ToBytes(), out _)!.Layout.BypassLane);

            config.Layout.BypassLane = 3;
            Assert.Contains("bypassLane must be from 0 to 2", config.Problem());
            config.Layout.BypassLane = 1;
            config.Pins.StopBar = new[] { 33 };
            Assert.Contains("bypassLane", config.Problem());
        }

        [TestMethod]
        public void AConfigComesBackWhole()
        {
            byte[] bytes = Samples.EightLaneConfig().ToBytes();

            NodeConfig config = NodeConfig.Parse(bytes, out _)!;

            Assert.AreEqual(Text.Of(bytes), Text.Of(config.ToBytes()));
            Assert.AreEqual(Samples.Password, config.Network.Password);
            Assert.AreEqual(25, config.Pins.OfLane(7));
        }

        [TestMethod]
        public void TheGainArrivesBitForBit()
        {
            var random = new Lcg(4);
            NodeConfig config = Samples.Config();
            for (int i = 0; i < 20; i++)
            {
                int bits = Floats.ToBits(2f) + random.Below(1 << 23);
                config.Tuning.RobustL1 = Floats.FromBits(bits);

                Assert.AreEqual(bits, Floats.ToBits(NodeConfig.Parse(config.ToBytes(), out _)!.Tuning.RobustL1));
            }
        }

        [TestMethod]
        [DataRow("'v':1", "'v':3", "version is 3")]
        [DataRow("'cycleMs':30000", "'cycleMs':5", "from 15000 to 120000")]
        [DataRow("'cycleMs':30000,", " ", "'cycleMs' is missing")]
        [DataRow("'out1Pin':33", "'out1Pin':32", "pin 32 is used twice")]
        [DataRow("'out1Pin':33,", " ", "stop-bar lanes")]
        [DataRow("i80-exit4", "i80/#", "site name")]
        [DataRow("'robustL1Bits':'40800000'", "'robustL1Bits':'42000000'", "unstable")]
        [DataRow("'robustL1Bits':'40800000'", "'robustL1Bits':'7fc00000'", "finite")]
        [DataRow("'alphaBits':'3e800000'", "'alphaBits':'00000000'", "alpha must be")]
        [DataRow("'queueHighOff':16", "'queueHighOff':24", "queueHighOff must be from 0 to 23")]
        [DataRow("'robust',", "'best',", "robust, tuned, matching")]
        public void ABadConfigIsRefusedWithTheReason(string piece, string replacement, string reason)
        {
            NodeConfig config = Samples.Config();
            config.Network.Password = "plain";

            Assert.IsNull(NodeConfig.Parse(Text.Edit(config.ToBytes(), piece, replacement), out string? refusal));
            Assert.Contains(reason, refusal);
        }

        [TestMethod]
        public void TheDescriptionAndTheChecksumLeaveThePasswordOut()
        {
            NodeConfig config = Samples.Config();
            string checksum = config.Checksum();
            Assert.Contains("i80-exit4", config.Describe());
            Assert.DoesNotContains("s3cret", config.Describe());

            config.Network.Password = "another";
            config.Revision++;
            Assert.AreEqual(checksum, config.Checksum());

            config.Tuning.RobustL1 = 3.9999998f;
            Assert.AreNotEqual(checksum, config.Checksum());
        }

        [TestMethod]
        public void TheChecksumIsTheCrc32OfZipFiles() => Assert.AreEqual("cbf43926", Crc32.Of(Text.Json("123456789"), 9));

        [TestMethod]
        [DataRow("+")]
        [DataRow("a#")]
        [DataRow("a/b")]
        [DataRow("..")]
        [DataRow("-a")]
        [DataRow("a b")]
        [DataRow("a23456789012345678901234567890123")]
        public void ASiteNameIsSafeInTopicsAndFileNames(string site) => Assert.IsNotNull(Topics.SiteProblem(site));
    }
}
