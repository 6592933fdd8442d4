using System.CommandLine;
using RampNode.Cli.Shell;
using RampNode.Files;
using RampNode.Provisioning.Flashing;
using RampNode.Provisioning.Nodes;
using RampNode.Provisioning.Serial;
using RampNode.Provisioning.Sites;

namespace RampNode.Cli.Commands;

internal sealed class FlashCommand : CliCommand
{
    private const int DefaultTimeoutSeconds = 120;

    private readonly SiteOption _site;
    private readonly BrokerOptions _broker;
    private readonly Option<string> _port = Flags.Text("--port", "PORT", "The serial port, such as COM3 or /dev/ttyUSB0.");
    private readonly Option<bool> _configOnly = Flags.Switch("--config-only", "Write only the config and the CA certificate.");
    private readonly Option<bool> _dryRun = Flags.Switch("--dry-run", "Only print the steps, and what is missing for them.");
    private readonly Option<string> _image =
        Flags.Text("--image", "FILE", "The firmware (default: RampNode.Esp32.bin in this folder, as built, or inside rampnode).");
    private readonly Option<bool> _generator = Flags.Switch("--generator", "Install the bench's pulse generator, not a node.");
    private readonly Option<bool> _erase = Flags.Switch("--erase", "Erase the whole board first.");
    private readonly Option<string> _target = Flags.Text("--target", "NAME", "A nanoff target in place of the board's.");
    private readonly Option<string> _runtime =
        Flags.Text("--runtime-version", "VERSION", "The runtime's version (default: the newest that suits the firmware).");
    private readonly Option<string> _archive =
        Flags.Text("--archive", "DIR", "Take the runtime from this folder, and not from the internet.");
    private readonly Option<string> _download =
        Flags.Text("--download", "DIR", "Flash nothing, but save the runtime that suits the firmware here, for --archive.");
    private readonly Option<int?> _baud = Flags.Whole("--baud", "The serial speed; 115200 suits a poor cable.", 9600, 3_000_000);
    private readonly Option<string> _nanoff = Flags.Text("--nanoff", "FILE", "The nanoff program, if it is not on PATH.");
    private readonly Option<bool> _noConfirm = Flags.Switch("--no-confirm", "Do not wait for the node to report to the broker.");
    private readonly Option<int?> _timeout =
        Flags.Whole("--timeout", $"How long to wait for that report (default: {DefaultTimeoutSeconds}).", 1, 3600, "SECONDS");
    private readonly Option<bool> _verbose = Flags.Switch("--verbose", "Show nanoff's output.");
    private readonly Option<bool> _json = Flags.Json();

    public FlashCommand()
        : base(
            "flash",
            "Put the runtime, the application, the network settings and the config on a board, and wait for it to report. " +
            $"Its passwords come from {NodeSecrets.BrokerVariable} and {NodeSecrets.WifiVariable}, or a prompt.",
            "rampnode flash --port COM3",
            "rampnode flash --site i80-main-st.json --port COM3 --config-only",
            "rampnode flash --dry-run",
            "rampnode flash --download runtimes")
    {
        _site = new SiteOption(this, "The site file (default: site.json).");
        this.AddAll(
            _port, _configOnly, _dryRun, _image, _generator, _erase, _target, _runtime, _archive, _download, _baud, _nanoff,
            _noConfirm, _timeout, _verbose, _json);
        _broker = new BrokerOptions(this);
    }

    public override async Task<int> RunAsync(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        var site = _site.ReadForNode(arguments, terminal);
        var options = ReadOptions(arguments);
        if (arguments.GetValue(_download) is { } named)
        {
            string folder = string.IsNullOrWhiteSpace(named) ? throw new InputException("--download needs a folder.") : named;
            RefuseBeside(arguments, _download, _port, _configOnly, _dryRun, _erase, _runtime, _archive, _json);
            var choice = new RuntimeChoice(Nanoff.Find(arguments.GetValue(_nanoff)), Downloads(terminal), terminal.Error);
            terminal.Out.WriteLine($"Saved {await choice.SaveAsync(site, options, folder, cancellation)}.");
            return 0;
        }

        var missing = FlashPlan.Missing(site, options, arguments.GetValue(_nanoff));
        if (site.HasLoopbackBroker)
        {
            terminal.Warn(
                $"To a board, {site.Broker.Host} is the board itself. Put the broker's address on the network in the site file.");
        }

        string checksum = site.ToNodeConfig().Checksum();
        bool isDryRun = arguments.GetValue(_dryRun);
        bool isConfirmed = !isDryRun && !arguments.GetValue(_noConfirm);
        var (steps, outcome) = isDryRun ? Rehearse(arguments, terminal, site, options, missing)
            : missing.Count > 0 ? throw new InputException(string.Join(Environment.NewLine + "error: ", missing))
            : await FlashAsync(arguments, terminal, site, options, cancellation);
        if (arguments.GetValue(_json))
        {
            terminal.WriteJson(new
            {
                Site = site.Name,
                Checksum = checksum,
                Flashed = !isDryRun,
                Confirmed = isConfirmed,
                Steps = steps.Select(step => new { step.Name, step.Purpose, step.Arguments }),
                Missing = missing,
            });
        }
        else
        {
            terminal.Out.WriteLine(outcome);
        }

        return 0;
    }

    private static void RefuseBeside(ParseResult arguments, Option given, params Option[] idle)
    {
        if (Array.Find(idle, option => arguments.GetResult(option) is { Implicit: false }) is { } unused)
        {
            throw new InputException($"{unused.Name} has no effect with {given.Name}. Leave out one of them.");
        }
    }

