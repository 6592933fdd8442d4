using System.CommandLine;
using RampNode.Cli.Shell;
using RampNode.Files;
using RampNode.Provisioning.Serial;

namespace RampNode.Cli.Commands;

internal sealed class ConsoleCommand : CliCommand
{
    private const string TraceMark = "++++ ";

    private readonly Option<string> _port = Flags.Text("--port", "PORT", "The serial port, such as COM3 or /dev/ttyUSB0.");
    private readonly Option<int?> _baud = Flags.Whole(
        "--baud",
        $"The serial speed (default: {BoardConsole.DefaultBaud}). The chip's own boot messages come at 115200.",
        9600,
        3_000_000);
    private readonly Option<bool> _verbose =
        Flags.Switch("--verbose", "Also show the stack trace that the runtime prints for each exception, handled or not.");

    public ConsoleCommand()
        : base(
            "console",
            "Show what a board prints on its serial port, until Ctrl-C. Nothing is sent to the board. " +
            "Stop it before you flash, since a port serves one program at a time.",
            "rampnode console --port COM3")
    {
        this.AddAll(_port, _baud, _verbose);
    }

    public override async Task<int> RunAsync(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        string port = arguments.GetValue(_port) is { } name && !string.IsNullOrWhiteSpace(name)
            ? name
            : throw new InputException($"Name the board's serial port with --port. {BoardConsole.DescribePorts()}");
        int baud = arguments.GetValue(_baud) ?? BoardConsole.DefaultBaud;
        using var console = BoardConsole.Open(port, baud);
        terminal.Error.WriteLine(
            $"Listening to {port} at {baud} baud. Press the board's reset button to see it start, and Ctrl-C to stop.");
        bool hasHidden = false;
        await Task.Factory.StartNew(
            () => console.Listen(Show, cancellation),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        return 0;

        void Show(string line)
        {
            if (arguments.GetValue(_verbose) || !line.TrimStart().StartsWith(TraceMark, StringComparison.Ordinal))
            {
                terminal.Out.WriteLine(line);
            }
            else if (!hasHidden)
            {
                hasHidden = true;
                terminal.Error.WriteLine("The runtime's stack traces are hidden. --verbose shows them.");
            }
        }
    }
}
