using RampNode.Scorecard.Generator;
using RampNode.Scorecard.Tables;
using RampNode.Scorecard.Trials;

namespace RampNode.Scorecard.Fitting;

/// <summary>What each part of the method is worth: the error with its constants set so that it does nothing.</summary>
internal static class Worth
{
    /// <summary>A fit's seeds stay far below this one.</summary>
    private const int UnseenSeed = 900_000_000;
    private const int GeneratedRamps = 300;
    private const float Endless = 1e6f;

    public static IReadOnlyList<(string Name, (string Constant, float Value)[] Settings)> Parts { get; } =
    [
        ("Nothing", []),
        ("Free flow, in `MeterReading`", [("ChangedLikelihood", Endless)]),
        ("The pace over the stop bar", [("PaceWeight", 0), ("DarkPace", -Endless)]),
        ("`ApproachReading`", [("ApproachNoise", Endless)]),
        ("A covered station, in `FullReading`", [("FullNoise", Endless)]),
        ("A clear station", [("ClearShare", -100)]),
        ("The shortfall of uneven lanes", [("LaneShortfall", 0), ("UpperShortfall", 0)]),
        ("Slow platoons", [("PassingWeight", 0), ("TurningWeight", 0)]),
        ("Learning the storages", [("StorageSpread", 0), ("MidStorageSpread", 0)]),
        ("`UsualReading`", [("LeastUsualSpread", 1000), ("UpperSpread", 1000)]),
        ("Whether departures follow arrivals", [("FollowingOnset", 1000)]),
        ("The noise that a station's bias implies", [("BiasNoise", 0)]),
        ("Telling doubles by their occupancy", [("DoublesNoise", Endless)]),
        ("The ramp's size as a witness", [("SizeError", Endless)]),
        ("The quiet count", [("QuietNoise", Endless)]),
        ("The allowance for two clocks", [("SkewEvidence", 1000)]),
    ];

    public static Table Of(UtahStudy utah)
    {
        Trial[][] sets =
            [FittingData.Ramps(UnseenSeed, GeneratedRamps), StoredLogs.Days("a00"), StoredLogs.Ramps(0), StoredLogs.Ramps(25)];
        return new Table(
            "worth",
            ["Left out", "Generated", "Days", "Ramps", "Ramps, 25% CVs", "Utah", "Utah, 25% CVs"],
            Parts.Select(part => With(part.Settings, string[] () =>
            [
                part.Name,
                .. sets.Select(trials => Table.Figure(Outcome.RmseOf(Outcome.Of(trials)))),
                .. new[] { 0, 0.25 }.Select(alpha => Table.Figure(UtahTable.Cold(utah, UtahStudy.Ramps, alpha).Rmse)),
            ])));
    }

    private static T With<T>((string Constant, float Value)[] settings, Func<T> measure)
    {
        var before = settings.Select(setting => setting with { Value = Constant.Named(setting.Constant).Value }).ToArray();
        Array.ForEach(settings, setting => Constant.Named(setting.Constant).Value = setting.Value);
        var result = measure();
        Array.ForEach(before, setting => Constant.Named(setting.Constant).Value = setting.Value);
        return result;
    }
}
