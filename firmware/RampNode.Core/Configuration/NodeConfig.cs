using RampNode.Core.Estimation;
using RampNode.Core.Json;
using RampNode.Core.Messages;
using RampNode.Core.Output;

namespace RampNode.Core.Configuration
{
    /// <summary>Everything that a node is told. A running node never changes an instance; a push makes a new one.</summary>
    public sealed class NodeConfig
    {
        public const int Version = 1;

        /// <summary>Only a config with a bypass lane has this version, which earlier firmware refuses.</summary>
        public const int VersionWithBypass = 2;
        public const int MaxBytes = 2048;
        public const int MinCycleMs = 15000;
        public const int MaxCycleMs = 120000;
        public const long MaxRevision = 999999999999;

        public string Site { get; set; } = string.Empty;

        /// <summary>Rises with every flash and push, so that an old push can be told from a new one.</summary>
        public long Revision { get; set; }

        public int CycleMs { get; set; } = 30000;

        /// <summary>The vehicles that the fixed-gain filters assume at boot.</summary>
        public int InitialQueue { get; set; }

        public bool AllowPush { get; set; }

        /// <summary>
        /// The output while the estimate is not to be trusted. Asserted by default, like a failed loop's constant call.
        /// </summary>
        public bool QueueHighWhenUntrusted { get; set; } = true;

        /// <summary>False at a site that has no source of CV counts. See <see cref="Tuning.SetWithoutRsu"/>.</summary>
        public bool HasRsu { get; set; } = true;

        /// <summary>The share of vehicles that the node hears of: 0 with no RSU.</summary>
        public float Alpha => HasRsu ? Tuning.Alpha : 0f;

        public RampLayout Layout { get; set; } = new RampLayout();

        public OutputSettings Output { get; set; } = new OutputSettings();

        public PinSettings Pins { get; set; } = new PinSettings();

        public DetectorSettings Detectors { get; set; } = new DetectorSettings();

        public NetworkSettings Network { get; set; } = new NetworkSettings();

        public Tuning Tuning { get; set; } = new Tuning();

        /// <summary>The config, or null with the reason.</summary>
        public static NodeConfig? Parse(byte[]? bytes, out string? refusal)
        {
            var json = new FlatJsonReader(bytes, MaxBytes, Version, VersionWithBypass);
            var config = new NodeConfig
            {
                Site = json.Text("site"),
                Revision = json.Count("revision", MaxRevision),
                CycleMs = json.Whole("cycleMs", MinCycleMs, MaxCycleMs),
                InitialQueue = json.Whole("initialQueue", 0, Tuning.MaxCapacity),
                AllowPush = json.Flag("allowPush"),
                QueueHighWhenUntrusted = json.Flag("queueHighWhenUntrusted"),
                Pins = PinSettings.Read(json),
                Detectors = DetectorSettings.Read(json),
                Network = NetworkSettings.Read(json),
                Tuning = Tuning.Read(json),
                HasRsu = ReadHasRsu(json),
                Layout = LayoutKeys.Read(json),
                Output = OutputSettings.Read(json),
            };
            refusal = json.Error ?? config.Problem();
            return refusal == null ? config : null;
        }

        /// <summary>The first thing wrong, or null.</summary>
        public string? Problem() =>
            Topics.SiteProblem(Site)
            ?? Limits.Range("revision", Revision, 0, MaxRevision)
            ?? Limits.Range("cycleMs", CycleMs, MinCycleMs, MaxCycleMs)
            ?? Pins.Problem()
            ?? Detectors.Problem()
            ?? Network.Problem()
            ?? Tuning.Problem()
            ?? LayoutKeys.Problem(Layout, Pins.StopBar.Length)
            ?? Output.Problem()
            ?? InitialQueueProblem();

        /// <summary>The whole config, password included.</summary>
        public byte[] ToBytes()
        {
            FlatJsonWriter json = Write(true);
            json.Whole("revision", Revision);
            return json.ToBytes();
        }

        /// <summary>
        /// Identifies the settings. It leaves out the password, of which a published checksum would give 32 bits away,
        /// and the revision, so that it can be computed from the site file alone.
        /// </summary>
        public string Checksum()
        {
            byte[] bytes = Write(false).ToBytes();
            return Crc32.Of(bytes, bytes.Length);
        }

        /// <summary>
        /// The settings as one line of JSON that is safe to print: the text that <see cref="Checksum"/> covers.
        /// </summary>
        public string Describe() => Ascii.ToText(Write(false).ToBytes(), 0);

        /// <summary>The keys of this config that release 0.1.0 does not know, and would ignore.</summary>
        public string[] KeysNewerThanFirstRelease()
        {
            var json = new FlatJsonWriter(Version);
            WriteOptional(json);
            return new FlatJsonReader(json.ToBytes(), MaxBytes, Version).UnreadKeys();
        }

        public NodeConfig WithTuning(Tuning tuning, long revision)
        {
            var copy = (NodeConfig)MemberwiseClone();
            copy.Tuning = tuning;
            copy.Revision = revision;
            return copy;
        }

        internal static bool ReadHasRsu(FlatJsonReader json) => !json.Has("rsu") || json.Flag("rsu");

        internal static void WriteHasRsu(FlatJsonWriter json, bool hasRsu)
        {
            if (!hasRsu)
            {
                json.Flag("rsu", false);
            }
        }

        internal string? InitialQueueProblem() => Limits.Range("initialQueue", InitialQueue, 0, Tuning.Capacity);

        private FlatJsonWriter Write(bool withPassword)
        {
            var json = new FlatJsonWriter(Layout.BypassLane == 0 ? Version : VersionWithBypass);
            json.Text("site", Site);
            json.Whole("cycleMs", CycleMs);
            json.Whole("initialQueue", InitialQueue);
            json.Flag("allowPush", AllowPush);
            json.Flag("queueHighWhenUntrusted", QueueHighWhenUntrusted);
            Pins.Write(json);
            Detectors.Write(json);
            Network.Write(json, withPassword);
            Tuning.Write(json);
            WriteOptional(json);
            return json;
        }

        /// <summary>A setting at its default has no key, so a config that uses none of these keeps its checksum.</summary>
        private void WriteOptional(FlatJsonWriter json)
        {
            Pins.WriteMid(json);
            WriteHasRsu(json, HasRsu);
            LayoutKeys.Write(json, Layout);
            Output.Write(json);
        }
    }
}
