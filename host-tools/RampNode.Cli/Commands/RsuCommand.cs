using System.CommandLine;
using System.CommandLine.Parsing;
using System.Net;
using System.Net.Sockets;
using System.Text;
using RampNode.Cli.Rsu;
using RampNode.Cli.Shell;
using RampNode.Core.Messages;
using RampNode.Files;
using RampNode.Messaging;
using RampNode.Rsu;
using static System.FormattableString;

namespace RampNode.Cli.Commands;

internal sealed class RsuCommand : CliCommand
{
    private const int FeedDied = 3;

    /// <summary>Room for a second or two of a busy road, should the bridge be held up.</summary>
    private const int UdpBufferBytes = 1 << 21;

    private readonly Option<string> _ramp =
        Flags.Text("--ramp", "FILE", "The ramp's centre line in GeoJSON, from the entrance loops to the stop bar.");

    private readonly Option<double?> _width = Lengths.Option(
        "--width", "The ramp's width (default: the line's property \"width\")", RampLine.MinWidthMetres, RampLine.MaxWidthMetres);

    private readonly Option<string> _name =
        Flags.Text("--name", "NAME", "The site's name. The counts are published on ramp/NAME/cv.");

    private readonly Option<bool> _print = Flags.Switch("--print", "Print the counts and publish nothing, even with a broker.");

    private readonly Option<int?> _silence = Flags.Whole(
        "--silence",
        $"Take the feed to be dead after this many seconds with no message (default: {BridgeOptions.DefaultSilenceSeconds}).",
        10,
        86_400);

    private readonly Option<double?> _age = Flags.Number(
        "--age",
        "How many seconds old the messages are when they arrive (default: measured from their times, in a live feed).",
        0,
        CvMessage.MaxAgeMs / 1000);

    private readonly Option<bool> _waitForBroker =
        Flags.Switch("--wait-for-broker", "If the broker is down at the start, keep trying instead of giving up.");

    private readonly Option<string> _example =
        Flags.Text("--write-example", "FOLDER", "Write a simulated recording and its ramp into this folder, to try out.");

    private readonly Option<bool> _json = Flags.Json();
    private readonly FeedOptions _feed;
    private readonly ColumnOptions _columns;
    private readonly BrokerOptions _broker;
    private readonly SiteOption _site;

    public RsuCommand()
        : base(
            "rsu",
            "Count the connected vehicles on a ramp, from their Basic Safety Messages or from probe data, and publish the counts "
            + "to its node. Without a broker, the counts are printed.",
            "rampnode rsu --write-example example",
            "rampnode rsu example/bsm.jsonl --ramp example/ramp.geojson",
            "rampnode rsu probes.csv --ramp ramp.geojson --id-column journey --speed-unit km/h",
            "rampnode rsu --site site.json --user main-st/cv --udp 46800 --live --wait-for-broker",
            "mosquitto_sub -h ode-host -t bsm/decoded | rampnode rsu --site site.json --user main-st/cv")
    {
        this.AddAll(_ramp, _width);
        _site = new SiteOption(this);
        _feed = new FeedOptions(this);
        this.AddAll(_silence, _age, _name);
        _broker = new BrokerOptions(this);
        this.AddAll(_waitForBroker, _print, _json);
        _columns = new ColumnOptions(this);
        Add(_example);
    }

    public override async Task<int> RunAsync(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        if (arguments.GetValue(_example) is { } folder)
        {
            WarnOfIdleFlags(arguments, terminal, flag => flag != _example.Name, "--write-example only writes the example");
            WriteExample(folder, terminal);
            return 0;
        }

        var site = _site.Read(arguments);
        var ramp = RampFile.Load(
            arguments.GetValue(_ramp) ?? site?.Ramp.CentreLineFile ?? throw new InputException(
                "Name the ramp's GeoJSON centre line with --ramp, or in the site file as ramp.centreLine. "
                + "To get a ramp and a recording to try, run: rampnode rsu --write-example example"),
            arguments.GetValue(_width) ?? site?.Ramp.WidthMetres);
        var feed = _feed.Read(arguments, terminal);
        var (prints, waits) = (arguments.GetValue(_print), arguments.GetValue(_waitForBroker));
        var broker = prints && feed.Topic is null ? null : _broker.Read(arguments, terminal, site?.Broker);
        if (feed.Topic is not null && broker is null)
        {
            throw new InputException("--topic needs a broker. Name it with --broker or --site.");
        }

        string? cvTopic = prints || broker is null ? null : CvTopic(arguments.GetValue(_name) ?? site?.Name);
        WarnOfIdleOutputFlags(arguments, terminal, broker is not null, prints);
        await using var publisher =
            cvTopic is null ? null : new BrokerClient(broker!) { OnNotice = terminal.Warn, WaitForBroker = waits };
        await (publisher?.ConnectAsync(cancellation) ?? Task.CompletedTask);
        var output = arguments.GetValue(_json) ? TextWriter.Null : terminal.Out;
        var options = new BridgeOptions(
            ramp,
            (message, token) =>
                publisher?.TryPublishAsync(cvTopic!, message.ToBytes(), cancellation: token) ?? Print(message, output),
            terminal.Warn)
        {
            Speed = feed.Speed,
            IsLive = feed.IsLive,
            LongestSilence = TimeSpan.FromSeconds(arguments.GetValue(_silence) ?? BridgeOptions.DefaultSilenceSeconds),
            Age = arguments.GetValue(_age) is { } age ? TimeSpan.FromSeconds(age) : null,
            Columns = _columns.Read(arguments),
        };

        using var udp = feed.Udp is null ? null : Bind(feed.Udp);
        string source = feed.Topic ?? (udp is null ? Describe(feed.Files) : $"UDP {udp.LocalEndPoint}");
        terminal.Error.WriteLine(
            Invariant($"Reading {source} for a ramp {ramp.LengthMetres:0} m long and {ramp.WidthMetres:0.##} m wide.")
            + (cvTopic is null ? "" : $" Publishing on {cvTopic} at {broker}."));
        var summary = await (feed.Topic is not null ? BridgeRun.ListenAsync(broker!, feed.Topic, waits, options, cancellation)
            : udp is not null ? BridgeRun.ReceiveAsync(udp, options, cancellation)
            : feed.Files is [] ? BridgeRun.ReadAsync(terminal.OpenInput(), source, options, cancellation)
            : ReadFilesAsync(feed.Files, options, cancellation));
        Report(summary, arguments.GetValue(_json), terminal);
        return summary.FeedDied ? FeedDied : 0;
    }