    private FlashOptions ReadOptions(ParseResult arguments)
    {
        bool configOnly = arguments.GetValue(_configOnly);
        if (configOnly)
        {
            RefuseBeside(arguments, _configOnly, _image, _generator, _erase, _target, _runtime, _archive);
        }

        if (arguments.GetValue(_generator) && arguments.GetValue(_image) is not null)
        {
            throw new InputException("--generator and --image each name the firmware. Leave out one of them.");
        }

        string image = arguments.GetValue(_generator) ? ApplicationImage.GeneratorPath : ApplicationImage.DefaultPath;
        string? FullPath(Option<string> option) =>
            arguments.GetValue(option) is { Length: > 0 } path ? Path.GetFullPath(path) : null;
        return new FlashOptions(arguments.GetValue(_port) ?? "PORT", FullPath(_image) ?? image)
        {
            ConfigOnly = configOnly,
            Erase = arguments.GetValue(_erase),
            Target = arguments.GetValue(_target),
            RuntimeVersion = arguments.GetValue(_runtime),
            Archive = FullPath(_archive),
            Baud = arguments.GetValue(_baud),
        };
    }

    private static string Downloads(Terminal terminal) =>
        terminal.Environment(RuntimeChoice.DownloadsVariable) is { Length: > 0 } folder
            ? Path.GetFullPath(folder)
            : RuntimeChoice.DefaultDownloads;

    /// <summary>Choosing the runtime takes nanoff and the internet, so a dry run leaves its version open.</summary>
    private (IReadOnlyList<NanoffStep>, string) Rehearse(
        ParseResult arguments, Terminal terminal, Site site, FlashOptions options, IReadOnlyList<string> missing)
    {
        bool isOpen = !options.ConfigOnly && options.RuntimeVersion is null;
        var open = options with { RuntimeVersion = "VERSION", Archive = options.Archive ?? Downloads(terminal) };
        var steps = FlashPlan.For(site, isOpen ? open : options);
        string[] choice = ["VERSION would be the newest runtime that suits the firmware and this nanoff."];
        var config = site.ToNodeConfig();
        string[] confirmation = [$"{steps.Count + 1}. Wait for the node to report config {config.Checksum()} to {site.Broker}"];
        string[] lines =
        [
            $"To make the {site.Board.Name} on {options.Port} the node {site.Name}, rampnode would:",
            .. steps.SelectMany((step, index) => (string[])[$"{index + 1}. {step.Purpose}", $"     {step.CommandLine}"]),
            .. arguments.GetValue(_noConfirm) ? [] : confirmation,
            "",
            $"Config {config.Checksum()}: {config.Describe()}",
            "",
            .. isOpen ? choice : [],
            .. NodeSecrets.NeededFor(site, options).Select(
                secret => $"It would take {secret.What} from {secret.Variable}, or ask for it."),
            .. missing.Select(problem => $"First: {problem}"),
            "This was a dry run: nothing was done.",
        ];
        return (steps, string.Join(Environment.NewLine, lines));
    }

    private async Task<(IReadOnlyList<NanoffStep>, string)> FlashAsync(
        ParseResult arguments, Terminal terminal, Site site, FlashOptions options, CancellationToken cancellation)
    {
        var nanoff = Nanoff.Find(arguments.GetValue(_nanoff));
        await nanoff.CheckVersionAsync(cancellation);
        if (string.IsNullOrWhiteSpace(arguments.GetValue(_port)))
        {
            // Never guessed: the only port in a cabinet may be the cable to its controller.
            var ports = await nanoff.ListPortsAsync(cancellation);
            throw new InputException($"Name the board's serial port with --port. {BoardConsole.DescribePorts(ports)}");
        }

        var secrets = NodeSecrets.Gather(site, options, (variable, what) => Secrets.Read(terminal, variable, what));
        await using var node =
            arguments.GetValue(_noConfirm) ? null : await WatchAsync(arguments, terminal, site, secrets, cancellation);
        var choice = new RuntimeChoice(nanoff, Downloads(terminal), terminal.Error);
        var steps = FlashPlan.For(site, await choice.SettleAsync(site, options, cancellation));
        long revision = node?.NextRevision ?? RemoteNode.RevisionByClock;
        var flasher = new Flasher(nanoff, site, secrets, terminal.Error) { Verbose = arguments.GetValue(_verbose) };
        await flasher.RunAsync(steps, revision, cancellation);
        if (node is null)
        {
            string checksum = site.ToNodeConfig().Checksum();
            return (steps, $"Flashed, but not confirmed. 'rampnode monitor' should show {site.Name} with config {checksum}.");
        }

        terminal.Error.WriteLine($"Waiting for {site.Name} to report.");
        var status = await node.ConfirmAsync(revision, cancellation);
        return (steps, $"{site.Name} is reporting, with firmware {status.Firmware} and config {status.Checksum}.");
    }

    /// <summary>
    /// Before the board is touched, and by default with the node's login, so that a mistyped password shows at once.
    /// </summary>
    private async Task<RemoteNode> WatchAsync(
        ParseResult arguments, Terminal terminal, Site site, NodeSecrets secrets, CancellationToken cancellation)
    {
        var broker = _broker.Read(arguments, terminal, site.Broker)!;
        broker = broker.Username is null ? broker with { Username = site.NodeUser, Password = secrets.BrokerPassword } : broker;
        try
        {
            var patience = TimeSpan.FromSeconds(arguments.GetValue(_timeout) ?? DefaultTimeoutSeconds);
            return await RemoteNode.WatchAsync(site, broker, patience, cancellation);
        }
        catch (InputException error)
        {
            throw new InputException(
                $"{error.Message} Nothing was flashed. To flash where the broker is out of reach, add --no-confirm.", error);
        }
    }
}
