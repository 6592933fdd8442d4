using RampNode.Core.Output;

namespace RampNode.Monitor.Reporting;

/// <summary>
/// What a report needs from one row of a record or a replay. It holds no reference, so that it can be sorted on the disk.
/// A figure that the row does not give is NaN, and a setting is zero.
/// </summary>
internal readonly record struct Cycle : IComparable<Cycle>
{
    /// <summary>UTC, counted from <see cref="DateTime.MinValue"/>.</summary>
    public long EndMs { get; init; }

    /// <summary>The node's boot. Null in a replay.</summary>
    public long? Run { get; init; }

    public int Seq { get; init; }

    /// <summary>The ramp's place among those that have been met.</summary>
    public int Ramp { get; init; }

    public int LengthMs { get; init; }

    /// <summary>How far the log's own clock is ahead of the report's time zone, after a change that only it made.</summary>
    public int ClockAheadMs { get; init; }

    public float Queue { get; init; }

    public float WaitSeconds { get; init; }

    /// <summary>The stop bar's count.</summary>
    public float Vehicles { get; init; }

    public float Capacity { get; init; }

    public int WaitLimitSeconds { get; init; }

    public uint Checksum { get; init; }

    public CallReason? Call { get; init; }

    public bool IsTrusted { get; init; }

    public bool HasDetectorFault { get; init; }

    /// <summary>See <see cref="Health.Limits.IsDisputed"/>.</summary>
    public bool IsDisputed { get; init; }

    public long StartMs => EndMs - LengthMs;

    /// <summary>This moment gives the cycle its day and hour, so one that ends at midnight belongs to the day before.</summary>
    public long MiddleMs => EndMs - (LengthMs / 2);

    /// <summary>By ramp and time. A node's own record comes before a replay of the same moment.</summary>
    public int CompareTo(Cycle other) =>
        Ramp != other.Ramp ? Ramp.CompareTo(other.Ramp)
        : EndMs != other.EndMs ? EndMs.CompareTo(other.EndMs)
        : (other.Run, Seq).CompareTo((Run, other.Seq));
}
