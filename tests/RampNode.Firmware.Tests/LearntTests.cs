using nanoFramework.TestFramework;
using RampNode.Core;
using RampNode.Core.Configuration;
using RampNode.Core.Learning;
using RampNode.Core.Messages;
using RampNode.Core.Running;
using RampNode.Firmware.Tests.Support;

namespace RampNode.Firmware.Tests
{
    [TestClass]
    public class LearntTests
    {
        private const long HourMs = 3600000;

        [TestMethod]
        public void WhatWasLearntIsTakenUpAfterARestart()
        {
            var storage = new MemoryStorage();
            Rig first = Taught();
            Assert.IsNull(new LearntStore(storage, first.Node, 0).SaveBeforeRestart(HourMs));
            var recalling = new Rig(Samples.MidLoopConfig());
            var store = new LearntStore(storage, recalling.Node, 0);
            Assert.IsNull(store.Load());
            Assert.AreEqual(3600 + 5, recalling.Node.Status(5000, 0).LearntSeconds);
            Assert.IsTrue(Balance(first.Node) > 1.05f, "the miscount was learnt");
            Assert.AreEqual(Floats.Scaled(Balance(first.Node), 100), Floats.Scaled(Balance(recalling.Node), 100));
        }

        [TestMethod]
        public void TheNewerFileIsKnownOverManyRestarts()
        {
            var storage = new MemoryStorage();
            for (int hours = 1; hours <= 4; hours++)
            {
                Save(storage, 1);
                Assert.AreEqual(hours * 3600, Restarted(storage, Samples.MidLoopConfig()).Status(0, 0).LearntSeconds);
            }
        }

        [TestMethod]
        public void APushCanClearItForGood()
        {
            var storage = new MemoryStorage();
            Rig rig = Taught();
            var store = new LearntStore(storage, rig.Node, 0);
            store.SaveBeforeRestart(HourMs);
            store.SaveBeforeRestart(2 * HourMs);

            Assert.IsNull(rig.Node.ReceivePush(Forget(), new ConfigStore(storage), store).Reason);

            AssertIsFresh(rig.Node, rig.NowMs);
            AssertIsFresh(Restarted(storage, rig.Node.Config), 0);
            storage.Set(LearntStore.SlotB, new byte[1]);
            AssertIsFresh(Restarted(storage, rig.Node.Config), 0);
        }

        [TestMethod]
        public void ANodeThatCannotClearItsFlashSaysSo()
        {
            Node node = new Rig(Samples.MidLoopConfig()).Node;
            var store = new LearntStore(new MemoryStorage { BytesUntilPowerCut = 0 }, node, 0);

            PushAck answer = node.ReceivePush(Forget(), new ConfigStore(new MemoryStorage()), store);

            Assert.Contains("only until it restarts, since learnt-a.txt cannot be written", answer.Reason);
        }

        [TestMethod]
        [DataRow(32, true)]
        [DataRow(40, false)]
        public void ItOutlastsAPushUnlessTheCapacityChanges(int capacity, bool isKept)
        {
            var storage = new MemoryStorage();
            Rig rig = Taught();
            Tuning tuning = Samples.Tuning();
            tuning.Capacity = capacity;
            tuning.QueueHighOn = 20;

            rig.Node.ReceivePush(Samples.Push(6, tuning), new ConfigStore(storage));
            new LearntStore(storage, rig.Node, -HourMs).SaveBeforeRestart(rig.NowMs);

            Node restarted = Restarted(storage, rig.Node.Config);
            Assert.IsTrue(Balance(restarted) > 1.05f == isKept, "the balance");
            Assert.AreEqual(isKept ? rig.NowMs / 1000 : 0, restarted.Status(0, 0).LearntSeconds);
        }

        [TestMethod]
        public void ItIsSavedAfterAnHourAndThenFourTimesADay()
        {
            var storage = new MemoryStorage();
            var store = new LearntStore(storage, new Rig(Samples.Config()).Node, 0);
            Assert.IsNull(store.Load());
            for (long nowMs = 0; nowMs <= 25 * HourMs; nowMs += HourMs / 4)
            {
                Assert.IsNull(store.SaveIfDue(nowMs));
                Assert.AreEqual((nowMs + (5 * HourMs)) / (6 * HourMs), storage.Writes);
            }
        }

        [TestMethod]
        [DataRow(0, 10000)]
        [DataRow(1796000, 1800000)]
        public void ASaveWaitsForAGapInTheTrafficButNotForEver(int lastVehicleMs, int dueAfterMs)
        {
            var storage = new MemoryStorage();
            var rig = new Rig(Samples.Config());
            var store = new LearntStore(storage, rig.Node, -HourMs);
            rig.NowMs = lastVehicleMs;
            rig.Drive(Rig.Entrance, 1);

            store.SaveIfDue(dueAfterMs - 1);
            Assert.AreEqual(0, storage.Writes);
            store.SaveIfDue(dueAfterMs);
            Assert.AreEqual(1, storage.Writes);
        }

        [TestMethod]
        public void ANodeThatKeepsRestartingDoesNotWrite()
        {
            var storage = new MemoryStorage();

            new LearntStore(storage, new Rig(Samples.Config()).Node, 0).SaveBeforeRestart(HourMs / 4);

            Assert.AreEqual(0, storage.Writes);
        }

