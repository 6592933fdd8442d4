using System.Globalization;
using RampNode.Core.Estimation;
using RampNode.Design;
using RampNode.Files.Tables;
using RampNode.Traffic.Logs.Checks;

namespace RampNode.Traffic.Logs;

/// <summary>What a log cannot say about itself.</summary>
public sealed record LogOptions
{
    public const int MaxChannelsPerEnd = 16;

    /// <summary>Null to find the order of day and month from the dates.</summary>
    public DateOrder? Dates { get; init; }

    public Func<Stream> OpenStandardInput { get; init; } = Console.OpenStandardInput;

    /// <summary>The detector channels at the ramp's entrance.</summary>
    public IReadOnlyList<int> Entry { get; init; } = [];

    public IReadOnlyList<int> StopBar { get; init; } = [];

    /// <summary>The channels of the mid-ramp loops.</summary>
    public IReadOnlyList<int> Mid { get; init; } = [];

    /// <summary>The columns, detectors, stations or files at the entrance. They take the place of <see cref="Entry"/>.</summary>
    public IReadOnlyList<string> EntryNames { get; init; } = [];

    public IReadOnlyList<string> MidNames { get; init; } = [];

    public IReadOnlyList<string> StopBarNames { get; init; } = [];

    /// <summary>The controller or ramp to read, in a log of several.</summary>
    public string? Device { get; init; }

    /// <summary>The sheet to read, in a workbook of several.</summary>
    public string? Sheet { get; init; }

    /// <summary>Whether a row's time starts its interval or ends it. Null to go by the heading or the format.</summary>
    public bool? TimesAreStarts { get; init; }

    /// <summary>Whether volumes are flows in veh/h or counts. Null to go by the heading or the format.</summary>
    public bool? VolumesAreFlows { get; init; }

    /// <summary>The unit of an occupancy whose cell has no per cent sign. Null to go by the heading or the values.</summary>
    public OccupancyUnit? Occupancy { get; init; }

    /// <summary>The codes that mean a fault, in a column such as <c>status</c>.</summary>
    public IReadOnlyList<string> BadStatuses { get; init; } = [];

    /// <summary>Fails a station as a node would, when a lane locks on, chatters or is silent. Null judges none.</summary>
    public LoopRules? Rules { get; init; }

    /// <summary>The cycle into which single vehicles are cut.</summary>
    public double CycleSeconds { get; init; } = P1Conditions.DefaultCycleSeconds;

    /// <summary>A call shorter than this is noise. Zero counts every call.</summary>
    public int MinPulseMs { get; init; }

    /// <summary>Calls with a shorter gap between them are one vehicle. Zero merges nothing.</summary>
    public int MergeGapMs { get; init; }

    internal long CycleMs => (long)Math.Round(CycleSeconds * TimeSpan.MillisecondsPerSecond);

    internal bool NamesBothEnds => NamesAt(Station.Entry).Count > 0 && NamesAt(Station.StopBar).Count > 0;

    /// <summary>Each name once, from the entrance to the stop bar.</summary>
    internal string[] AllNames =>
        [.. NamesAt(Station.Entry).Concat(NamesAt(Station.Mid)).Concat(NamesAt(Station.StopBar))
            .Distinct(DetectorName.Comparer)];

    internal IReadOnlyList<string> NamesAt(Station station) => station switch
    {
        Station.Entry => Either(EntryNames, Entry),
        Station.Mid => Either(MidNames, Mid),
        _ => Either(StopBarNames, StopBar),
    };

    internal bool IsNamedTwice(string name) => Stations.All.Count(at => NamesAt(at).Contains(name, DetectorName.Comparer)) > 1;

    private static IReadOnlyList<string> Either(IReadOnlyList<string> names, IReadOnlyList<int> channels) =>
        names.Count > 0 || channels.Count == 0
            ? names
            : [.. channels.Select(channel => channel.ToString(CultureInfo.InvariantCulture))];
}
