using RampNode.Tests.Support;

namespace RampNode.Scorecard.Tables;

/// <summary>The tables that need no data from outside the repository.</summary>
internal static class AllTables
{
    public static string Page { get; } = Repository.File("docs/results.md");

    public static IReadOnlyDictionary<string, Func<Table>> ByName { get; } = new Dictionary<string, Func<Table>>
    {
        ["days"] = LogTables.Days,
        ["waits"] = LogTables.Waits,
        ["ramps"] = LogTables.Ramps,
        ["traces"] = LogTables.Traces,
        ["demo"] = PulseTables.Demo,
        ["hard"] = PulseTables.Hard,
        ["late"] = PulseTables.Late,
        ["faults"] = FaultTable.Of,
        ["closed-loop"] = ClosedLoopTable.Of,
    };
}