        [TestMethod]
        [DataRow("'mid1Pin':34,", " ", false)]
        [DataRow("'in1Pin':32,'out1Pin':33", "'in1Pin':33,'out1Pin':32", false)]
        [DataRow("'lengthMetres':240", "'lengthMetres':250", false)]
        [DataRow("'capacity':32", "'capacity':40", false)]
        [DataRow("'pulseMode':false", "'pulseMode':true", false)]
        [DataRow("i80-exit4", "i80-exit5", false)]
        [DataRow("'queueHighOn':24", "'queueHighOn':20", true)]
        [DataRow("'brokerPort':1883", "'brokerPort':8883", true)]
        public void ItHoldsForTheSameRampOnly(string piece, string replacement, bool isKept)
        {
            var storage = new MemoryStorage();
            Save(storage, 2);
            Node node = new Rig(NodeConfig.Parse(Text.Edit(Samples.MidLoopConfig().ToBytes(), piece, replacement), out _)!).Node;

            string? note = new LearntStore(storage, node, 0).Load();

            Assert.AreEqual(isKept ? 2 * 3600 : 0, node.Status(0, 0).LearntSeconds);
            Assert.IsTrue(isKept ? note == null : note!.IndexOf("have changed") > 0);
        }

        [TestMethod]
        public void ABypassLaneMakesItAnotherRamp()
        {
            var storage = new MemoryStorage();
            NodeConfig config = Samples.BypassConfig();
            new LearntStore(storage, new Rig(config).Node, 0).SaveBeforeRestart(HourMs);
            Assert.AreEqual(3600, Restarted(storage, config).Status(0, 0).LearntSeconds);

            config.Layout.BypassLane = 0;
            Assert.AreEqual(0, Restarted(storage, config).Status(0, 0).LearntSeconds);
        }

        /// <summary>A sample of the bytes, to stay quick on the interpreter. The host's tests cut at every byte.</summary>
        [TestMethod]
        public void APowerCutLeavesTheSaveBefore()
        {
            var storage = new MemoryStorage();
            Save(storage, 1);
            Save(storage, 2);
            foreach (int cut in new[] { 0, 40, storage.Get(LearntStore.SlotA)!.Length - 1 })
            {
                storage.BytesUntilPowerCut = cut;
                Assert.Contains("learnt-a.txt cannot be written", Save(storage, 4));
                Node node = new Rig(Samples.MidLoopConfig()).Node;

                Assert.Contains("learnt-a.txt is refused: it is damaged", new LearntStore(storage, node, 0).Load());
                Assert.AreEqual(3 * 3600, node.Status(0, 0).LearntSeconds);
            }
        }

        [TestMethod]
        [DataRow("'v':1", "'v':2", "version is 2")]
        [DataRow("'count':", "'count':0,'was':", "does not fit this firmware")]
        [DataRow("'values1Bits':'", "'values1Bits':'0", "eight hexadecimal digits for each value")]
        public void AnotherReleasesFileIsLeftUnused(string piece, string replacement, string reason)
        {
            var storage = new MemoryStorage();
            Save(storage, 1);
            byte[] content = SlotFile.Unwrap(storage.Get(LearntStore.SlotA)!)!;
            storage.Set(LearntStore.SlotA, SlotFile.Wrap(Text.Edit(content, piece, replacement)));
            Node node = new Rig(Samples.MidLoopConfig()).Node;

            Assert.Contains(reason, new LearntStore(storage, node, 0).Load());
            Assert.AreEqual(0, node.Status(0, 0).LearntSeconds);
        }

        /// <summary>One run of a node, which restarts itself after this long.</summary>
        private static string? Save(MemoryStorage storage, int hours)
        {
            var store = new LearntStore(storage, new Rig(Samples.MidLoopConfig()).Node, 0);
            store.Load();
            return store.SaveBeforeRestart(hours * HourMs);
        }

        private static Node Restarted(MemoryStorage storage, NodeConfig config)
        {
            Node node = new Rig(config).Node;
            new LearntStore(storage, node, 0).Load();
            return node;
        }

        private static byte[] Forget()
        {
            PushMessage push = PushMessage.For(Samples.MidLoopConfig(), 6, Node.FirmwareVersion);
            push.Forgets = true;
            return push.ToBytes();
        }

        private static float Balance(Node node) => node.Status(0, 0).Learnt.Balance;

        private static string Described(Node node) =>
            Text.Of(new StatusMessage { Online = true, Learnt = node.Status(0, 0).Learnt }.ToBytes());

        private static void AssertIsFresh(Node node, long nowMs)
        {
            Assert.AreEqual(0, node.Status(nowMs, 0).LearntSeconds);
            Assert.AreEqual(Described(new Rig(node.Config).Node), Described(node));
        }

        /// <summary>A node whose entrance has long counted six for every five vehicles.</summary>
        private static Rig Taught()
        {
            var rig = new Rig(Samples.MidLoopConfig());
            for (int cycle = 0; cycle < 60; cycle++)
            {
                rig.Drive(Rig.Entrance, 6);
                rig.Drive(Rig.Mid, 5);
                rig.Drive(Rig.StopBar, 5);
                rig.NextReport();
            }

            return rig;
        }
    }
}
