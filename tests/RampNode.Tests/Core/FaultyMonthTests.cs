using RampNode.Core.Messages;
using Xunit.Abstractions;

namespace RampNode.Tests.Core;

/// <summary>The estimate and the pin over a month with nine faults, at a site with no RSU and at one with 5% CVs.</summary>
public sealed class FaultyMonthTests(ITestOutputHelper output)
{
    private static readonly Lazy<FaultyMonth> WithoutRsu = new(() => new FaultyMonth(hasRsu: false));
    private static readonly Lazy<FaultyMonth> WithRsu = new(() => new FaultyMonth(hasRsu: true));

    public static TheoryData<Fault> Faults => [.. Enum.GetValues<Fault>()];

    private static FaultyMonth[] Months => [WithoutRsu.Value, WithRsu.Value];

    [Theory]
    [MemberData(nameof(Faults))]
    public void ADayAfterAFaultTheErrorIsAsIfItHadNeverHappened(Fault fault) => Assert.All(Months, month =>
    {
        var (after, clean) = (Error(month.DayOf(fault, 2)), Error(month.DayOf(Fault.None, 2)));
        output.WriteLine($"{after:0.00} vehicles, against {clean:0.00}");

        Assert.InRange(clean, 0, 0.125 * DayOfTraffic.Capacity);
        Assert.InRange(after, 0, (1.25 * clean) + 0.3);
        Assert.All(month.DayOf(fault, 2), cycle => Assert.True(cycle.IsTrusted));
    });

    /// <summary>Loops that are dead or swapped take time to find, so on their day the pin may be wrong for an hour.</summary>
    [Theory]
    [MemberData(nameof(Faults))]
    public void ATrustedEstimateDoesNotCallOffPeak(Fault fault) => Assert.All(Months, month =>
    {
        int[] calls = [.. Enumerable.Range(0, 3).Select(day => month.DayOf(fault, day)
            .Count(cycle => cycle.IsTrusted && cycle.Pin && DayOfTraffic.IsOffPeak(cycle.Seconds)))];
        output.WriteLine($"cycles with a call, by day: {string.Join(", ", calls)}");

        Assert.InRange(calls[0], 0, fault is Fault.DeadStopBar or Fault.SilentLoops or Fault.SwappedEnds ? 120 : 0);
        Assert.Equal([0, 0], calls[1..]);
    });

    [Theory]
    [InlineData(Fault.None)]
    [InlineData(Fault.DeadStopBar)]
    [InlineData(Fault.ClosedLane)]
    public void AQueueOverTheEntranceAlwaysCalls(Fault fault) => Assert.All(Months, month =>
    {
        var covered = month.DayOf(fault).Where(cycle => cycle.Report.Lanes[0].OccupancyPermille >= 350).ToList();

        Assert.InRange(covered.Count, 20, int.MaxValue);
        Assert.All(covered, cycle => Assert.True(cycle.Pin));
    });

    [Fact]
    public void SilentLoopsAreNotTrustedAfterAnHour() => Assert.All(
        WithoutRsu.Value.DayOf(Fault.SilentLoops).Where(cycle => cycle.Hour is >= 7 and < 20),
        cycle => Assert.False(cycle.IsTrusted));

    [Fact]
    public void SwappedEndsAreNotTrustedAfterThreeHours() => Assert.All(
        Months.SelectMany(month => month.DayOf(Fault.SwappedEnds)).Where(cycle => cycle.Hour is >= 13 and < 20),
        cycle => Assert.False(cycle.IsTrusted));

    [Fact]
    public void QuietNightsAreNoFault() => Assert.All(
        Enum.GetValues<Fault>().SelectMany(fault => WithoutRsu.Value.DayOf(fault, 2)),
        cycle => Assert.Equal(Quality.None, cycle.Report.Faults));

    /// <summary>A faulty input may cost accuracy, but then the band must say so.</summary>
    [Theory]
    [InlineData(Fault.PlatoonsWithoutOccupancy)]
    [InlineData(Fault.ParkedCv)]
    [InlineData(Fault.MidInPulseMode)]
    [InlineData(Fault.NoisyNight)]
    public void DuringAFaultATrustedEstimateIsSeldomFarOutsideItsBand(Fault fault) => Assert.All(Months, month => Assert.InRange(
        month.DayOf(fault).Count(cycle =>
            cycle.IsTrusted && Math.Abs(cycle.Report.Matching - cycle.TrueQueue) > 5 + (3 * cycle.Report.MatchingSd)),
        0,
        30));

    /// <summary>Over the metered hours.</summary>
    private static double Error(MonthCycle[] day) => Math.Sqrt(day
        .Where(cycle => DayOfTraffic.IsMetered(cycle.Seconds))
        .Average(cycle => Math.Pow(cycle.Report.Matching - cycle.TrueQueue, 2)));
}
