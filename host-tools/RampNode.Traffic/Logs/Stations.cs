using System.Runtime.CompilerServices;
using RampNode.Core.Estimation;

namespace RampNode.Traffic.Logs;

/// <summary>What one station's loops measured in a cycle. Null stands for unknown.</summary>
/// <remarks>It holds NaN for null, because copying nullable floats took a tenth of a plain log's time.</remarks>
internal readonly struct StationReading(float? count, float? occupancy, float[]? lanes = null, float[]? occupancies = null)
{
    private readonly float _count = count ?? float.NaN;
    private readonly float _occupancy = occupancy ?? float.NaN;

    public static StationReading Unknown => new(null, null);

    public float? Count { get => float.IsNaN(_count) ? null : _count; init => _count = value ?? float.NaN; }

    public float? Occupancy { get => float.IsNaN(_occupancy) ? null : _occupancy; init => _occupancy = value ?? float.NaN; }

    /// <summary>The count by lane, if there are several.</summary>
    public float[]? Lanes { get; init; } = lanes;

    /// <summary>The occupancy of each of those lanes, with NaN for one that is unknown.</summary>
    public float[]? Occupancies { get; init; } = occupancies;

    /// <summary>In a log of single vehicles: a bit for each lane with one call through the whole cycle. Otherwise −1.</summary>
    public long CalledLanes { get; init; } = -1;

    /// <summary>Empty unless every lane's is known.</summary>
    public float[] KnownOccupancies => Lanes is null || Occupancies is null || Occupancies.Contains(float.NaN) ? [] : Occupancies;
}

/// <summary>The three rows of loops along a ramp.</summary>
internal static class Stations
{
    public static IReadOnlyList<Station> All { get; } = [Station.Entry, Station.Mid, Station.StopBar];

    public static string Flag(this Station station) =>
        station switch { Station.Entry => "--entry", Station.Mid => "--mid", _ => "--stop-bar" };

    public static string Place(this Station station) =>
        station switch { Station.Entry => "at the entrance", Station.Mid => "at mid-ramp", _ => "at the stop bar" };

    /// <summary>An end with no count has failed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static CycleInput ToInput(in StationReading entry, in StationReading mid, in StationReading stopBar, int cycleMs)
    {
        var input = new CycleInput
        {
            CycleMs = cycleMs,
            In = entry.Count ?? 0,
            Out = stopBar.Count ?? 0,
            LoopFailed = entry.Count is null || stopBar.Count is null,
            FailedStation = FailedEnd(entry.Count is null, stopBar.Count is null),
            HasMid = mid.Count is not null,
            Mid = mid.Count ?? 0,
            HasEntryOccupancy = entry.Occupancy is not null,
            EntryOccupancy = entry.Occupancy ?? 0,
            HasMidOccupancy = mid.Occupancy is not null,
            MidOccupancy = mid.Occupancy ?? 0,
            HasStopBarOccupancy = stopBar.Occupancy is not null,
            StopBarOccupancy = stopBar.Occupancy ?? 0,
        };
        if ((entry.Lanes ?? mid.Lanes ?? stopBar.Lanes) is not null)
        {
            (input.EntryLanes, input.MidLanes, input.StopBarLanes) = (entry.Lanes ?? [], mid.Lanes ?? [], stopBar.Lanes ?? []);
            (input.EntryLaneOccupancies, input.MidLaneOccupancies) = (entry.KnownOccupancies, mid.KnownOccupancies);
        }

        return input;
    }

    /// <summary>The end that has failed, if only one has.</summary>
    public static Station FailedEnd(bool entry, bool stopBar) =>
        entry == stopBar ? Station.None : entry ? Station.Entry : Station.StopBar;
}
