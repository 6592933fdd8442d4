using nanoFramework.TestFramework;
using RampNode.Core.Configuration;
using RampNode.Core.Messages;
using RampNode.Core.Output;
using RampNode.Firmware.Tests.Support;

namespace RampNode.Firmware.Tests
{
    /// <summary>
    /// The pin as a controller sees it. A node whose RSU is silent makes the longest call there is: its fallback.
    /// </summary>
    [TestClass]
    public class OutputModeTests
    {
        [TestMethod]
        public void ACallIsNeverBrokenUnlessTheSiteAsks()
        {
            var pin = new PinWatch(new Rig(Samples.Config()), 1000);
            pin.Wait(3600000);

            Assert.AreEqual(3600000, pin.HighMs);
        }

        [TestMethod]
        [DataRow(100)]
        [DataRow(250)]
        public void ALongCallIsBrokenForASecondAndTheReportStillCalls(int passMs)
        {
            NodeConfig config = Samples.Config();
            config.Output.MaxCallSeconds = 29;
            var pin = new PinWatch(new Rig(config), passMs);
            pin.Wait(100000);

            Assert.AreEqual(3, pin.Rises);
            Assert.AreEqual(29000, pin.LongestHighMs);
            Assert.AreEqual(97000, pin.HighMs);
            QueueMessage report = pin.Rig.ReportAfter(3);
            Assert.IsTrue(report.QueueHigh && report.CallReason == CallReason.Fallback, "the call goes on");
        }

        [TestMethod]
        [DataRow(100)]
        [DataRow(250)]
        [DataRow(1500)]
        public void InTheCountModeACallHoldsTheControllersCountOverTheThreshold(int passMs)
        {
            var pin = new PinWatch(new Rig(CountMode()), passMs);
            Assert.IsFalse(pin.Rig.Node.QueueHigh);
            pin.Wait(120000);
            Assert.AreEqual(26, pin.Rises);

            // Some of these leave on each side of a cycle's end.
            pin.Drive(Rig.StopBar, 12);
            pin.Wait(60000);
            Assert.AreEqual(26, pin.Rises - 12);
        }

        [TestMethod]
        public void TheCountModeGivesNoPulseForAVehicleInTheBypassLane()
        {
            NodeConfig config = Samples.BypassConfig();
            config.Output.Mode = OutputMode.Count;
            var pin = new PinWatch(new Rig(config), 250);
            pin.Wait(70000);

            pin.Drive(Rig.StopBar, 3);
            pin.Drive(Rig.StopBar + 1, 5);

            Assert.AreEqual(26 + 3, pin.Rises);
        }

        /// <summary>IRIS fails a detector for 38 counts in 30 s, and can for a swing of 50% in its occupancy.</summary>
        [TestMethod]
        [DataRow(100)]
        [DataRow(200)]
        public void TheDensestPulsesDoNotLookLikeAFaultToIris(int passMs)
        {
            NodeConfig config = CountMode();
            config.Tuning.Capacity = 200;
            config.Tuning.QueueHighOn = 150;
            var pin = new PinWatch(new Rig(config), passMs);
            pin.Wait(30000);
            int highMs = pin.HighMs;
            pin.Wait(30000);
            int rises = pin.Rises;
            Assert.IsTrue(pin.HighMs - highMs < 15000, "under half the time: " + (pin.HighMs - highMs));
            pin.Wait(30000);

            Assert.IsTrue(pin.Rises - rises >= 27 && pin.Rises - rises <= 30, "about one a second: " + (pin.Rises - rises));
        }

        /// <summary>IRIS takes an occupancy over 25% for a full ramp. The headways are those of 900 and 240 veh/h.</summary>
        [TestMethod]
        [DataRow(4000)]
        [DataRow(15000)]
        public void InACallThePulsesFillAThirdOfTheTime(int headwayMs)
        {
            var pin = new PinWatch(new Rig(CountMode()), 100);
            pin.Wait(70000);
            pin.Drive(Rig.StopBar, 6, headwayMs);
            int highMs = pin.HighMs;
            pin.Drive(Rig.StopBar, 8, headwayMs);

            int percent = 100 * (pin.HighMs - highMs) / (8 * headwayMs);
            Assert.IsTrue(percent >= 31 && percent <= 37, "occupancy: " + percent);
            Assert.AreEqual(26 + 14, pin.Rises);
        }

