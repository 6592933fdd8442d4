using RampNode.Core.Configuration;
using RampNode.Core.Json;
using RampNode.Core.Output;

namespace RampNode.Core.Messages
{
    /// <summary>From the host: new settings for one site. Any other key, a pin's for instance, is refused.</summary>
    public sealed class PushMessage
    {
        /// <summary>A push of the tuning alone, which every release takes.</summary>
        public const int Version = 1;

        /// <summary>A push that also sets the output, and whether the site has an RSU.</summary>
        public const int VersionWithOutput = 2;

        /// <summary>A push that also clears what the node has learnt. No other has this version.</summary>
        public const int VersionWithForget = 3;
        public const int MaxBytes = 512;

        public string Site { get; set; } = string.Empty;

        /// <summary>Must be above the node's own.</summary>
        public long Revision { get; set; }

        public Tuning Tuning { get; set; } = new Tuning();

        /// <summary>Null in a push of version 1, which leaves the node's output and <see cref="HasRsu"/> as they are.</summary>
        public OutputSettings? Output { get; set; }

        public bool HasRsu { get; set; } = true;

        /// <summary>Whether the node is to learn its ramp afresh. Such a push also sets the <see cref="Output"/>.</summary>
        public bool Forgets { get; set; }

        /// <summary>All of the config that can be pushed to a node with this firmware.</summary>
        /// <param name="nodeFirmware">As in the node's status.</param>
        public static PushMessage For(NodeConfig config, long revision, string nodeFirmware) => new PushMessage
        {
            Site = config.Site,
            Revision = revision,
            Tuning = config.Tuning,
            Output = nodeFirmware == "0.1.0" ? null : config.Output,
            HasRsu = config.HasRsu,
        };

        /// <summary>The message, or null with the reason.</summary>
        /// <param name="revision">The revision even of a refused push, for the answer; 0 when it is unreadable.</param>
        public static PushMessage? Parse(byte[]? payload, out long revision, out string? refusal)
        {
            var json = new FlatJsonReader(payload, MaxBytes, Version, VersionWithForget);
            revision = json.Count("revision", NodeConfig.MaxRevision);
            var message = new PushMessage { Revision = revision, Site = json.Text("site"), Tuning = Tuning.Read(json) };
            json.Refuse(message.Tuning.Problem());
            if (json.Version >= VersionWithOutput)
            {
                message.Forgets = json.Version == VersionWithForget && json.Flag("forget");
                message.HasRsu = NodeConfig.ReadHasRsu(json);
                message.Output = OutputSettings.Read(json);
                json.Refuse(message.Output.Problem());
            }

            json.RefuseOtherKeys();
            refusal = json.Error;
            return refusal == null ? message : null;
        }

        /// <summary>The config that a node has once it has accepted this push.</summary>
        public NodeConfig ApplyTo(NodeConfig config)
        {
            NodeConfig pushed = config.WithTuning(Tuning, Revision);
            if (Output != null)
            {
                pushed.Output = Output;
                pushed.HasRsu = HasRsu;
            }

            return pushed;
        }

        public byte[] ToBytes()
        {
            var json = new FlatJsonWriter(Forgets ? VersionWithForget : Output == null ? Version : VersionWithOutput);
            json.Text("site", Site);
            json.Whole("revision", Revision);
            Tuning.Write(json);
            if (Output != null)
            {
                NodeConfig.WriteHasRsu(json, HasRsu);
                Output.Write(json);
            }

            if (Forgets)
            {
                json.Flag("forget", true);
            }

            return json.ToBytes();
        }
    }
}
