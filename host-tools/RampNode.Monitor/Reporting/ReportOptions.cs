using RampNode.Files.Tables;

namespace RampNode.Monitor.Reporting;

internal sealed record ReportOptions(Calendar Calendar)
{
    /// <summary>For the rows that state none.</summary>
    public double? Capacity { get; init; }

    /// <summary>For every ramp, in place of its own.</summary>
    public int? WaitLimitSeconds { get; init; }

    /// <summary>The first day after a change.</summary>
    public DateOnly? CompareAt { get; init; }

    /// <summary>Null to find the order from the dates.</summary>
    public DateOrder? Dates { get; init; }

    public IProgress<double>? Progress { get; init; }
}
