namespace RampNode.Traffic.Logs.Counts;

/// <summary>One detector's interval, small enough to sort by the million. NaN stands for a value that is not given.</summary>
/// <param name="Lane">The detector's position among those that were asked for.</param>
/// <param name="IsBare">The occupancy is as the log wrote it, in a unit that is settled later.</param>
/// <param name="File">The file's position among those of the log.</param>
internal readonly record struct DetectorCount(
    WallTime Time, byte Lane, bool IsBare, float Volume, float Occupancy, int File, long Line)
    : IComparable<DetectorCount>
{
    public int CompareTo(DetectorCount other) => (Time.Order, File, Line).CompareTo((other.Time.Order, other.File, other.Line));
}
