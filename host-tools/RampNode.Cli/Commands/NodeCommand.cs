using System.CommandLine;
using RampNode.Cli.Demo;
using RampNode.Cli.Shell;
using RampNode.Files;
using RampNode.Messaging;
using RampNode.Provisioning.Flashing;
using RampNode.Provisioning.Sites;
using RampNode.Traffic.Logs.Events;
using static System.FormattableString;

namespace RampNode.Cli.Commands;

internal sealed class NodeCommand : CliCommand
{
    private const string Simulated = "simulated";
    private const int MaxSeconds = 30 * 24 * 3600;

    private readonly SiteOption _site;
    private readonly EventLogOptions _log = new();
    private readonly Option<double?> _speed =
        Flags.Number("--speed", "Simulated seconds per second (default: 1, which is real time).", 1, 100_000);
    private readonly Option<string> _rsu = Flags.Choice(
        "--rsu",
        "Where CV counts come from: the node's own simulated roadside unit, or the broker, as 'rampnode rsu' sends "
            + "them (default: simulated, or broker with --log).",
        Simulated,
        "broker");
    private readonly Option<double?> _alpha = Flags.Number(
        "--alpha", "The share of the simulated vehicles that really are connected (default: the site file's).", 0, 1, "SHARE");
    private readonly Option<int?> _seed =
        Flags.Whole("--seed", "Picks the simulated traffic and the sensors' errors (default: 1).", 0, int.MaxValue);
    private readonly Option<string> _broker =
        Flags.Text("--broker", "HOST", "Reach the broker at this HOST or HOST:PORT in place of the site file's address.");
    private readonly Option<double?> _duration =
        Flags.Number("--duration", "Stop after this long in real time (default: at Ctrl-C).", 0, MaxSeconds, "SECONDS");
    private readonly Option<bool> _force = Flags.Switch("--force", "Run even if a node of this name is online at the broker.");
    private readonly Option<bool> _json = Flags.Json();

    public NodeCommand()
        : base(
            "node",
            "Run a site's node without a board: the real firmware on a virtual one, connected to your broker, until Ctrl-C. "
                + $"If the broker wants the node's password, it comes from {NodeSecrets.BrokerVariable} or a prompt.",
            "rampnode node --site site.json",
            "rampnode node --site site.json --speed 60 --alpha 0.1",
            "rampnode node --site site.json --log events.csv --entry 16 --stop-bar 19",
            "rampnode node --site site.json --rsu broker")
    {
        _site = new SiteOption(this, "The site file (default: site.json).");
        this.AddAll([_speed, _rsu, _alpha, _seed, .. _log.All, _broker, _duration, _force, _json]);
    }

    public override async Task<int> RunAsync(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        var site = _site.ReadForNode(arguments, terminal);
        using var log = _log.Open(arguments, terminal, site, cancellation);
        var traffic = ReadTraffic(arguments, terminal, site, log);
        var broker = ReadBroker(arguments, site);
        var (password, isTaken) = await NodeLogin.TryAsync(broker, site.Name, terminal, cancellation);
        if (isTaken && !arguments.GetValue(_force))
        {
            throw new InputException(
                $"A node named {site.Name} is online at {broker}, and this one would mix its made-up queues with that one's. "
                + "Stop it, or use a site with another name. If it is gone and the broker has not noticed, add --force.");
        }

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        stop.CancelAfter(arguments.GetValue(_duration) is { } seconds ? TimeSpan.FromSeconds(seconds) : Timeout.InfiniteTimeSpan);
        var node = new DeskNode(site, broker with { Password = password }, terminal, isQuiet: arguments.GetValue(_json));

        // The clock blocks on the broker, which needs the thread pool.
        var display = await Task.Factory.StartNew(
            () => node.Run(traffic, stop.Token), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        if (arguments.GetValue(_json))
        {
            terminal.WriteJson(display.ToJson());
        }
        else
        {
            terminal.Out.WriteLine(display.Summary);
        }

        return 0;
    }

    private BrokerSettings ReadBroker(ParseResult arguments, Site site)
    {
        var reached = arguments.GetValue(_broker) is { } address ? BrokerSettings.Parse(address, site.Broker.Tls) : site.Broker;
        return reached.Tls == site.Broker.Tls
            ? reached with { CaFile = site.Broker.CaFile, Username = site.NodeUser }
            : throw new InputException(
                "--broker changes only the address. TLS is part of the node's config, so change that in the site file.");
    }

    private NodeTraffic ReadTraffic(ParseResult arguments, Terminal terminal, Site site, EventLog? log)
    {
        double speed = arguments.GetValue(_speed) ?? 1;
        bool simulatesRsu = arguments.GetValue(_rsu) is { } source ? source == Simulated : log is null;
        if (log is not null && (simulatesRsu || arguments.GetValue(_seed) is not null))
        {
            throw new InputException("--rsu simulated and --seed are for simulated traffic. Leave them out with --log.");
        }

        if (arguments.GetValue(_alpha) is not null && !simulatesRsu)
        {
            throw new InputException("--alpha is for the simulated roadside unit, which this run does not use. Leave it out.");
        }

        if (!site.Ramp.HasRsu && (arguments.GetValue(_alpha) > 0 || arguments.GetValue(_rsu) is not null))
        {
            terminal.Warn("The site file says that this ramp has no RSU (alpha 0), so the node will refuse CV counts.");
        }
        else if (site.Ramp.HasRsu && !simulatesRsu && speed != 1)
        {
            terminal.Warn(
                Invariant($"CV counts from the broker must come at the same speed, {speed}, or the node takes them as lost."));
        }

        if (site.Ramp.HasRsu && !simulatesRsu && log is null)
        {
            terminal.Warn(
                "The broker's CV counts are not of the simulated vehicles, so this run shows the link, not the accuracy.");
        }

        double alpha = simulatesRsu ? arguments.GetValue(_alpha) ?? site.Ramp.Conditions.Alpha : 0;
        return new NodeTraffic(speed, log, alpha, arguments.GetValue(_seed) ?? 1);
    }
}
