using RampNode.Core.Json;

namespace RampNode.Core.Configuration
{
    /// <summary>How loop pulses are read, and when a loop counts as failed. The same for every lane.</summary>
    public sealed class DetectorSettings
    {
        /// <summary>The most that <see cref="MinPulseMs"/> and <see cref="MergeGapMs"/> can be.</summary>
        public const int MaxFilterMs = 2000;

        internal const int DefaultNoHitsSeconds = 12 * 3600;

        /// <summary>A detector in pulse mode gives 125 ± 25 ms, and edges are timed in steps of 10 ms.</summary>
        private const int MaxMinPulseInPulseModeMs = 90;
        private const int MaxHealthSeconds = 7 * 24 * 3600;

        /// <summary>The pin is low while a vehicle is on the loop, as behind an opto-isolator.</summary>
        public bool ActiveLow { get; set; } = true;

        /// <summary>The detector gives a 125 ms pulse per vehicle, and so no occupancy.</summary>
        public bool PulseMode { get; set; }

        /// <summary>A call shorter than this is noise. Zero counts every call.</summary>
        public int MinPulseMs { get; set; } = 40;

        /// <summary>Calls with a shorter gap between them are one vehicle. Zero merges nothing.</summary>
        public int MergeGapMs { get; set; } = 100;

        /// <summary>A lane without a vehicle for this long has no hits. The next vehicle clears it.</summary>
        public int NoHitsSeconds { get; set; } = DefaultNoHitsSeconds;

        /// <summary>A call that lasts this long is locked on.</summary>
        public int LockedOnSeconds { get; set; } = 300;

        /// <summary>A lane that counts this many vehicles per 30 s, for <see cref="ChatterSeconds"/>, chatters.</summary>
        public int ChatterPer30Seconds { get; set; } = 38;

        public int ChatterSeconds { get; set; } = 60;

        /// <summary>Chatter and locked on clear after this long without the symptom.</summary>
        public int ClearSeconds { get; set; } = 300;

        /// <summary>The first thing wrong, or null.</summary>
        public string? Problem() =>
            Limits.Range("minPulseMs", MinPulseMs, 0, PulseMode ? MaxMinPulseInPulseModeMs : MaxFilterMs)
            ?? Limits.Range("mergeGapMs", MergeGapMs, 0, MaxFilterMs)
            ?? Limits.Range("noHitsSeconds", NoHitsSeconds, 1, MaxHealthSeconds)
            ?? Limits.Range("lockedOnSeconds", LockedOnSeconds, 1, MaxHealthSeconds)
            ?? Limits.Range("chatterPer30Seconds", ChatterPer30Seconds, 1, 10000)
            ?? Limits.Range("chatterSeconds", ChatterSeconds, 1, MaxHealthSeconds)
            ?? Limits.Range("clearSeconds", ClearSeconds, 0, MaxHealthSeconds);

        internal static DetectorSettings Read(FlatJsonReader json) => new DetectorSettings
        {
            ActiveLow = json.Flag("activeLow"),
            PulseMode = json.Flag("pulseMode"),
            MinPulseMs = json.Whole("minPulseMs", 0, MaxFilterMs),
            MergeGapMs = json.Whole("mergeGapMs", 0, MaxFilterMs),
            NoHitsSeconds = json.Whole("noHitsSeconds", 1, MaxHealthSeconds),
            LockedOnSeconds = json.Whole("lockedOnSeconds", 1, MaxHealthSeconds),
            ChatterPer30Seconds = json.Whole("chatterPer30Seconds", 1, int.MaxValue),
            ChatterSeconds = json.Whole("chatterSeconds", 1, MaxHealthSeconds),
            ClearSeconds = json.Whole("clearSeconds", 0, MaxHealthSeconds),
        };

        internal void Write(FlatJsonWriter json)
        {
            WriteReading(json);
            json.Whole("noHitsSeconds", NoHitsSeconds);
            json.Whole("lockedOnSeconds", LockedOnSeconds);
            json.Whole("chatterPer30Seconds", ChatterPer30Seconds);
            json.Whole("chatterSeconds", ChatterSeconds);
            json.Whole("clearSeconds", ClearSeconds);
        }

        /// <summary>The settings that decide what is counted, rather than what is healthy.</summary>
        internal void WriteReading(FlatJsonWriter json)
        {
            json.Flag("activeLow", ActiveLow);
            json.Flag("pulseMode", PulseMode);
            json.Whole("minPulseMs", MinPulseMs);
            json.Whole("mergeGapMs", MergeGapMs);
        }
    }
}
