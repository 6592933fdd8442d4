using RampNode.Cli.Commands;

namespace RampNode.Cli.Shell;

/// <summary>Every command, in the order in which a user meets them, with its line in <c>rampnode --help</c>.</summary>
internal static class CommandList
{
    public static (CliCommand Command, string Summary)[] Create() =>
    [
        (new DemoCommand(), "See how well a node measures a simulated ramp."),
        (new InitCommand(), "Write a site file for a ramp and its board."),
        (new NodeCommand(), "Run a site's node without a board."),
        (new FlashCommand(), "Put the firmware and the config on a board."),
        (new ConsoleCommand(), "Show what a board prints on its serial port."),
        (new BenchCommand(), "Test a board with known pulses."),
        (new RsuCommand(), "Turn Basic Safety Messages into the node's CV counts."),
        (new MonitorCommand(), "Watch nodes, and record their cycles."),
        (new ReportCommand(), "Rank ramps by their waits, and see if a change helped."),
        (new ReplayCommand(), "Run the estimators over a log."),
        (new CalibrateCommand(), "Measure a ramp's constants from a log."),
        (new DesignCommand(), "Design the filter's gain."),
        (new PushCommand(), "Send new tuning to a running node."),
        (new SweepCommand(), "Map the error bound over alpha and theta."),
        (new StudyCommand(), "Test the estimators and the output pin in SUMO."),
    ];
}
