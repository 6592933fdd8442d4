using RampNode.Core.Messages;
using RampNode.Rsu;
using RampNode.Rsu.Reading;
using RampNode.Rsu.Tracking;
using RampNode.Tests.Rsu.Simulation;

namespace RampNode.Tests.Rsu;

/// <summary>Each nuisance by itself, with the exact counts that it must give.</summary>
public class BridgeTests
{
    private const double LoopB = Road.Length;
    private const double Beyond = LoopB + 30;

    private readonly List<(CvMessage Message, long TimeMs)> _sent = [];
    private readonly List<string> _warnings = [];
    private readonly Bridge _bridge;

    public BridgeTests() =>
        _bridge = new Bridge(
            Drive.Road.Line, TimeSpan.FromMinutes(15), (message, timeMs) => _sent.Add((message, timeMs)), _warnings.Add);

    /// <summary>Each state that was sent, as in/out/on the ramp.</summary>
    private string Story => string.Join(' ', _sent.Select(one => $"{one.Message.In}/{one.Message.Out}/{one.Message.OnRamp}")
        .Aggregate(new List<string>(), (states, state) => states.LastOrDefault() == state ? states : [.. states, state]));

    [Fact]
    public void ReportsEachCrossingWithinAThirdOfASecond()
    {
        Play(Drive.Through(1));

        Assert.Equal("0/0/0 1/0/1 1/1/0", Story);
        Assert.InRange(_sent.First(one => one.Message.In == 1).TimeMs, 5000, 5300);
        Assert.InRange(_sent.First(one => one.Message.Out == 1).TimeMs, 27_000, 27_300);
        Assert.Equal(Enumerable.Range(1, _sent.Count), _sent.Select(one => (int)one.Message.Seq));
        Assert.Single(_sent.DistinctBy(one => one.Message.Run));
    }

    [Fact]
    public void AVehicleThatStandsOnALoopCrossesItOnceWhenItDrivesOff()
    {
        Play(new Drive(1, -50).To(0).Stand(120).To(LoopB).Stand(120).To(Beyond));

        Assert.Equal("0/0/0 1/0/1 1/1/0", Story);
        Assert.InRange(_sent.First(one => one.Message.In == 1).TimeMs, 125_000, 126_000);
        Assert.InRange(_sent.First(one => one.Message.Out == 1).TimeMs, 267_000, 268_000);
    }

