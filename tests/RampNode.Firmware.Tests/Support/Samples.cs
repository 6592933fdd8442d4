using RampNode.Core.Configuration;
using RampNode.Core.Estimation;
using RampNode.Core.Messages;

namespace RampNode.Firmware.Tests.Support
{
    /// <summary>Valid things to start a test from.</summary>
    internal static class Samples
    {
        public const string Password = "s3cret-\"word\"";

        public static Tuning Tuning() => new Tuning
        {
            Capacity = 32,
            Alpha = 0.25f,
            RobustL1 = 4f,
            RobustL2 = 1f,
            TunedL1 = 0.2137f,
            TunedL2 = 0.0519f,
            QueueHighOn = 24,
            QueueHighOff = 16,
        };

        /// <summary>One lane at each end: lane 0 is the entrance and lane 1 the stop bar.</summary>
        public static NodeConfig Config() => new NodeConfig
        {
            Site = "i80-exit4",
            Revision = 5,
            AllowPush = true,
            Pins = new PinSettings { Entry = new[] { 32 }, StopBar = new[] { 33 }, Led = 4, Heartbeat = 13, QueueHigh = 14 },
            Network = new NetworkSettings { Username = "node", Password = Password },
            Tuning = Tuning(),
        };

        public static NodeConfig EightLaneConfig()
        {
            NodeConfig config = Config();
            config.Pins.Entry = new[] { 16, 17, 18, 19 };
            config.Pins.StopBar = new[] { 21, 22, 23, 25 };
            return config;
        }

        /// <summary>As <see cref="Config"/>, with lane 2 at the mid-ramp loop.</summary>
        public static NodeConfig MidLoopConfig()
        {
            NodeConfig config = Config();
            config.Pins.Mid = new[] { 34 };
            config.Layout = new RampLayout { Lanes = 1, LengthMetres = 240, MidPosition = 0.45f };
            return config;
        }

        public static NodeConfig NoRsuConfig()
        {
            NodeConfig config = MidLoopConfig();
            config.HasRsu = false;
            config.Tuning.SetWithoutRsu();
            config.Tuning.Estimator = EstimatorKind.Matching;
            return config;
        }

        public static byte[] Cv(long run, long seq, long entered, long left, int onRamp) =>
            new CvMessage { Run = run, Seq = seq, In = entered, Out = left, OnRamp = onRamp }.ToBytes();

        public static byte[] Push(long revision, Tuning tuning) =>
            new PushMessage { Site = Config().Site, Revision = revision, Tuning = tuning }.ToBytes();

        /// <summary>As <see cref="Config"/>, with lane 2 at the stop bar of a lane that is not metered.</summary>
        public static NodeConfig BypassConfig()
        {
            NodeConfig config = Config();
            config.Pins.StopBar = new[] { 33, 35 };
            config.Layout.BypassLane = 2;
            return config;
        }
    }
}