    private static void WarnOfIdleFlags(ParseResult arguments, Terminal terminal, Func<string, bool> isIdle, string reason)
    {
        var given = arguments.CommandResult.Children.OfType<OptionResult>().Where(flag => !flag.Implicit);
        terminal.WarnOfEach(given.Select(flag => flag.Option.Name).Where(isIdle).Select(flag => UserText.NoEffect(flag, reason)));
    }

    private static void WarnOfIdleOutputFlags(ParseResult arguments, Terminal terminal, bool usesBroker, bool prints)
    {
        string[] idle = (usesBroker, prints) switch
        {
            (false, _) => ["--broker", "--user", "--ca-file", "--wait-for-broker", "--name"],
            (true, true) => ["--name"],
            _ => [],
        };
        string reason = prints ? "--print publishes nothing" : "no broker is named by --broker or --site";
        WarnOfIdleFlags(arguments, terminal, idle.Contains, reason);
    }

    private static string Describe(IReadOnlyList<string> files) =>
        files switch { [] => "standard input", [var only] => only, _ => $"{files.Count} files" };

    private static void WriteExample(string folder, Terminal terminal)
    {
        ExampleRecording.WriteTo(folder);
        string Named(string file) => Path.Join(folder, file) is var path && path.Contains(' ') ? $"\"{path}\"" : path;
        terminal.Error.WriteLine("Wrote a simulated recording and its ramp. To count its vehicles, run:");
        terminal.Error.WriteLine($"  rampnode rsu {Named(ExampleRecording.Messages)} --ramp {Named(ExampleRecording.Ramp)}");
    }

    /// <summary>A named pipe is a live feed, as standard input is.</summary>
    private static Task<BridgeSummary> ReadFilesAsync(
        IReadOnlyList<string> files, BridgeOptions options, CancellationToken cancellation)
    {
        var stream = files is [var only] ? InputFile.Open(only) : null;
        if (stream is { CanSeek: false })
        {
            return BridgeRun.ReadAsync(stream, files[0], options, cancellation);
        }

        stream?.Dispose();
        return options.IsLive
            ? throw new InputException("--live is for a feed that should never end: a pipe, --udp or --topic. A file does end.")
            : BridgeRun.ReadFilesAsync(files, options, cancellation);
    }

    private static Socket Bind(IPEndPoint address)
    {
        var socket = new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp) { ReceiveBufferSize = UdpBufferBytes };
        try
        {
            socket.Bind(address);
            return socket;
        }
        catch (SocketException error)
        {
            socket.Dispose();
            throw new InputException(
                $"Cannot listen on UDP {address}: {error.Message.TrimEnd('.')}. "
                + "Check that the address is this computer's, and that no other program has the port.",
                error);
        }
    }

    private static string CvTopic(string? name) => name switch
    {
        null => throw new InputException(
            "Give the site's name with --name or --site, to publish on ramp/NAME/cv. To publish nothing, add --print."),
        _ when Topics.SiteProblem(name) is { } rule =>
            throw new InputException($"{UserText.Quote(name)} is not allowed: {rule}."),
        _ => Topics.Cv(name),
    };

    private static Task<bool> Print(CvMessage message, TextWriter output)
    {
        output.WriteLine(Encoding.ASCII.GetString(message.ToBytes()));
        return Task.FromResult(true);
    }

    private static void Report(BridgeSummary summary, bool asJson, Terminal terminal)
    {
        if (asJson)
        {
            terminal.WriteJson(summary);
        }
        else
        {
            terminal.Error.WriteLine(
                $"{summary.In} in, {summary.Out} out, {summary.OnRamp} on the ramp."
                + (summary.Unusable is null ? "" : " Do not rely on these totals: see the warning above."));
            terminal.Error.WriteLine(
                $"Read {summary.Messages} messages, {summary.Near} of them from near the ramp. "
                + $"Dropped {summary.Stale} as repeated or out of order, and skipped {summary.Skipped} that could not be read.");
        }

        if (summary.FeedDied)
        {
            terminal.Fail("The feed has ended or fallen silent. Check the radio or the program that supplies it.");
        }
    }
}
