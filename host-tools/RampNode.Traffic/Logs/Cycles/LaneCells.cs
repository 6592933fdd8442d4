using RampNode.Core.Estimation;
using RampNode.Files;
using RampNode.Files.Tables;

namespace RampNode.Traffic.Logs.Cycles;

/// <summary>Reads the columns that the user named as one station's lanes, and the occupancy columns that go with them.</summary>
internal sealed class LaneCells
{
    private const double Max = CycleTable.MaxCount;

    private readonly (TableCell Cell, float CountPerVolume)[] _volumes;
    private readonly OccupancyCells _occupancies;
    private readonly double _fullOccupancy;
    private readonly bool _isOptional;

    public LaneCells(TableReader table, Station station, CycleReading reading)
    {
        var survey = reading.Survey!;
        TableCell[] named = [.. reading.Columns.NamedAt(station).Select(table.Get)];

        // An export has as many lane columns as its widest ramp needs.
        TableCell[] lanes = [.. named.Where(cell => survey[cell.Heading].Sum > 0).DefaultIfEmpty(named[0])];
        _isOptional = station == Station.Mid;
        _volumes = [.. lanes.Select(cell => (cell, reading.CountPerVolume(cell.Heading)))];
        TableCell?[] occupancies =
            [.. lanes.Select(lane => table.Others(heading => Headings.IsOccupancyOf(heading, lane.Heading)).FirstOrDefault())];
        _fullOccupancy =
            occupancies.Any(cell => cell is not null && survey[cell.Heading] is { Sum: > 0, IsInPercent: true }) ? 100 : 1;
        _occupancies = new OccupancyCells(table, occupancies, _fullOccupancy);
    }

    public bool HasOccupancy => _occupancies.Found.Length > 0;

    /// <summary>Says which columns were taken for the occupancy, and in which unit.</summary>
    public string Note(Station station) => $"The occupancy for {station.Flag()} is from "
        + $"{string.Join(", ", _occupancies.Found.Select(cell => UserText.Printable(cell.Heading)))}, "
        + $"{Tally.Unit(_fullOccupancy > 1 || _occupancies.Found[0].IsInPercent)}.";

    public StationReading Read()
    {
        float[] counts = new float[_volumes.Length];
        float? total = 0;
        for (int lane = 0; lane < counts.Length; lane++)
        {
            // Loggers write -1 for what they lack.
            var (cell, countPerVolume) = _volumes[lane];
            double? volume = _isOptional ? cell.NumberOrReport(-Max, Max) : cell.Number(-Max, Max);
            float? count = volume > -1 ? (float)volume * countPerVolume : null;
            (counts[lane], total) = (count ?? 0, total + count);
        }

        var (occupancy, byLane) = _occupancies.Read();
        return new StationReading(total, occupancy, counts.Length > 1 && total is not null ? counts : null, byLane);
    }
}
