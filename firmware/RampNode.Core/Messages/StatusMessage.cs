using RampNode.Core.Configuration;
using RampNode.Core.Detection;
using RampNode.Core.Estimation;
using RampNode.Core.Json;
using RampNode.Core.Output;

namespace RampNode.Core.Messages
{
    /// <summary>From the node, retained. A new instance, which says only that the node is offline, is its last will.</summary>
    public sealed class StatusMessage
    {
        public const int Version = 1;
        public const int MaxBytes = 2048;

        /// <summary>The value of <see cref="RsuAgeSeconds"/> before the first CV message.</summary>
        public const int Never = Unknown;

        /// <summary>The value of a figure that the node did not give.</summary>
        public const int Unknown = -1;

        private const long MaxCount = 999999999999;

        /// <summary>Two reasons this long still fit, even if every character needs an escape.</summary>
        private const int MaxReasonLength = 200;
        private const int UsualBytes = 600;
        private const int UsualBytesPerLane = 20;

        public bool Online { get; set; }

        public string Firmware { get; set; } = string.Empty;

        /// <summary>Changes at every boot.</summary>
        public long Run { get; set; }

        public string Checksum { get; set; } = string.Empty;

        public long Revision { get; set; }

        public bool AllowPush { get; set; }

        public long UptimeSeconds { get; set; }

        /// <summary>Why the node restarted itself into this run; empty after a power-on or a reset.</summary>
        public string RestartReason { get; set; } = string.Empty;

        /// <summary>Free in the managed heap.</summary>
        public long FreeMemoryBytes { get; set; }

        /// <summary>Free outside the managed heap, where the network stack and TLS live.</summary>
        public long NativeFreeBytes { get; set; } = Unknown;

        public long NativeLargestBlockBytes { get; set; } = Unknown;

        /// <summary>The longest that the main loop has taken to come round.</summary>
        public long LongestPassMs { get; set; } = Unknown;

        public bool HasRsu { get; set; } = true;

        public RampLayout Layout { get; set; } = new RampLayout();

        public OutputSettings Output { get; set; } = new OutputSettings();

        /// <summary>For how long <c>matching</c> has been learning this ramp, restarts included.</summary>
        public long LearntSeconds { get; set; } = Unknown;

        /// <summary>All zero from a node of release 0.2.0 or earlier.</summary>
        public LearntRamp Learnt { get; set; } = new LearntRamp();

        public Doubts Doubts { get; set; }

        /// <summary>As <see cref="MatchingEstimator.Resets"/>.</summary>
        public long Resets { get; set; } = Unknown;

        /// <summary>As <see cref="StationOrder.First"/>; likewise the next.</summary>
        public Station SwappedFirst { get; set; }

        public Station SwappedSecond { get; set; }

        /// <summary>As <see cref="QueueMessage.SuspectName"/>.</summary>
        public string SuspectName { get; set; } = string.Empty;

        /// <summary>What the suspect counts for each true vehicle, to 0.01.</summary>
        public float SuspectCountsPerVehicle { get; set; }

        /// <summary>Since the last CV message that was used.</summary>
        public long RsuAgeSeconds { get; set; } = Never;

        /// <summary>Cycles waiting to be sent.</summary>
        public int Buffered { get; set; }

        /// <summary>Cycles lost for want of room since the last power-on or reset.</summary>
        public long Dropped { get; set; }

        /// <summary>Messages refused since boot.</summary>
        public long Refused { get; set; }

        /// <summary>The reason for the latest refusal; empty when there was none.</summary>
        public string LastRefusal { get; set; } = string.Empty;

        public int EntryLanes { get; set; }

        /// <summary>The entrance's lanes, then the stop bar's.</summary>
        public DetectorState[] Health { get; set; } = new DetectorState[0];

        public DetectorState[] MidHealth { get; set; } = new DetectorState[0];

        /// <summary>The lanes of all three stations, numbered as in <see cref="Lanes"/>.</summary>
        public int LaneCount => Health.Length + MidHealth.Length;

        /// <summary>The message, or null with the reason.</summary>
        public static StatusMessage? Parse(byte[]? payload, out string? refusal)
        {
            var json = new FlatJsonReader(payload, MaxBytes, Version);
            StatusMessage status = json.Flag("online") ? ReadOnline(json) : new StatusMessage();
            refusal = json.Error;
            return refusal == null ? status : null;
        }

        public DetectorState HealthAt(int lane) => lane < Health.Length ? Health[lane] : MidHealth[lane - Health.Length];

        public string NameOf(int lane) => Lanes.Name(lane, EntryLanes, Health.Length - EntryLanes);

        /// <summary>Gives the status these lanes, all healthy.</summary>
        public void SetLanes(PinSettings pins)
        {
            EntryLanes = pins.Entry.Length;
            Health = new DetectorState[EntryLanes + pins.StopBar.Length];
            MidHealth = new DetectorState[pins.Mid.Length];
        }

        public byte[] ToBytes()
        {
            var json = new FlatJsonWriter(Version, Online ? UsualBytes + (UsualBytesPerLane * LaneCount) : 0);
            json.Flag("online", Online);
            if (Online)
            {
                WriteOnline(json);
            }

            return json.ToBytes();
        }

        internal void SetHealth(int lane, DetectorState health)
        {
            if (lane < Health.Length)
            {
                Health[lane] = health;
            }
            else
            {
                MidHealth[lane - Health.Length] = health;
            }
        }

