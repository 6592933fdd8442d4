using RampNode.Cli.Monitoring;
using RampNode.Core.Messages;
using RampNode.Monitor;
using Spectre.Console;

namespace RampNode.Tests.Monitor;

public sealed class TableTests : IDisposable
{
    private readonly CorridorRig _rig = new();

    public void Dispose() => _rig.Dispose();

    [Fact]
    public void AtEightyColumnsTrustComesFirstAndEveryProblemIsSaidInWords()
    {
        Array.ForEach(SampleCorridor.Sites, _rig.Corridor.Expect);
        SampleCorridor.Messages().ToList().ForEach(message => _rig.Send(message.Topic, message.Payload));

        Assert.Equal(
            """
            Ramp        Trust        Queue     Wait   Call       In/out veh/h  CVs
            depot-rd    OFFLINE      -         -      -          -             -
                The node is off the network. Its last report came 0 s ago.
            elm-st      NOT TRUSTED  12.5/32?  95 s?  fallback   600/-         -
                Do not use the queue: too few of its inputs work. The meter gets the
                fallback call.
                The detector in stop-bar lane 1 is stuck on. The queue cannot be counted in
                and out.
                The last cycle had no CV counts from the RSU.
            oak-ave     trusted      12.5/32   250 s  long wait  600/360       20%
                The longest wait is 250 s, over the limit of 240 s.
            main-st     trusted      12.5/32   95 s   none       600/360       20%
                The loop in mid-ramp lane 1 seems to miscount.
            loops-only  trusted      10.5/32   95 s   none       600/360       no RSU
            old-node    trusted      12.5/32   -      none       600/360       20%
            Online: 5 of 6. Needing attention: 4.
            """.ReplaceLineEndings("\n").Split('\n'),
            Screen(_rig.View, 80, 24));
    }

    [Theory]
    [InlineData(29, 29, 1.5, 600, false, "full, with 29 of 32 vehicles", "600 s, over the usual limit of 240 s", "attention: 1")]
    [InlineData(28, 28, 1.5, 240, false, "attention: 0")]
    [InlineData(32, 32, 1.5, 600, true, "Do not use the queue", "attention: 1")]
    [InlineData(20, 10, 1.5, 95, false, "robust's, but matching says 10.0 +/- 3.0", "attention: 0")]
    [InlineData(16, 10, 1.5, 95, false, "attention: 0")]
    [InlineData(28, 0, 9, 600, false, "attention: 0")]
    public void TrafficNeedsAttentionAndADisputedQueueSaysSoButOnlyOnTrustedFigures(
        float robust, float matching, float deviation, int wait, bool isUntrusted, params string[] expected)
    {
        var report = SampleCorridor.Report();
        (report.Robust, report.Matching, report.MatchingSd, report.Wait) = (robust, matching, deviation, wait);
        report.Flags = isUntrusted ? Quality.Untrusted : Quality.None;
        _rig.Send(report);

        string[] lines = [.. Screen(_rig.View, 80, 24).Skip(2).Where(line => line.Trim() is not [>= 'a' and <= 'z', ..])];

        Assert.Equal(expected.Length, lines.Length);
        Assert.All(expected.Zip(lines), pair => Assert.Contains(pair.First, pair.Second));
    }

    [Theory]
    [InlineData(50, 24)]
    [InlineData(80, 24)]
    [InlineData(120, 30)]
    public void ALongCorridorFitsTheScreenWithItsHeadingAndItsWorstRamps(int width, int height)
    {
        var report = SampleCorridor.Report();
        SampleCorridor.Distrust(report);
        for (int site = 0; site < 50; site++)
        {
            _rig.Send(Topics.Queue($"i405-northbound-sepulveda-blv-{site}"), report.ToBytes());
        }

        _rig.Send(Topics.Status("zzz"), new StatusMessage().ToBytes());
        _rig.Send("ramp/[red]/queue", []);

        string[] lines = Screen(_rig.Corridor.View(connected: false), width, height);

        Assert.InRange(lines.Length, height - 6, height - 3);
        Assert.Matches("^Ramp +Trust", lines[0]);
        Assert.Matches("^zzz +OFFLINE", lines[1]);
        Assert.Matches("^i405-northbound-sepulveda-blv-0 +NOT TRUSTED", lines[3]);
        Assert.All(["(+2 more)", "ramp/[red]/queue", "do not fit", "no connection"], text =>
            Assert.Contains(text, string.Join(' ', lines.Select(line => line.Trim()))));
    }

    private static string[] Screen(CorridorView view, int width, int height)
    {
        using var screen = new StringWriter();
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Ansi = AnsiSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            Out = new AnsiConsoleOutput(screen),
        });
        console.Profile.Width = width;
        console.Write(TableDisplay.Fit(view, width, height));
        return screen.ToString().ReplaceLineEndings("\n").TrimEnd().Split('\n');
    }
}
