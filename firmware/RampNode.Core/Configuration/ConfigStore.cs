using System;

namespace RampNode.Core.Configuration
{
    /// <summary>
    /// Keeps the config in two slots that hold the same bytes. A is written first, by a push or by the flashing
    /// tool, and wins when it is valid; B follows. So a power cut in A leaves the old config, and one in B the new.
    /// </summary>
    public sealed class ConfigStore
    {
        public const string SlotA = "config-a.txt";
        public const string SlotB = "config-b.txt";
        public const int MaxFileBytes = NodeConfig.MaxBytes + SlotFile.TrailerLength;

        private readonly IConfigStorage _storage;
        private string _seal = string.Empty;

        public ConfigStore(IConfigStorage storage)
        {
            _storage = storage;
        }

        /// <summary>That of the config last loaded or saved: see <see cref="SlotFile.SealOf"/>.</summary>
        [Obsolete("Use NodeConfig.Checksum to tell one config from another.")]
        public string Seal => _seal;

        /// <summary>What goes into each slot.</summary>
        public static byte[] Encode(NodeConfig config) => SlotFile.Wrap(config.ToBytes());

        /// <summary>
        /// The config, or null when neither slot is valid. A slot that is damaged or behind is rewritten from the
        /// other, so that the next write again has a whole copy to fall back on.
        /// </summary>
        /// <param name="note">What was wrong with a slot, or null.</param>
        public NodeConfig? Load(out string? note)
        {
            NodeConfig? config = ReadAndRepair(out byte[]? file, out note);
            _seal = config == null ? string.Empty : SlotFile.SealOf(file!);
            return config;
        }

        /// <summary>Returns null once the config is the one that the next boot will load, and otherwise why it is not.</summary>
        public string? Save(NodeConfig config)
        {
            // An earlier write to B may have failed.
            ReadAndRepair(out _, out _);
            byte[] file = Encode(config);
            string? failure = SlotFile.Write(_storage, SlotA, file);
            if (failure == null)
            {
                _seal = SlotFile.SealOf(file);
                SlotFile.Write(_storage, SlotB, file);
            }

            return failure;
        }

        private NodeConfig? ReadAndRepair(out byte[]? file, out string? note)
        {
            NodeConfig? first = ReadSlot(SlotA, out byte[]? firstFile, out note);
            NodeConfig? second = ReadSlot(SlotB, out byte[]? secondFile, out string? secondNote);
            file = first == null ? secondFile : firstFile;
            if (first == null && second == null)
            {
                note = note + "; " + secondNote;
            }
            else if (first == null || second == null || !SlotFile.AreEqual(firstFile!, secondFile!))
            {
                string? failure = SlotFile.Write(_storage, first == null ? SlotA : SlotB, file!);
                note = (note ?? secondNote ?? SlotB + " is out of date") + "; " + (failure ?? "restored from the other slot");
            }

            return first ?? second;
        }

        private NodeConfig? ReadSlot(string slot, out byte[]? file, out string? problem)
        {
            try
            {
                file = _storage.Read(slot, MaxFileBytes);
            }
            catch (Exception error)
            {
                file = null;
                problem = slot + " cannot be read: " + error.Message;
                return null;
            }

            byte[]? content = file == null ? null : SlotFile.Unwrap(file);
            if (content == null)
            {
                problem =
                    slot + (file == null ? " is missing" : " is damaged (wrong checksum or over " + MaxFileBytes + " bytes)");
                return null;
            }

            NodeConfig? config = NodeConfig.Parse(content, out string? refusal);
            problem = config == null ? slot + " is refused: " + refusal : null;
            return config;
        }
    }
}