        private static StatusMessage ReadOnline(FlatJsonReader json)
        {
            int entryLanes = Lanes.CountKeys(json, "in", "Health");
            bool hasSuspect = json.Has("suspect");
            var status = new StatusMessage
            {
                Online = true,
                Firmware = json.Text("firmware"),
                Run = json.Count("run", CvMessage.MaxCounter),
                Checksum = json.Hex("checksum"),
                Revision = json.Count("revision", NodeConfig.MaxRevision),
                AllowPush = json.Flag("allowPush"),
                UptimeSeconds = json.Count("uptimeSeconds", CvMessage.MaxCounter),
                RestartReason = json.Has("restartReason") ? json.Text("restartReason") : string.Empty,
                FreeMemoryBytes = json.Count("freeMemoryBytes", MaxCount),
                RsuAgeSeconds = ReadIfKnown(json, "rsuAgeSeconds"),
                Buffered = json.Whole("buffered", 0, int.MaxValue),
                Dropped = json.Count("dropped", MaxCount),
                Refused = json.Count("refused", MaxCount),
                LastRefusal = json.Text("lastRefusal"),
                EntryLanes = entryLanes,
                Health = new DetectorState[entryLanes + Lanes.CountKeys(json, "out", "Health")],
                MidHealth = new DetectorState[Lanes.CountKeys(json, "mid", "Health")],
                NativeFreeBytes = ReadIfKnown(json, "nativeFreeBytes"),
                NativeLargestBlockBytes = ReadIfKnown(json, "nativeLargestBlockBytes"),
                LongestPassMs = ReadIfKnown(json, "longestPassMs"),
                LearntSeconds = ReadIfKnown(json, "learntSeconds"),
                Learnt = LearntKeys.Read(json),
                Doubts = json.Has("doubts") ? (Doubts)json.Whole("doubts", 0, int.MaxValue) : Doubts.None,
                Resets = ReadIfKnown(json, "resets"),
                SwappedFirst = json.Has("swapped") ? Lanes.Parse(json.Text("swapped"), out _) : Station.None,
                SwappedSecond = json.Has("swapped") ? Lanes.Parse(json.Text("swappedWith"), out _) : Station.None,
                SuspectName = hasSuspect ? Lanes.NameAt(Lanes.Parse(json.Text("suspect"), out int number), number) : string.Empty,
                SuspectCountsPerVehicle = hasSuspect ? json.Hundredths("suspectCountsPerVehicle") : 0f,
                HasRsu = NodeConfig.ReadHasRsu(json),
                Layout = LayoutKeys.Read(json),
                Output = OutputSettings.Read(json),
            };
            for (int lane = 0; lane < status.LaneCount; lane++)
            {
                status.SetHealth(lane, LaneReport.ReadHealth(json, status.NameOf(lane)));
            }

            return status;
        }

        private static long ReadIfKnown(FlatJsonReader json, string key) =>
            json.Has(key) ? json.Count(key, CvMessage.MaxCounter) : Unknown;

        private static string Shortened(string reason) =>
            reason.Length > MaxReasonLength ? reason.Substring(0, MaxReasonLength) : reason;

        private static void WriteIfKnown(FlatJsonWriter json, string key, long value)
        {
            if (value != Unknown)
            {
                json.Whole(key, value);
            }
        }

        private static void WriteHealth(FlatJsonWriter json, Phrase station, DetectorState[] health, int first, int end)
        {
            for (int lane = first; lane < end; lane++)
            {
                json.Key(station, lane - first + 1, Phrase.Health).Text(LaneReport.PhraseOf(health[lane]));
            }
        }

        private void WriteOnline(FlatJsonWriter json)
        {
            json.Text("firmware", Firmware);
            json.Whole("run", Run);
            json.Text("checksum", Checksum);
            json.Whole("revision", Revision);
            json.Flag("allowPush", AllowPush);
            json.Whole("uptimeSeconds", UptimeSeconds);
            if (RestartReason.Length > 0)
            {
                json.Text("restartReason", Shortened(RestartReason));
            }

            json.Whole("freeMemoryBytes", FreeMemoryBytes);
            WriteIfKnown(json, "nativeFreeBytes", NativeFreeBytes);
            WriteIfKnown(json, "nativeLargestBlockBytes", NativeLargestBlockBytes);
            WriteIfKnown(json, "longestPassMs", LongestPassMs);
            WriteIfKnown(json, "rsuAgeSeconds", RsuAgeSeconds);
            WriteIfKnown(json, "learntSeconds", LearntSeconds);
            LearntKeys.Write(json, Learnt);
            WriteIfKnown(json, "doubts", Doubts == Doubts.None ? Unknown : (int)Doubts);
            WriteIfKnown(json, "resets", Resets);
            json.Whole("buffered", Buffered);
            json.Whole("dropped", Dropped);
            json.Whole("refused", Refused);
            json.Text("lastRefusal", Shortened(LastRefusal));
            WriteHealth(json, Phrase.In, Health, 0, EntryLanes);
            WriteHealth(json, Phrase.Out, Health, EntryLanes, Health.Length);
            WriteHealth(json, Phrase.Mid, MidHealth, 0, MidHealth.Length);
            if (SwappedFirst != Station.None)
            {
                json.Text("swapped", Lanes.NameAt(SwappedFirst, 0));
                json.Text("swappedWith", Lanes.NameAt(SwappedSecond, 0));
            }

            if (SuspectName.Length > 0)
            {
                json.Text("suspect", SuspectName);
                json.Key("suspectCountsPerVehicle").Hundredths(SuspectCountsPerVehicle);
            }

            NodeConfig.WriteHasRsu(json, HasRsu);
            LayoutKeys.Write(json, Layout);
            Output.Write(json);
        }
    }
}
