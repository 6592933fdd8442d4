using RampNode.Core.Configuration;
using RampNode.Core.Json;

namespace RampNode.Core.Output
{
    /// <summary>
    /// How the output pin decides and shows a call. The queue thresholds are in <see cref="Tuning"/>, where a push can
    /// reach them. Every key is optional and is left out at its default, so a config without them keeps its checksum.
    /// </summary>
    public sealed class OutputSettings
    {
        public const int DefaultMaxWaitSeconds = 240;
        public const int LeastMaxWaitSeconds = 60;

        /// <summary>The estimator remembers arrivals for this long.</summary>
        public const int MostMaxWaitSeconds = 900;

        public const int LeastMaxCallSeconds = 10;
        public const int MostMaxCallSeconds = 3600;

        private const string EstimatorKey = "outputEstimator";
        private const string MaxWaitKey = "maxWaitSeconds";
        private const string ModeKey = "outputMode";
        private const string MaxCallKey = "maxCallSeconds";

        /// <summary>
        /// Whether the output follows <see cref="Estimator"/>, looks ahead and watches the wait. Otherwise it compares the
        /// headline queue with the thresholds at the end of each cycle, and does no more.
        /// </summary>
        public bool HasEstimator { get; set; }

        public EstimatorKind Estimator { get; set; } = EstimatorKind.Matching;

        /// <summary>The longest that a vehicle should wait on the ramp. Zero sets no limit.</summary>
        public int MaxWaitSeconds { get; set; } = DefaultMaxWaitSeconds;

        public OutputMode Mode { get; set; }

        /// <summary>
        /// In occupancy mode, the pin drops for a second after it has been high this long. Zero never breaks a call.
        /// </summary>
        public int MaxCallSeconds { get; set; }

        /// <summary>Made when it is needed, to spare the heap.</summary>
        private static string[] ModeNames => new[] { "occupancy", "count" };

        /// <summary>The name that users type.</summary>
        public static string NameOf(OutputMode mode) => ModeNames[(int)mode];

        /// <summary>The first thing wrong, or null.</summary>
        public string? Problem() =>
            Limits.Range(EstimatorKey, (int)Estimator, (int)EstimatorKind.Robust, (int)EstimatorKind.Matching)
            ?? Limits.Range(ModeKey, (int)Mode, 0, ModeNames.Length - 1)
            ?? OffOrWithin(MaxWaitKey, MaxWaitSeconds, LeastMaxWaitSeconds, MostMaxWaitSeconds)
            ?? OffOrWithin(MaxCallKey, MaxCallSeconds, LeastMaxCallSeconds, MostMaxCallSeconds)
            ?? Limits.Require(
                HasEstimator || MaxWaitSeconds == DefaultMaxWaitSeconds,
                "maxWaitSeconds has no effect on the pin until the output has an estimator of its own, such as matching")
            ?? Limits.Require(
                Mode == OutputMode.Occupancy || MaxCallSeconds == 0,
                "maxCallSeconds is for the occupancy mode. In the count mode, leave it out or set it to 0");

        internal static OutputSettings Read(FlatJsonReader json)
        {
            var settings = new OutputSettings { HasEstimator = json.Has(EstimatorKey) };
            if (settings.HasEstimator)
            {
                string[] names =
                {
                    Tuning.NameOf(EstimatorKind.Robust),
                    Tuning.NameOf(EstimatorKind.Tuned),
                    Tuning.NameOf(EstimatorKind.Matching),
                };
                settings.Estimator = (EstimatorKind)json.Choice(EstimatorKey, names);
            }

            settings.MaxWaitSeconds =
                json.Has(MaxWaitKey) ? json.Whole(MaxWaitKey, 0, MostMaxWaitSeconds) : DefaultMaxWaitSeconds;
            settings.Mode = json.Has(ModeKey) ? (OutputMode)json.Choice(ModeKey, ModeNames) : OutputMode.Occupancy;
            settings.MaxCallSeconds = json.Has(MaxCallKey) ? json.Whole(MaxCallKey, 0, MostMaxCallSeconds) : 0;
            return settings;
        }

        internal void Write(FlatJsonWriter json)
        {
            if (HasEstimator)
            {
                json.Text(EstimatorKey, Tuning.NameOf(Estimator));
            }

            if (MaxWaitSeconds != DefaultMaxWaitSeconds)
            {
                json.Whole(MaxWaitKey, MaxWaitSeconds);
            }

            if (Mode != OutputMode.Occupancy)
            {
                json.Text(ModeKey, NameOf(Mode));
            }

            if (MaxCallSeconds != 0)
            {
                json.Whole(MaxCallKey, MaxCallSeconds);
            }
        }

        private static string? OffOrWithin(string name, int seconds, int min, int max) =>
            seconds == 0 || (seconds >= min && seconds <= max)
                ? null
                : name + " must be 0 (no limit) or from " + min + " to " + max + ", not " + seconds;
    }
}
