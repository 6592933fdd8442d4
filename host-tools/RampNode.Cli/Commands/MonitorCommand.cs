using System.CommandLine;
using System.Net;
using RampNode.Cli.Monitoring;
using RampNode.Cli.Shell;
using RampNode.Core.Messages;
using RampNode.Files;
using RampNode.Monitor;
using RampNode.Monitor.Web;

namespace RampNode.Cli.Commands;

internal sealed class MonitorCommand : CliCommand
{
    private const int MaxSeconds = 30 * 24 * 3600;

    private readonly BrokerOptions _broker;
    private readonly SiteOption _site;

    private readonly Option<string[]> _names = new("--name")
    {
        Description = "The ramps to follow, in the corridor's order. Repeat it, or put commas between names "
            + "(default: the site file's ramp, or else every ramp).",
        HelpName = "SITE",
    };

    private readonly Option<string[]> _allowedHosts = new("--allow-host")
    {
        Description = "Also answer to this host name, such as your reverse proxy's. Repeat it for several.",
        HelpName = "NAME",
    };

    private readonly Option<string> _record =
        Flags.Text("--record", "DIR", "Save every cycle in this folder, for replay, calibrate and the page's earlier days.");
    private readonly Option<bool> _web = Flags.Switch("--web", "Serve a page with plots, and Prometheus metrics at /metrics.");
    private readonly Option<int?> _port = Flags.Whole(
        "--port", $"Serve on this port, or 0 for any (default: {MonitorServer.DefaultPort}).", 0, IPEndPoint.MaxPort, "PORT");
    private readonly Option<string> _listen =
        Flags.Text("--listen", "ADDRESS", "Serve on this IP address (default: 127.0.0.1). The page has no login.");
    private readonly Option<double?> _duration =
        Flags.Number("--duration", "Stop after this long (default: at Ctrl-C).", 0, MaxSeconds, "SECONDS");
    private readonly Option<bool> _waitForBroker =
        Flags.Switch("--wait-for-broker", "If the broker is down at the start, keep trying instead of failing.");
    private readonly Option<bool> _quiet = Flags.Switch("--quiet", "Print no table, only warnings, as suits a service.");
    private readonly Option<bool> _json = Flags.Json();

    public MonitorCommand()
        : base(
            "monitor",
            "Watch the queues, waits and faults of one ramp or a whole corridor, and record them.",
            "rampnode monitor --site site.json --user monitor",
            "rampnode monitor --broker 127.0.0.1 --user monitor --web --record logs",
            "rampnode monitor --broker 127.0.0.1 --user monitor --name oak-ave,main-st,elm-st",
            "rampnode monitor --broker 127.0.0.1 --user monitor --duration 60 --json")
    {
        _broker = new BrokerOptions(this);
        _site = new SiteOption(this, "A site file, for its broker and its name.");
        this.AddAll(_names, _record, _web, _port, _listen, _allowedHosts, _waitForBroker, _duration, _quiet, _json);
    }

    public override async Task<int> RunAsync(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        var site = _site.Read(arguments);
        string[] names = arguments.GetValue(_names) is { Length: > 0 } given ? [.. given.SelectMany(NamesIn)]
            : site is null ? []
            : [site.Name];
        string[] hosts = [.. arguments.GetValue(_allowedHosts)?.Select(CheckedHost) ?? []];
        var endPoint = ReadEndPoint(arguments, hosts);
        var broker = _broker.Read(arguments, terminal, site?.Broker)
            ?? throw new InputException("Name the broker with --broker HOST, or a site file with --site.");
        var (json, waits) = (arguments.GetValue(_json), arguments.GetValue(_waitForBroker));
        bool showsTable = !json && !arguments.GetValue(_quiet);
        var duration = arguments.GetValue(_duration) is { } seconds ? TimeSpan.FromSeconds(seconds) : Timeout.InfiniteTimeSpan;

        // A redrawn table says by itself when the broker is lost, and a line beside it would tear it.
        bool isRedrawing = false;
        void Notify(string notice)
        {
            if (!Volatile.Read(ref isRedrawing))
            {
                terminal.Warn(notice);
            }
        }

        // The page and the metrics are up while the broker is awaited, and say that it is away.
        await using var monitor = new CorridorMonitor(broker, names, arguments.GetValue(_record), Notify, waits);
        await using var server = endPoint is null ? null : await MonitorServer.StartAsync(monitor, endPoint, hosts);
        if (!await ConnectAsync(monitor, waits ? duration : Timeout.InfiniteTimeSpan, cancellation))
        {
            return cancellation.IsCancellationRequested
                ? 0
                : throw new InputException($"{broker} did not come up within the --duration.");
        }

        terminal.Error.WriteLine($"Listening to {broker}.{(server is null ? "" : $" The page is at {server.Address}")}");
        Volatile.Write(ref isRedrawing, showsTable && terminal.Interactive);
        var end = Task.WhenAny(monitor.Failure, Task.Delay(duration, cancellation));
        await (showsTable ? TableDisplay.ShowAsync(monitor, terminal, end) : end);
        if (monitor.Failure.IsFaulted)
        {
            await monitor.Failure;
        }

        if (json)
        {
            terminal.WriteJson(monitor.View());
        }

        return 0;
    }

    /// <summary>False if Ctrl-C or the limit came first.</summary>
    private static async Task<bool> ConnectAsync(CorridorMonitor monitor, TimeSpan limit, CancellationToken cancellation)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(limit);
        try
        {
            await monitor.ConnectAsync(patience.Token);
            return true;
        }
        catch (OperationCanceledException) when (patience.IsCancellationRequested)
        {
            return false;
        }
    }

    private static IEnumerable<string> NamesIn(string list) => list.Split(',', StringSplitOptions.TrimEntries).Select(name =>
        Topics.SiteProblem(name) is { } problem ? throw new InputException($"--name {UserText.Quote(name)}: {problem}.") : name);

    private static string CheckedHost(string name) => Uri.CheckHostName(name) == UriHostNameType.Unknown
        ? throw new InputException(
            $"--allow-host takes a host name such as ramps.example.org, with no scheme or port, not {UserText.Quote(name)}.")
        : name;

    /// <summary>Null when nothing is to be served.</summary>
    private IPEndPoint? ReadEndPoint(ParseResult arguments, string[] allowedHosts)
    {
        var (listen, port) = (arguments.GetValue(_listen), arguments.GetValue(_port));
        var address = IPAddress.Loopback;
        if (listen is not null && !IPAddress.TryParse(listen, out address))
        {
            throw new InputException($"--listen must be one of this machine's IP addresses, not {UserText.Quote(listen)}.");
        }

        return arguments.GetValue(_web) || listen is not null || port is not null || allowedHosts.Length > 0
            ? new IPEndPoint(address, port ?? MonitorServer.DefaultPort)
            : null;
    }
}
