using RampNode.Files.Tables;

namespace RampNode.Traffic.Logs;

/// <summary>What a log's occupancies are in.</summary>
public enum OccupancyUnit
{
    Fraction,
    Percent,

    /// <summary>Tenths of a per cent.</summary>
    Permille,

    /// <summary>A controller's scans of the loop, at 60 a second.</summary>
    Scans,
}

internal static class OccupancyUnits
{
    public const string ScansFinding =
        "many occupancies are over 100, so they were read as scans, at 60 a second. "
        + "If they are tenths of a per cent, give --occupancy permille.";

    /// <summary>What a loop shows that is covered for the whole interval.</summary>
    public static double Full(this OccupancyUnit unit, double seconds) => unit switch
    {
        OccupancyUnit.Fraction => 1,
        OccupancyUnit.Percent => 100,
        OccupancyUnit.Permille => 1000,
        _ => 60 * Math.Max(1, seconds),
    };

    public static string InWords(this OccupancyUnit unit) => unit switch
    {
        OccupancyUnit.Fraction => "as a fraction",
        OccupancyUnit.Percent => "in per cent",
        OccupancyUnit.Permille => "in tenths of a per cent",
        _ => "in scans",
    };

    /// <summary>Whether the cell says per cent, or its heading does and the user has not said otherwise.</summary>
    public static bool StatesItsUnit(this TableCell cell, LogOptions options) =>
        (cell.IsInPercent && options.Occupancy is null) || cell.Text.EndsWith('%');

    /// <summary>As a fraction. A cell that does not state its unit is divided by <paramref name="full"/>.</summary>
    public static double? Occupancy(this TableCell cell, LogOptions options, double full) =>
        (full == 1 && !cell.IsInPercent) || cell.StatesItsUnit(options)
            ? cell.Fraction()
            : cell.Fraction() * (cell.IsInPercent ? 100 : 1) / full;
}
