using System.Globalization;
using RampNode.Bench;
using RampNode.Bench.Rigs;
using RampNode.Bench.Suite;
using RampNode.Files;
using RampNode.Provisioning.Sites;
using Xunit.Abstractions;
using static RampNode.Tests.Bench.VirtualBench;

namespace RampNode.Tests.Bench;

/// <summary>
/// The bench on sites that <c>init</c> writes. Each seed draws a site, and the seeds take the choices of <c>--tests</c> and the
/// miswirings in turn. For a wider sweep, set RAMPNODE_BENCH_SITES to the number of seeds.
/// </summary>
public sealed class SitePropertyTests(ITestOutputHelper output) : IDisposable
{
    private static readonly string[] Choices = ["", .. StandardSuite.Names];
    private static readonly string[] Miswirings = ["swapped", "inverted", "open", "shorted", "output open"];

    private readonly TemporaryFolder _folder = new();

    public static TheoryData<int> Seeds { get; } = [.. Enumerable.Range(
        0, int.Parse(Environment.GetEnvironmentVariable("RAMPNODE_BENCH_SITES") ?? "10", CultureInfo.InvariantCulture))];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task ASoundNodePasses(int seed)
    {
        var site = await InitAsync(seed);

        var result = await Bench(site).RunSuiteAsync(Choices[seed % Choices.Length]);

        output.WriteLine(string.Join('\n', result.Remarks));
        AssertPassed(result);
        Assert.All(result.Tests, test => Assert.True(test.Checks.Count > 0 || (test.Name == "silent-rsu" && !site.Ramp.HasRsu)));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task AMiswiredNodeFailsWithItsCause(int seed)
    {
        var site = await InitAsync(seed);
        var (pins, miswiring) = (site.Pins, Miswirings[seed % Miswirings.Length]);
        int[] lanes = [.. Enumerable.Range(0, pins.LaneCount)];
        new Random(seed).Shuffle(lanes);
        var (one, other) = (Math.Min(lanes[0], lanes[1]), Math.Max(lanes[0], lanes[1]));
        int lane = lanes[0];
        Wire[] sound = [.. lanes.Select(each => new Wire(each, each))];
        (Wire[] Wires, string[] Causes) fault = miswiring switch
        {
            "swapped" => ([new(one, other), new(other, one), .. sound[2..]], [Swapped(one, other), Swapped(other, one)]),
            "inverted" => ([new(lane, lane, Inverted: true), .. sound[1..]], [$"Inverted polarity: {Input(lane)}"]),
            "open" => (sound[1..], [$"Dead input: {Input(lane)} saw no pulse"]),
            "shorted" => (sound[1..], [$"Dead input: {Input(lane)} calls all the time"]),
            _ => (sound, [$"The node's calls are right, but its queue-high pin (GPIO {pins.QueueHigh})"]),
        };
        bool readsOutput = miswiring != "output open";

        var result = await (Bench(site) with { Wires = fault.Wires, ReadsOutput = readsOutput }).RunSuiteAsync(
            readsOutput ? Choices[seed / Miswirings.Length % Choices.Length] : OutputTest.TestName,
            miswiring == "shorted" ? (rig, _) => rig.Node.Pins.Set(pins.OfLane(lane), false) : null);

        AssertBlamed(result, fault.Causes);

        string Input(int each) => $"{pins.NameOf(each)} (GPIO {pins.OfLane(each)})";
        string Swapped(int to, int from) => $"Swapped wires: {Input(to)} receives the pulses meant for {Input(from)}";
    }

    /// <summary>A long call leaves the count mode a backlog, and a balance needs loops that are as far out.</summary>
    [Theory]
    [InlineData("--alpha 0 --capacity 73 --output-mode count", 1)]
    [InlineData("--alpha 0 --lanes 2 --length 164 --mid-position 0.5", 0.95)]
    public async Task AnOrdinarySiteNeedsNoExcuse(string flags, double balance)
    {
        var site = await new DrawnSite(flags, balance).InitAsync(_folder.File("site.json"));

        var result = await Bench(site).RunSuiteAsync("queue,output");

        AssertPassed(result);
        Assert.Empty(result.Remarks);
    }

    [Fact]
    public async Task APinThatTheSiteNeverReleasesIsNeitherBlamedNorPassed()
    {
        // Driving this ramp takes longer than the wait that it allows, so the traffic that the count mode needs is a call.
        var drawn = new DrawnSite("--alpha 0.25 --length 1200 --capacity 160 --max-wait 60 --output-mode count", 1);

        var result = await Bench(await drawn.InitAsync(_folder.File("site.json"))).RunSuiteAsync("output");

        AssertPassed(result);
        Assert.Equal(Outcome.Skipped, result.Tests[^1].Outcome);
        Assert.StartsWith("The pin is not proved", Assert.Single(result.Remarks));
    }

    private static VirtualBench Bench(Site site) => new() { Written = () => site.ToNodeConfig() };

    private Task<Site> InitAsync(int seed)
    {
        var drawn = DrawnSite.From(seed);
        output.WriteLine($"{drawn}");
        return drawn.InitAsync(_folder.File("site.json"));
    }
}
