using RampNode.Rsu;
using RampNode.Tests.Rsu.Simulation;

namespace RampNode.Tests.Rsu;

/// <summary>A vehicle that has pulled over is no part of the queue, and one that only waits for long is.</summary>
public class ParkedVehicleTests
{
    private const double Beyond = Road.Length + 30;
    private const double TwoLanes = 7.5;
    private const double Lane = 1.85;

    private readonly List<(int OnRamp, long Seconds)> _sent = [];
    private readonly List<string> _warnings = [];

    [Theory]
    [InlineData(4, 100, 200)]
    [InlineData(4, 1000, 200)]
    [InlineData(TwoLanes, 1000, 380)]
    public void OneThatOthersPassIsDroppedUntilItDrivesOn(double width, int stepMs, int droppedBySeconds)
    {
        var parked = new Drive(1, -50).To(100).AcrossTo(-width / 2).Stand(450).As(2).Stand(450).To(Beyond);

        var totals = Play(width, stepMs, [parked, .. Passing(everySeconds: 60, count: 14)]);

        Assert.Equal(1, Fewest(10, 120));
        Assert.All(Enumerable.Range(0, 8), minute => Assert.Equal(0, Fewest(droppedBySeconds + (60 * minute), 60)));
        Assert.Equal(1, Fewest(920, 5));
        Assert.Equal((15, 15, 0), totals);
        Assert.Contains("parked", Assert.Single(_warnings));
    }

    [Theory]
    [InlineData(4, 45)]
    [InlineData(TwoLanes, 130)]
    public void OneThatCreepsBesideACarpoolLaneStays(double width, int secondsEachPlace)
    {
        var slow = new Drive(1, -50, offset: -Lane).To(150);
        for (int place = 1; place <= 8; place++)
        {
            slow.Stand(secondsEachPlace).To(150 + (7 * place), speed: 2);
        }

        Play(width, stepMs: 500, [slow, .. Passing(everySeconds: 30, count: secondsEachPlace / 4)]);

        Assert.Equal(1, Fewest(10, 8 * secondsEachPlace));
        Assert.Empty(_warnings);
    }

    [Fact]
    public void ALaneThatIsHeldBesideAMovingOneStays()
    {
        var held = Enumerable.Range(1, 3).Select(i => new Drive((ulong)i, -50 - (20 * i), -Lane).To(200 - (30 * i)).Stand(900));

        Play(TwoLanes, stepMs: 1000, [.. held, .. Passing(everySeconds: 60, count: 14)]);

        Assert.Equal(3, Fewest(20, 880));
    }

    /// <summary>The last in the queue is heard first, so that those ahead of it come to the bridge's notice after it.</summary>
    [Fact]
    public void ALongJamStaysAsItClearsFromTheFront()
    {
        var jam = Enumerable.Range(1, 5).Select(
            i => new Drive((ulong)i, 40 * i, timeMs: i * 1000).Stand(1200 - (40 * i)).To(Beyond));

        var totals = Play(4, stepMs: 1000, [.. jam]);

        Assert.Equal((5, 1), (Fewest(10, 980), Fewest(1145, 25)));
        Assert.Equal((0, 5, 0), totals);
        Assert.DoesNotContain(_warnings, warning => warning.Contains("parked"));
    }

    private static IEnumerable<Drive> Passing(int everySeconds, int count) => Enumerable.Range(1, count).Select(
        i => new Drive(100 + (ulong)i, -50, Lane, timeMs: i * everySeconds * 1000).To(Beyond, speed: 15));

    private int Fewest(int fromSeconds, int seconds) =>
        _sent.Where(one => one.Seconds >= fromSeconds && one.Seconds < fromSeconds + seconds).Min(one => one.OnRamp);

    private (long In, long Out, int OnRamp) Play(double width, int stepMs, Drive[] drives)
    {
        var bridge = new Bridge(
            new Road(width).Line, TimeSpan.MaxValue, (message, ms) => _sent.Add((message.OnRamp, ms / 1000)), _warnings.Add);
        Drive.Together(drives).Where(message => message.StampMs % stepMs == 0).ToList().ForEach(bridge.Add);
        return (bridge.Counter.In, bridge.Counter.Out, bridge.Counter.OnRamp);
    }
}
