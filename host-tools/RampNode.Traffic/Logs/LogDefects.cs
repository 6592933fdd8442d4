using RampNode.Core.Estimation;
using RampNode.Files;
using RampNode.Traffic.Logs.Checks;
using static System.FormattableString;

namespace RampNode.Traffic.Logs;

/// <summary>What one reading of a log met and dealt with.</summary>
public sealed class LogDefects
{
    /// <summary>Four lanes with a vehicle every second in each.</summary>
    private const float MostVehiclesPerMs = 0.004f;

    /// <param name="earlier">What was met before the reading began.</param>
    internal LogDefects(Findings earlier) => Findings = new Findings(earlier);

    public long Gaps { get; private set; }

    /// <summary>The cycles that the gaps are known to have held.</summary>
    public long MissingCycles { get; private set; }

    public long RepeatedRows { get; private set; }

    /// <summary>Starts and ends of daylight saving.</summary>
    public long ClockChanges { get; private set; }

    /// <summary>Each kind of defect, these and others, with its first lines.</summary>
    public IEnumerable<string> Messages => Findings.Messages;

    /// <summary>Each lane that failed by the options' <see cref="LogOptions.Rules"/>, with its times.</summary>
    public IEnumerable<string> FailedLoops => Judge?.Warnings ?? [];

    /// <summary>The counts in a sentence; null when all are zero.</summary>
    public string? Summary => Gaps + RepeatedRows + ClockChanges == 0
        ? null
        : Invariant($"Gaps: {Gaps:N0} (cycles missing: {MissingCycles:N0}). ")
            + Invariant($"Repeated rows: {RepeatedRows:N0}. Daylight saving changes: {ClockChanges:N0}.");

    internal Findings Findings { get; }

    internal LoopJudge? Judge { get; init; }

    internal void Gap(FilePlace place, long missingCycles)
    {
        Gaps++;
        MissingCycles += missingCycles;
        Findings.Add(place, "there is a gap before this row. The vehicles that passed in it are unknown.");
    }

    internal void CheckCounts(CycleInput cycle, FilePlace place)
    {
        if (Math.Max(cycle.In, cycle.Out) > MostVehiclesPerMs * cycle.CycleMs)
        {
            Findings.Add(place, "the count is more than a ramp can carry in a cycle. "
                + "For flows in veh/h, give --volumes flows. Turn running totals into the vehicles of each cycle.");
        }
    }

    internal void Repeat(FilePlace place)
    {
        RepeatedRows++;
        Findings.Add(place, "the row is a repeat of an earlier one, and was left out.");
    }

    internal void ClockChange(FilePlace place, string finding)
    {
        ClockChanges++;
        Findings.Add(place, finding);
    }
}