        [TestMethod]
        public void WithAFailedStopBarLoopACallInTheCountModeIsASteadyLevel()
        {
            var pin = new PinWatch(new Rig(CountMode()), 500);
            pin.Rig.SetOccupied(Rig.StopBar, true);
            pin.Wait(270000);
            Assert.IsFalse(pin.Rig.Node.QueueHigh);

            pin.Wait(90000);
            int highMs = pin.HighMs;
            pin.Wait(60000);
            Assert.AreEqual(60000, pin.HighMs - highMs);
        }

        [TestMethod]
        public void WithNoCallThePulsesLessTheStopBarsCountAreTheQueue()
        {
            NodeConfig config = CountMode();
            config.QueueHighWhenUntrusted = false;
            var pin = new PinWatch(Rig.WithRsu(config), 100);
            pin.Drive(Rig.Entrance, 8);
            pin.Rig.MoveCvs(2, 0);
            pin.Wait(96000);
            Assert.AreEqual(8, pin.Rises);

            pin.Drive(Rig.StopBar, 4);
            pin.Rig.MoveCvs(0, 1);
            pin.Wait(18000);
            pin.Drive(Rig.Entrance, 8);
            pin.Rig.MoveCvs(2, 0);
            pin.Wait(96000);
            Assert.AreEqual(12, pin.Rises - 4);
            Assert.AreEqual(200, pin.LongestHighMs);
        }

        [TestMethod]
        public void SettingsSurviveTheConfigAndTheirDefaultsAddNoKey()
        {
            NodeConfig config = Samples.Config();
            Assert.AreEqual(0, config.KeysNewerThanFirstRelease().Length);

            config.Output = new OutputSettings { HasEstimator = true, Estimator = EstimatorKind.Tuned };
            config.Output.MaxWaitSeconds = 0;
            config.Output.MaxCallSeconds = 90;
            OutputSettings read = NodeConfig.Parse(config.ToBytes(), out _)!.Output;
            Assert.IsTrue(
                read.HasEstimator && read.Estimator == EstimatorKind.Tuned && read.Mode == OutputMode.Occupancy, "read");
            Assert.AreEqual(0, read.MaxWaitSeconds);
            Assert.AreEqual(90, read.MaxCallSeconds);
            Assert.IsTrue(NodeConfig.Parse(CountMode().ToBytes(), out _)!.Output.Mode == OutputMode.Count, "the mode");
        }

        [TestMethod]
        public void ASettingThatWouldDoNothingIsRefused()
        {
            Assert.Contains("estimator of its own", new OutputSettings { MaxWaitSeconds = 180 }.Problem());
            Assert.Contains("occupancy mode", new OutputSettings { Mode = OutputMode.Count, MaxCallSeconds = 60 }.Problem());
            Assert.Contains("from 60 to 900", new OutputSettings { HasEstimator = true, MaxWaitSeconds = 4 }.Problem());
            Assert.Contains("from 10 to 3600", new OutputSettings { MaxCallSeconds = 5 }.Problem());
        }

        private static NodeConfig CountMode()
        {
            NodeConfig config = Samples.Config();
            config.Output.Mode = OutputMode.Count;
            return config;
        }

        /// <summary>Runs a rig in passes of one length, and reads the pin after each.</summary>
        private sealed class PinWatch
        {
            private readonly int _passMs;
            private bool _isHigh;
            private int _highForMs;

            public PinWatch(Rig rig, int passMs)
            {
                Rig = rig;
                _passMs = passMs;
                _isHigh = rig.Node.QueueHigh;
            }

            public Rig Rig { get; }

            public int Rises { get; private set; }

            public int HighMs { get; private set; }

            public int LongestHighMs { get; private set; }

            public void Wait(int ms)
            {
                for (int waited = 0; waited < ms; waited += _passMs)
                {
                    Rig.NowMs += _passMs - 1;
                    Rig.Wait(1);
                    Rises += Rig.Node.QueueHigh && !_isHigh ? 1 : 0;
                    _isHigh = Rig.Node.QueueHigh;
                    HighMs += _isHigh ? _passMs : 0;
                    _highForMs = _isHigh ? _highForMs + _passMs : 0;
                    LongestHighMs = _highForMs > LongestHighMs ? _highForMs : LongestHighMs;
                }
            }

            public void Drive(int lane, int vehicles, int headwayMs = 3000)
            {
                for (int i = 0; i < vehicles; i++)
                {
                    Rig.SetOccupied(lane, true);
                    Wait(500);
                    Rig.SetOccupied(lane, false);
                    Wait(headwayMs - 500);
                }
            }
        }
    }
}
