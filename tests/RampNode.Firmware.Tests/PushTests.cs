using nanoFramework.TestFramework;
using RampNode.Core.Configuration;
using RampNode.Core.Messages;
using RampNode.Core.Output;
using RampNode.Core.Running;
using RampNode.Firmware.Tests.Support;

namespace RampNode.Firmware.Tests
{
    [TestClass]
    public class PushTests
    {
        [TestMethod]
        public void AnAcceptedPushIsStoredAndAppliesFromThePresentCycle()
        {
            var rig = new Rig(Samples.Config());
            var store = new ConfigStore(MemoryStorage.Holding(Samples.Config()));
            rig.Wait(31000);

            PushAck ack = rig.Node.ReceivePush(HalvedBalance(6), store);
            rig.Drive(Rig.Entrance, 4);
            rig.Drive(Rig.StopBar, 4);

            Assert.IsTrue(ack.Accepted);
            Assert.AreEqual(6, ack.Revision);
            Assert.AreEqual(store.Load(out _)!.Checksum(), ack.Checksum);
            Assert.AreEqual(Samples.Config().Checksum(), rig.NextReport().Checksum);
            QueueMessage report = rig.NextReport();
            Assert.AreEqual(ack.Checksum, report.Checksum);
            Assert.AreEqual(2f, report.Tuned);
        }

        [TestMethod]
        [DataRow(4)]
        [DataRow(5)]
        public void AnOldOrRepeatedPushChangesNothing(int revision) =>
            ExpectRefusal(Samples.Config(), HalvedBalance(revision), "not newer");

        [TestMethod]
        public void PushIsOffUnlessTheSiteEnablesIt()
        {
            NodeConfig config = Samples.Config();
            config.AllowPush = new NodeConfig().AllowPush;
            ExpectRefusal(config, HalvedBalance(6), "push is off");
        }

        [TestMethod]
        [DataRow("'v':1", "'v':1,'in1Pin':27", "'in1Pin' cannot be set")]
        [DataRow("'v':1", "'v':1,'brokerHost':'elsewhere'", "'brokerHost' cannot be set")]
        [DataRow("'v':1", "'v':1,'rsu':false", "'rsu' cannot be set")]
        [DataRow("'v':1", "'v':2,'lengthMetres':200", "'lengthMetres' cannot be set")]
        [DataRow("'v':1", "'v':2,'maxCallSeconds':3", "maxCallSeconds must be")]
        [DataRow("'v':1", "'v':2,'forget':true", "'forget' cannot be set")]
        [DataRow("'v':1", "'v':4", "reads version 1 to 3")]
        [DataRow("i80-exit4", "i80-exit5", "another site")]
        [DataRow("'robustL2Bits':'3f800000'", "'robustL2Bits':'40400000'", "unstable")]
        public void APushIsOnlyThisSitesValidTuning(string piece, string replacement, string reason) =>
            ExpectRefusal(Samples.Config(), Text.Edit(HalvedBalance(6), piece, replacement), reason);

        [TestMethod]
        public void APushOfVersionTwoSetsTheOutputAndOneOfVersionOneLeavesIt()
        {
            var rig = new Rig(Samples.Config());
            var store = new ConfigStore(new MemoryStorage());
            NodeConfig wanted = Samples.Config();
            wanted.Output = new OutputSettings { MaxCallSeconds = 10 };

            PushAck ack = rig.Node.ReceivePush(PushMessage.For(wanted, 6, Node.FirmwareVersion).ToBytes(), store);
            rig.Node.ReceivePush(HalvedBalance(7), store);

            Assert.AreEqual(wanted.Checksum(), ack.Checksum);
            Assert.AreEqual(10, store.Load(out _)!.Output.MaxCallSeconds);
            bool hasBrokenTheCall = false;
            for (int pass = 0; pass < 40; pass++)
            {
                rig.Wait(500);
                hasBrokenTheCall |= !rig.Node.QueueHigh;
            }

            Assert.IsTrue(hasBrokenTheCall);
        }

        [TestMethod]
        public void APushCannotMakeTheRampSmallerThanItsInitialQueue()
        {
            NodeConfig config = Samples.Config();
            config.InitialQueue = 30;
            ExpectRefusal(config, Text.Edit(HalvedBalance(6), "'capacity':32", "'capacity':25"), "initialQueue");
        }

        [TestMethod]
        public void APushThatCannotBeStoredIsNotApplied()
        {
            var rig = new Rig(Samples.Config());

            PushAck ack = rig.Node.ReceivePush(HalvedBalance(6), new ConfigStore(new MemoryStorage { BytesUntilPowerCut = 10 }));

            Assert.Contains("cannot be written", ack.Reason);
            Assert.AreEqual(1f, rig.Node.Config.Tuning.Balance);
        }

        private static byte[] HalvedBalance(long revision)
        {
            Tuning tuning = Samples.Tuning();
            tuning.Balance = 0.5f;
            return Samples.Push(revision, tuning);
        }

        private static void ExpectRefusal(NodeConfig config, byte[] push, string reason)
        {
            var rig = new Rig(config);
            MemoryStorage storage = MemoryStorage.Holding(config);

            PushAck ack = rig.Node.ReceivePush(push, new ConfigStore(storage));

            Assert.Contains(reason, ack.Reason);
            Assert.AreEqual(config.Checksum(), ack.Checksum);
            Assert.AreEqual(config.Checksum(), rig.NextReport().Checksum);
            Assert.AreEqual(0, storage.Writes);
        }
    }
}
