using RampNode.Scorecard.Fitting;
using RampNode.Scorecard.Generator;
using RampNode.Scorecard.Tables;
using RampNode.Scorecard.Trials;
using RampNode.Traffic.Simulation;

namespace RampNode.Tests.Accuracy;

/// <summary>Holds <c>matching</c> to the figures that the manual gives. docs/fitting.md says how to store new ones.</summary>
public sealed class ScorecardTests
{
    public static TheoryData<string> Tables => [.. AllTables.ByName.Keys];

    [Theory]
    [MemberData(nameof(Tables))]
    public void TheManualHasTheFiguresThatAreMeasuredNow(string name)
    {
        var table = AllTables.ByName[name]();

        Assert.True(table.IsIn(File.ReadAllText(AllTables.Page)), $"docs/results.md differs from:\n{table.Markdown}");
    }

    [Theory]
    [InlineData("| a | 2.00 | 95% |\n", true)]
    [InlineData("| a | 2.05 | 94% |\n", true)]
    [InlineData("| a | 2.10 | 95% |\n", false)]
    [InlineData("| b | 2.00 | 95% |\n", false)]
    [InlineData("", false)]
    public void AStoredTableMayDifferByRoundingAlone(string row, bool isSame)
    {
        var table = new Table("t", ["Log", "Error", "Band"], [["a", "2.00", "95%"]]);
        string page = $"Text.\n\n<!-- scorecard: t -->\n| Log | Error | Band |\n|---|---:|---:|\n{row}\nMore text.\n";

        Assert.Equal(isSame, table.IsIn(page));
        Assert.Equal($"Text.\n\n<!-- scorecard: t -->\n{table.Markdown}\nMore text.\n", table.WrittenInto(page));
    }

    [Fact]
    public void TheReferenceTracesAreTheSameToTheLastBit() =>
        Assert.Equal(File.ReadAllText(ReferenceTraces.Path), ReferenceTraces.Text());

    [Fact]
    public void EachConstantLiesInItsRangeAndIsUsed()
    {
        string source = string.Concat(Directory
            .GetFiles(Path.GetDirectoryName(Constant.Path)!, "*.cs", SearchOption.AllDirectories)
            .Where(path => path != Constant.Path)
            .SelectMany(File.ReadLines)
            .Where(line => !line.TrimStart().StartsWith("//", StringComparison.Ordinal)));

        Assert.All(Constant.All, constant =>
        {
            Assert.InRange(constant.Value, (float)constant.Least, (float)constant.Most);
            Assert.Matches($@"\b{constant.Name}\b", source);
        });
        Assert.All(Worth.Parts.SelectMany(part => part.Settings), setting => Constant.Named(setting.Constant));
    }

    [Fact]
    public void ASeedAlwaysGivesTheSameRampAndAnotherSeedAnother()
    {
        static float[] Queues(int seed) => [.. FittingData.Ramp(seed).Steps.Select(step => step.Queue + step.Input.In)];

        Assert.Equal(Queues(1), Queues(1));
        Assert.NotEqual(Queues(1), Queues(2));
    }

    [Fact]
    public void TheGeneratedTruthIsWhatExactLoopsCount()
    {
        var road = new Road { Lanes = 2, EntryLanes = 1, Split = 0.3, BypassShare = 0.15 };
        var site =
            new Site(road, Demand.OfDays(1, 1100 / Demand.Hour), new Controller(), Seed: 1) { Loops = [new(), new(), new()] };
        float counted = 0;

        var steps = new Logger(site, site.Record()).Log("exact", new Period(0, Demand.Day)).Steps;

        Assert.All(steps, step => Assert.Equal(step.Queue, counted += step.Input.In - step.Input.Out));
        Assert.InRange(steps.Max(step => step.Queue), site.Capacity / 2, 1.2 * site.Capacity);
    }

    [Fact]
    public void NoSourceIsDoubtedOnASoundLog() => Assert.All(
        Outcome.Of([.. StoredLogs.Days("a05"), .. StoredLogs.Ramps(0), .. StoredLogs.Ramps(25), .. StoredLogs.Traces()]),
        outcome => Assert.DoesNotContain(outcome.Estimates, estimate => estimate.Doubts != 0));
}
