using System.CommandLine;
using RampNode.Cli.Demo;
using RampNode.Cli.Gains;
using RampNode.Cli.Monitoring;
using RampNode.Cli.Shell;
using RampNode.Files;

namespace RampNode.Cli.Commands;

internal sealed class DemoCommand : CliCommand
{
    private const int LiveSpeed = 60;

    private readonly Option<string> _out = new("--out")
    {
        Description = "The folder for report.html and cycles.csv.",
        HelpName = "DIR",
        DefaultValueFactory = _ => "rampnode-demo",
    };

    private readonly Option<double?> _alpha = DesignFlags.AlphaOrNoRsu(DemoRun.DefaultAlpha);

    private readonly Option<bool> _noMid = Flags.Switch("--no-mid-loop", "Leave out the mid-ramp loop, to see what it is worth.");

    private readonly Option<int?> _seed =
        Flags.Whole("--seed", "Picks the connected vehicles and the sensors' errors (default: 1).", 0, int.MaxValue);

    private readonly Option<bool> _live = Flags.Switch("--live", "Play at a watchable speed, and serve the monitor's page.");

    private readonly Option<double?> _speed =
        Flags.Number("--speed", $"With --live: simulated seconds per second (default: {LiveSpeed}).", 1, 100_000);

    private readonly Option<int?> _port =
        Flags.Whole("--port", "With --live: the page's port (default: a free one).", 0, ushort.MaxValue);

    private readonly Option<bool> _stay = Flags.Switch(
        "--stay", "With --live: keep the page up at the end, until Ctrl-C (default: only at a terminal, and not with --json).");

    private readonly Option<bool> _json = Flags.Json();

    public DemoCommand()
        : base(
            "demo",
            "Play a simulated afternoon through the firmware, and see how well it measures the queue and the wait.",
            "rampnode demo",
            "rampnode demo --alpha 0",
            "rampnode demo --alpha 0.1 --seed 7 --out few-cvs",
            "rampnode demo --live")
    {
        this.AddAll(_out, _alpha, _noMid, _seed, _live, _speed, _port, _stay, _json);
    }

    public override async Task<int> RunAsync(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        bool live = arguments.GetValue(_live);
        if (!live && ((arguments.GetValue(_speed) ?? arguments.GetValue(_port)) is not null || arguments.GetValue(_stay)))
        {
            throw new InputException("--speed, --port and --stay go with --live.");
        }

        string folder = WritableFolder.Create(arguments.GetValue(_out)!);
        var demo = new DemoRun(
            arguments.GetValue(_alpha) ?? DemoRun.DefaultAlpha, arguments.GetValue(_seed) ?? 1, !arguments.GetValue(_noMid));
        var playback =
            demo.Playback with { Progress = new ProgressLine(terminal, "Playing the afternoon through the virtual board") };
        await using var livePage = live ? new LivePage(terminal, arguments.GetValue(_port) ?? 0) : null;
        playback = livePage?.Watch(playback, arguments.GetValue(_speed) ?? LiveSpeed, playback.Traffic.TrueWaitAt) ?? playback;
        var report = new DemoReport(demo, await playback.RunAsync(cancellation));
        string page = report.Save(folder);
        if (arguments.GetValue(_json))
        {
            terminal.WriteJson(report.ToJson(page));
        }
        else
        {
            report.Print(terminal.Out, page);
        }

        // A script waits for the command to end, so the page stays unasked only where a person can press Ctrl-C.
        bool isWatched = terminal is { Interactive: true, CanPrompt: true } && !arguments.GetValue(_json);
        if (livePage is not null && (isWatched || arguments.GetValue(_stay)))
        {
            await livePage.StayUpAsync(cancellation);
        }

        return 0;
    }
}
