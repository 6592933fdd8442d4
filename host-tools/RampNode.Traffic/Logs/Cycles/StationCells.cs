using System.Runtime.CompilerServices;
using RampNode.Core.Estimation;
using RampNode.Files;
using RampNode.Files.Tables;

namespace RampNode.Traffic.Logs.Cycles;

/// <summary>
/// Reads one station's own columns of a cycle log: its count, its occupancy, and the same by lane beside them.
/// </summary>
internal sealed class StationCells
{
    private readonly TableReader _table;
    private readonly Station _station;
    private readonly TableCell? _total;
    private readonly TableCell? _occupancy;
    private readonly TableCell[] _lanes;
    private readonly OccupancyCells _laneOccupancies;
    private readonly LogOptions _options;
    private readonly double _fullOccupancy;
    private readonly double _maxCount;
    private readonly float _countPerVolume;
    private readonly string _lanesLeftOut;
    private readonly string _occupancyLeftOut;

    public StationCells(TableReader table, Station station, double maxCount, CycleReading reading)
    {
        (_table, _station, _maxCount, _countPerVolume) = (table, station, maxCount, reading.CountPerVolume(heading: ""));
        (_options, _fullOccupancy) = (reading.Options, reading.Options.Occupancy?.Full(reading.CycleSeconds) ?? 1);
        var column = CycleColumns.TotalAt(station);
        (_total, _occupancy) = (table.Find(column), table.Find(CycleColumns.OccupancyAt(station)));
        _lanes = _total is null ? [] : table.Others(heading => Headings.AreLanesOfOneStation(heading, _total.Heading));
        string[] names = [.. _lanes.Select(lane => lane.Heading)];
        var byLane = names.Select(name => table.Others(other => Headings.IsOccupancyAt(other, name)).FirstOrDefault());
        _laneOccupancies = new OccupancyCells(table, [.. byLane], _options, _fullOccupancy);
        _occupancyLeftOut = $"'{CycleColumns.OccupancyAt(station).Name}' is not from 0 to 1, and was left out. "
            + "If it is in per cent, add (%) to its heading, or give --occupancy percent.";
        _lanesLeftOut = $"'{column.Name}' is not the sum of the lane columns beside it, which were left out: "
            + $"{string.Join(", ", names.Select(name => UserText.Quote(name)))}. If they are further lanes, "
            + $"add them with {DetectorListing.Flag(station, [_total?.Heading ?? "", .. names])}.";
    }

    public bool HasColumns => (_total ?? _occupancy) is not null;

    public bool HasOccupancy => _occupancy is not null || _laneOccupancies.Found.Length > 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(ref StationReading reading)
    {
        // A log from before mid-ramp loops were read may have a column of its own by that name.
        float? count = (float?)(_station == Station.Mid
            ? _total?.NumberOrReport(CycleTable.MinCount, _maxCount)
            : _total?.Number(CycleTable.MinCount, _maxCount));
        reading = new StationReading(count * _countPerVolume, _occupancy is null ? null : ReadOccupancy());
        if (_lanes.Length > 0)
        {
            AddLanes(ref reading, count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float? ReadOccupancy()
    {
        double? occupancy =
            _options.Occupancy is null ? _occupancy?.Fraction() : _occupancy?.Occupancy(_options, _fullOccupancy);
        if (occupancy is not (< 0 or > 1))
        {
            return (float?)occupancy;
        }

        _table.Report(_occupancyLeftOut);
        return null;
    }

    /// <summary>Columns such as in_1 and in_2 are the lanes of in if they add up to it.</summary>
    private void AddLanes(ref StationReading reading, float? total)
    {
        Span<float> counts = stackalloc float[_lanes.Length];
        var (mean, occupancies) = _laneOccupancies.Read();
        (int known, float sum) = (0, 0);
        for (int lane = 0; lane < _lanes.Length; lane++)
        {
            if (_lanes[lane].AnyNumber() is { } count)
            {
                sum += (float)count;
                occupancies?[known] = occupancies[lane];
                counts[known++] = (float)count * _countPerVolume;
            }
        }

        if (known == 0 || total is null)
        {
            return;
        }

        if (sum != 0 && Math.Abs(sum - total.Value) > 0.01f)
        {
            _table.Report(_lanesLeftOut);
            return;
        }

        reading = reading with { Occupancy = reading.Occupancy ?? mean };
        if (known > 1 && (sum == 0) == (total == 0))
        {
            reading = reading with { Lanes = counts[..known].ToArray(), Occupancies = occupancies?[..known] };
        }
    }
}