    [Theory]
    [InlineData(-3)]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(100)]
    [InlineData(LoopB - 2)]
    [InlineData(LoopB + 3)]
    public void ANewIdChangesNothing(double place)
    {
        Play(new Drive(1, -50).To(place).As(2).To(Beyond),
            new Drive(3, -50, timeMs: 40_000).To(place).Stand(9).As(4).Stand(9).To(Beyond));

        Assert.Equal("0/0/0 1/0/1 1/1/0 2/1/1 2/2/0", Story);
    }

    [Fact]
    public void NeighboursInAQueueMayChangeIdTogether()
    {
        Play([.. Enumerable.Range(1, 4)
            .Select(i => new Drive((ulong)i, -50 - (7 * i)).To(100 - (7 * i)).Stand(9).As((ulong)i + 10).Stand(9).To(Beyond))]);

        Assert.Equal("0/0/0 1/0/1 2/0/2 3/0/3 4/0/4 4/1/3 4/2/2 4/3/1 4/4/0", Story);
    }

    [Fact]
    public void AVehicleThatVanishesLeavesTheRampButNotByLoopB()
    {
        Play(new Drive(1, -50).To(100), new Drive(2, 0, offset: 40).Stand(60));

        Assert.Equal("0/0/0 1/0/1 1/0/0", Story);
    }

    [Fact]
    public void AVehicleThatIsHeardAgainDoesNotEnterTwice()
    {
        Play(new Drive(1, -50).To(4).Stand(5).Silent(40).To(Beyond));

        Assert.Equal("0/0/0 1/0/1 1/0/0 1/0/1 1/1/0", Story);
    }

    [Fact]
    public void AVehicleThatLapsWithinReachIsCountedOnEachLap()
    {
        Play(Drive.Through(1).AcrossTo(-60).To(-50).AcrossTo(0).To(Beyond));

        Assert.Equal("0/0/0 1/0/1 1/1/0 2/1/1 2/2/0", Story);
    }

    [Theory]
    [InlineData(700, 25, 1000)]
    [InlineData(-300, 25, 1000)]
    [InlineData(300, 28, 500)]
    [InlineData(-250, 25, 100)]
    [InlineData(100, 15, 100)]
    public void FastVehiclesOnACurvedApproachAreCountedAtOnce(double radius, double speed, int stepMs)
    {
        const int Vehicles = 8;
        Play(Drive.Together([.. Enumerable.Range(0, Vehicles)
                .Select(i => new Drive((ulong)i, -150, timeMs: i * 30_100).Round(radius, speed).To(Beyond + 30, speed))])
            .Where(message => message.StampMs % stepMs == 0));

        Assert.Equal((Vehicles, Vehicles, 0), (_bridge.Counter.In, _bridge.Counter.Out, _bridge.Counter.OnRamp));
        Assert.InRange(_sent.First(one => one.Message.In == 1).TimeMs - (150_000 / speed), 0, stepMs + 300);
        Assert.Empty(_warnings);
    }

    [Fact]
    public void OneVehicleWithAPoorReceiverDoesNotBarTheFastOnesAfterIt()
    {
        Play(new Drive(1, -70, offset: 4.5).To(Beyond, speed: 25), new Drive(2, -70, timeMs: 20_000).To(Beyond, speed: 25));

        Assert.Equal("0/0/0 1/0/1 1/1/0", Story);
    }

    [Fact]
    public void TheFirstMessageAlreadyHoldsAStandingQueue()
    {
        Play(new Drive(1, 200).Stand(10).To(Beyond), new Drive(2, 193).Stand(12).To(Beyond));

        Assert.Equal("0/0/2 0/1/1 0/2/0", Story);
    }

    [Fact]
    public void OtherTrafficIsNotCounted()
    {
        Play(
            new Drive(1, -70, offset: 3.8).To(Beyond, speed: 28),
            new Drive(2, -70, offset: -3.8).To(100).Stand(60).To(Beyond),
            new Drive(3, Beyond).To(2).Stand(30).To(-50),
            new Drive(4, 100, offset: -60).AcrossTo(0).Stand(20).AcrossTo(60),
            new Drive(5, 2, offset: -60).AcrossTo(60));

        Assert.Equal("0/0/0", Story);
    }

    [Fact]
    public void AVehicleThatTurnsInAtLoopAIsCounted()
    {
        Play(new Drive(1, -2, offset: 50).AcrossTo(0).To(Beyond));

        Assert.Equal("0/0/0 1/0/1 1/1/0", Story);
    }

    [Theory]
    [InlineData("no speed or heading")]
    [InlineData("no secMark")]
    [InlineData("no stamp")]
    [InlineData("one a second")]
    [InlineData("each twice")]
    [InlineData("shuffled")]
    public void PoorMessagesGiveTheSameCounts(string fault)
    {
        var clean = Drive.Together(new Drive(1, -70).To(100).Stand(10).To(Beyond), Drive.Through(2, timeMs: 80_000));
        var random = new Random(1);

        Play(fault switch
        {
            "no speed or heading" => clean.Select(message => message with { Speed = double.NaN, Heading = double.NaN }),
            "no secMark" => clean.Select(message => message with { SecMark = null }),
            "no stamp" => clean.Select(message => message with { StampMs = null }),
            "one a second" => clean.Where(message => message.StampMs % 1000 == 0),
            "each twice" => clean.SelectMany(message => new[] { message, message }),
            _ => clean.OrderBy(message => message.StampMs + random.Next(1500)),
        });

        Assert.Equal("0/0/0 1/0/1 1/1/0 2/1/1 2/2/0", Story);
    }

    [Fact]
    public void AReplayedBurstIsNotCountedAgain()
    {
        var messages = Drive.Through(1).Messages;

        Play([.. messages[..120], .. messages[20..], .. messages[^100..]]);

        Assert.Equal("0/0/0 1/0/1 1/1/0", Story);
    }

    [Fact]
    public void AnEmptyRoadGetsHeartbeatsUntilTheFeedMustBeDead()
    {
        Tick(seconds: 3600);

        Assert.All(_sent.Zip(_sent.Skip(1)), pair => Assert.InRange(pair.Second.TimeMs - pair.First.TimeMs, 1, 5000));
        Assert.InRange(_sent[^1].TimeMs, 895_000, 900_000);
        Assert.Contains("900 s", Assert.Single(_warnings));

        Play(Drive.Through(1));
        Assert.Equal("0/0/0 1/0/1 1/1/0", Story);
    }

    [Fact]
    public void AQueueThatFallsSilentTogetherIsAnOutageAndNotAnEmptyRamp()
    {
        var messages = Drive.Together(
            [.. new ulong[] { 1, 2, 3 }.Select(id => new Drive(id, 50 * id).Stand(10).Silent(30).Stand(10))]).ToList();

        Play(messages[..300]);
        Tick(seconds: 30);
        int beforeReturn = _sent.Count;
        Play(messages[300..]);

        Assert.Equal("0/0/3", Story);
        Assert.InRange(_sent[beforeReturn].TimeMs - _sent[beforeReturn - 1].TimeMs, 30_000, 37_000);
    }

    [Fact]
    public void AGapOfAYearCostsNoMoreThanTheLongestSilence()
    {
        Play(Drive.Through(1), Drive.Through(2, timeMs: 365L * 86_400_000));

        Assert.Equal("0/0/0 1/0/1 1/1/0 2/1/1 2/2/0", Story);
        Assert.InRange(_sent.Count, 200, 300);
    }

    [Fact]
    public void AFloodOfIdsFillsTheTableNoFurtherAndThenDrains()
    {
        var one = Drive.Through(1).Messages[100];

        Play(Enumerable.Range(0, 3 * RampCounter.MaxTracks).Select(i => one with { Id = 100 + (ulong)i }));
        Assert.Equal(RampCounter.MaxTracks, _bridge.Counter.Tracks);
        Play(Drive.Through(1, timeMs: 30_000));

        Assert.Equal((1, "0/0/0 1/0/1 1/1/0"), (_bridge.Counter.Tracks, Story));
    }

    private void Play(params Drive[] drives) => Play(Drive.Together(drives));

    private void Play(IEnumerable<Bsm> messages)
    {
        foreach (var message in messages)
        {
            _bridge.Add(message);
        }
    }

    private void Tick(int seconds)
    {
        for (int elapsedMs = 0; elapsedMs < seconds * 1000; elapsedMs += Bridge.TickMs)
        {
            _bridge.Tick(Bridge.TickMs);
        }
    }
}
