using RampNode.Core.Estimation;
using RampNode.Scorecard.HardCases;
using RampNode.Traffic.Calibration;

namespace RampNode.Tests.Accuracy;

/// <summary>What a calibration says of the loops of simulated ramps.</summary>
public sealed class LoopDiagnosisTests
{
    [Theory]
    [InlineData(HardCase.LateLoops, "about 1 cycle after")]
    [InlineData(HardCase.EarlyLoops, "about 4 cycles before")]
    public void AClockThatIsOffIsNamedWithItsLag(string name, string lag)
    {
        var calibration = RampCalibration.Of(Log(name, seed: 1));

        Assert.Contains(lag, Assert.Single(calibration.Warnings));
        Assert.True(calibration.IsDoubtful);
    }

    [Theory]
    [InlineData(HardCase.Fast)]
    [InlineData(HardCase.Overtaking)]
    public void SoundLoopsGetNoWarningAndSwappedOnesTheirOwn(string name) => Assert.All(Enumerable.Range(1, 5), seed =>
    {
        var log = Log(name, seed);
        Assert.Empty(RampCalibration.Of(log).Warnings);

        log.ForEach(cycle => (cycle.In, cycle.Out) = (cycle.Out, cycle.In));

        Assert.Contains("swapped", Assert.Single(RampCalibration.Of(log).Warnings));
    });

    [Fact]
    public void AGrossImbalanceGivesAlphaByTheOtherLoopToo()
    {
        var calibration = RampCalibration.Of(
            Enumerable.Repeat(new CycleInput { In = 16, Out = 10, HasCv = true, CvIn = 4, CvOut = 4 }, 300));

        Assert.Equal(0.25, calibration.Alpha);
        Assert.EndsWith("alpha is 0.400.", Assert.Single(calibration.Warnings));
    }

    private static List<CycleInput> Log(string name, int seed)
    {
        var hard = HardCase.All[name];
        return [.. hard.Log(hard.Sense(alpha: 0.25, seed)).Select(row => row.Input)];
    }
}
