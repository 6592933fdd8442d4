using RampNode.Files;
using RampNode.Files.Tables;

namespace RampNode.Traffic.Logs.Cycles;

/// <summary>Reads the occupancy columns of one station's lanes.</summary>
/// <param name="cells">Each lane's column, or null for a lane that has none.</param>
/// <param name="full">What a loop that is covered throughout shows, in a cell with no unit.</param>
internal sealed class OccupancyCells(TableReader table, TableCell?[] cells, LogOptions options, double full)
{
    public TableCell[] Found { get; } = [.. cells.OfType<TableCell>()];

    /// <summary>Whether the current row's cells, or their headings, all say per cent.</summary>
    public bool StateTheirUnit => Array.TrueForAll(Found, cell => cell.StatesItsUnit(options));

    /// <summary>
    /// Each lane's, and the mean over those that have one. The mean is unknown if one is impossible, since that lane may be
    /// the covered one.
    /// </summary>
    public (float? Mean, float[]? Lanes) Read()
    {
        if (Found.Length == 0)
        {
            return default;
        }

        float[] lanes = new float[cells.Length];
        (double sum, int known) = (0, 0);
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            var cell = cells[lane];
            double? occupancy = cell?.Occupancy(options, full);
            if (occupancy is < 0 or > 1)
            {
                table.Report($"{UserText.Quote(cell!.Heading)} is not from 0 to 100%, so the cycle has no occupancy there. "
                    + "--occupancy gives another unit.");
                return default;
            }

            lanes[lane] = (float)(occupancy ?? double.NaN);
            (sum, known) = occupancy is null ? (sum, known) : (sum + occupancy.Value, known + 1);
        }

        return (known > 0 ? (float)(sum / known) : null, lanes);
    }
}
