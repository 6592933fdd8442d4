using RampNode.Scorecard.HardCases;
using RampNode.Scorecard.Trials;

namespace RampNode.Tests.Accuracy;

/// <summary>Bought probe data: one vehicle in twenty, reported 45 s late, played into the core's node.</summary>
public sealed class LateFeedTests
{
    [Theory]
    [InlineData("a single lane")]
    [InlineData(HardCase.Overtaking)]
    public void LateCvsAreNearlyAsGoodAsPromptOnesAndBetterThanNone(string ramp)
    {
        var hard = HardCase.All.GetValueOrDefault(ramp, new HardCase());

        double[] prompt = HardRuns.WithLateCvs(hard, alpha: 0.05, lateSeconds: 0);
        double[] late = HardRuns.WithLateCvs(hard, alpha: 0.05, lateSeconds: 45);
        double[] none = HardRuns.WithLateCvs(hard, alpha: 0, lateSeconds: 0);

        Assert.InRange(Outcome.GeometricMean(late) / Outcome.GeometricMean(prompt), 0, 1.25);
        Assert.All(late.Zip(none), pair => Assert.InRange(pair.First, 0, pair.Second));
    }
}
