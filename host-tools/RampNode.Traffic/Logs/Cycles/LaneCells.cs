using RampNode.Core.Estimation;
using RampNode.Files;
using RampNode.Files.Tables;

namespace RampNode.Traffic.Logs.Cycles;

/// <summary>Reads the columns that the user named as one station's lanes, and the occupancy columns that go with them.</summary>
internal sealed class LaneCells
{
    private const double Max = CycleTable.MaxCount;

    private readonly TableReader _table;
    private readonly (TableCell Cell, float CountPerVolume, StatusCells? Status)[] _volumes;
    private readonly OccupancyCells _occupancies;
    private readonly OccupancyUnit _unit;
    private readonly bool _isOptional;

    public LaneCells(TableReader table, Station station, CycleReading reading)
    {
        var survey = reading.Survey!;
        TableCell[] named = [.. reading.Columns.NamedAt(station).Select(table.Get)];

        // An export has as many lane columns as its widest ramp needs.
        TableCell[] lanes = [.. named.Where(cell => survey[cell.Heading].Sum > 0).DefaultIfEmpty(named[0])];
        (_table, _isOptional) = (table, station == Station.Mid);
        _volumes = [.. lanes.Select(
            cell => (cell, reading.CountPerVolume(cell.Heading), StatusCells.Find(table, reading.Options, cell.Heading)))];
        TableCell?[] occupancies =
            [.. lanes.Select(lane => table.Others(heading => Headings.IsOccupancyOf(heading, lane.Heading)).FirstOrDefault())];
        var found = occupancies.OfType<TableCell>();
        _unit = reading.Options.Occupancy ?? (
            found.Any(cell => !cell.IsInPercent) && survey.HasScans ? OccupancyUnit.Scans
            : found.Any(cell => survey[cell.Heading].IsInPercent) ? OccupancyUnit.Percent
            : OccupancyUnit.Fraction);
        _occupancies = new OccupancyCells(table, occupancies, reading.Options, _unit.Full(reading.CycleSeconds));
    }

    public bool HasScans => HasOccupancy && _unit == OccupancyUnit.Scans;

    public bool HasOccupancy => _occupancies.Found.Length > 0;

    public bool HasStatus => Array.Exists(_volumes, lane => lane.Status is not null);

    /// <summary>Says which columns were taken for the occupancy, and in which unit.</summary>
    public string Note(Station station) => $"The occupancy for {station.Flag()} is from "
        + $"{string.Join(", ", _occupancies.Found.Select(cell => UserText.Printable(cell.Heading)))}, "
        + $"{(_occupancies.StateTheirUnit ? OccupancyUnit.Percent : _unit).InWords()}.";

    public StationReading Read()
    {
        float[] counts = new float[_volumes.Length];
        float? total = 0;
        for (int lane = 0; lane < counts.Length; lane++)
        {
            var (cell, countPerVolume, status) = _volumes[lane];
            double? volume = status?.MarksFault() ?? false ? null : cell.Volume(_table, Max, _isOptional);
            float? count = volume > -1 ? (float)volume * countPerVolume : null;
            (counts[lane], total) = (count ?? 0, total + count);
        }

        var (occupancy, byLane) = _occupancies.Read();
        return new StationReading(total, occupancy, counts.Length > 1 && total is not null ? counts : null, byLane);
    }
}
