using System.CommandLine;
using System.Globalization;
using RampNode.Cli.Gains;
using RampNode.Cli.Shell;
using RampNode.Core.Configuration;
using RampNode.Design;
using RampNode.Files;
using RampNode.Messaging;
using RampNode.Provisioning.Boards;
using RampNode.Provisioning.Flashing;
using RampNode.Provisioning.Sites;
using static System.FormattableString;

namespace RampNode.Cli.Commands;

internal sealed class InitCommand : CliCommand
{
    private const string DefaultName = "ramp-1";
    private const string DefaultBoard = "olimex-esp32-poe-iso";
    private const string DefaultBroker = "127.0.0.1";
    private const int DefaultCapacity = 32;
    private const double DefaultAlpha = 0.25;

    private readonly SiteOption _site;
    private readonly Option<string> _name =
        Flags.Text("--name", "SITE", $"The site's name in MQTT topics: letters, digits, - and _ (default: {DefaultName}).");
    private readonly Option<string> _board = Flags.Text(
        "--board",
        "BOARD",
        $"One of {string.Join(", ", BoardProfile.All.Select(board => board.Id))} "
            + $"(default: {DefaultBoard}, or a larger wired board if the loops need one).");
    private readonly Option<int?> _capacity = Flags.Whole(
        "--capacity",
        $"How many vehicles the ramp holds, in all lanes (default: worked out from --length, or else {DefaultCapacity}).",
        1,
        Tuning.MaxCapacity,
        "VEHICLES");
    private readonly Option<int?> _lanes = Flags.Whole(
        "--lanes", "The lanes in which vehicles queue. Each gets its loop pins (default: pins for one lane).", 1, Ramp.MaxLanes);
    private readonly Option<int?> _bypass = Flags.Whole(
        "--bypass", "The stop-bar lane, from 1, that is not metered. It is not among --lanes.", 1, Lanes.MaxPerEnd);
    private readonly Option<double?> _length = Lengths.Option(
        "--length", "The distance from the entrance loops to the stop bar", Ramp.LengthsInMetres.Min, Ramp.LengthsInMetres.Max);
    private readonly Option<double?> _midPosition = DesignFlags.Within(
        Ramp.MidPositions,
        "--mid-position",
        "Where the mid-ramp loops lie, if there are any: 0.5 is halfway from the entrance loops to the stop bar",
        value: "SHARE");
    private readonly Option<double?> _alpha = DesignFlags.AlphaOrNoRsu(DefaultAlpha);
    private readonly Option<double?> _theta = DesignFlags.Theta();
    private readonly Option<double?> _beta =
        DesignFlags.Within(Interval.Beta, "--beta", "The weight of noise in the design", P1Conditions.DefaultBeta, "WEIGHT");
    private readonly Option<double?> _cycle = DesignFlags.Within(
        SiteFile.CycleSeconds, "--cycle", "The length of a cycle", P1Conditions.DefaultCycleSeconds, "SECONDS");
    private readonly Option<string> _gain = Flags.Text("--gain", "L1,L2", "A robust gain in place of the one that is designed.");
    private readonly Option<string> _estimator = Flags.Text(
        "--estimator",
        "NAME",
        "The estimator for the headline queue: robust, tuned or matching "
            + "(default: robust, or matching where too few vehicles are connected).");
    private readonly WiringOptions _wiring = new();
    private readonly OutputOptions _output = new();
    private readonly Option<string> _broker =
        Flags.Text("--broker", "HOST", "The MQTT broker as the node reaches it: HOST, HOST:PORT or mqtts://HOST:PORT.");
    private readonly Option<string> _caFile = Flags.Text("--ca-file", "FILE", "The broker's CA certificate (PEM). Turns TLS on.");
    private readonly Option<string> _user =
        Flags.Text("--node-user", "NAME", "The node's MQTT user, or none (default: the site's name).");
    private readonly Option<string> _wifi = Flags.Text("--wifi", "SSID", "A WPA2 network to use in place of Ethernet.");
    private readonly Option<string> _timeServer =
        Flags.Text("--time-server", "HOST", "An SNTP server, for a network without the internet.");
    private readonly Option<bool> _allowPush = Flags.Switch("--allow-push", "Let 'rampnode push' change the tuning.");
    private readonly Option<bool> _force = Flags.Switch("--force", "Replace a file that is there.");
    private readonly Option<bool> _json = Flags.Json();

    public InitCommand()
        : base(
            "init",
            "Write a site file, which describes one ramp, its board and its broker. It holds no passwords.",
            "rampnode init --name i80-main-st --length 250 --mid-position 0.5 --alpha 0 --broker 192.0.2.10",
            "rampnode init --name i80-main-st --board olimex-esp32-poe-iso --capacity 32 --alpha 0.25 --broker 192.0.2.10",
            "rampnode init --name i80-oak-ave --length 900ft --lanes 2 --bypass 3 --entry 32 --alpha 0 --broker 192.0.2.10",
            "rampnode init --site spare.json --name spare --board esp32-devkitc --wifi Workshop --entry 32,33 --stop-bar 25,26")
    {
        _site = new SiteOption(this, "The file to write (default: site.json).");
        Option[] options =
        [
            _name, _board, _capacity, _lanes, _bypass, _length, _midPosition, _alpha, _estimator, _broker, _caFile, _user,
            _wifi, _timeServer, _allowPush, .. _wiring.All, .. _output.All, _cycle, _theta, _beta, _gain, _force, _json,
        ];
        this.AddAll(options);
    }

    public override Task<int> RunAsync(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        string path = _site.Path(arguments) ?? SiteFile.DefaultPath;
        if (Path.GetExtension(path).ToUpperInvariant() is not (".JSON" or ".JSONC"))
        {
            throw new InputException(
                $"--site is the file to write, and {UserText.Quote(path)} does not end in .json. Name the site with --name.");
        }

        if (File.Exists(path) && !arguments.GetValue(_force))
        {
            throw new InputException(
                $"{path} is already there. Edit it, name another file with --site, or replace it with --force.");
        }

        var site = ReadSite(arguments);
        var headline = arguments.GetValue(_estimator) is { } chosen
            ? new Headline(NodeEstimators.Find(chosen, Refuse), "you chose it")
            : Headline.For(site.Ramp, site.RobustGain);
        site = site with { Estimator = headline.Estimator };
        SiteFile.Create(path, site);
        string?[] warnings =
        [
            Assumptions(arguments, site),
            arguments.GetValue(_board) is null && site.Board.Id != DefaultBoard
                ? $"The usual board, {DefaultBoard}, has too few pins for {site.Pins.LaneCount} loops and the outputs, "
                    + $"so this site is for the {site.Board.Name}, which has Ethernet too."
                : null,
            Lengths.FeetWarning(arguments, _length, QueueLanes(arguments), arguments.GetValue(_capacity)),
            site is { Pins.Mid: [], Ramp.MidPosition: not null }
                ? UserText.NoEffect(_midPosition.Name, "--mid none says that the ramp has no mid-ramp loops")
                : null,
            .. SiteWarnings.Of(site),
            Headline.Doubt(site, path),
        ];
        terminal.WarnOfEach(warnings);
        if (arguments.GetValue(_json))
        {
            terminal.WriteJson(new
            {
                File = path,
                Site = site.Name,
                Board = site.Board.Id,
                Gain = site.Ramp.HasRsu ? (float[])[site.RobustGain.L1, site.RobustGain.L2] : null,
                Checksum = site.ToNodeConfig().Checksum(),
                Estimator = headline.Name,
                EstimatorReason = headline.Reason,
            });
        }
        else
        {
            Print(terminal.Out, path, site, headline);
        }

        return Task.FromResult(0);
    }

    private static InputException Refuse(string problem) => new(problem);

    private static void Print(TextWriter output, string path, Site site, Headline headline)
    {
        output.WriteLine($"Wrote {path} for {site.Name} on the {site.Board.Name} (config {site.ToNodeConfig().Checksum()}).");
        string[] lines =
        [
            $"The ramp holds {site.Ramp.Capacity} vehicles.",
            .. SiteSummary.Loops(site),
            $"The headline queue comes from {headline.Name}, because {headline.Reason}.",
            SiteSummary.Output(site),
            .. ControllerSheet.Of(site),
        ];
        Array.ForEach(lines, line => output.WriteLine($"  {line}"));
        string siteFlag = path == SiteFile.DefaultPath ? "" : $" --site \"{path}\"";
        output.WriteLine($"To try it without a board: rampnode node{siteFlag}");
        output.WriteLine($"To put it on the board:    rampnode flash{siteFlag} --port PORT");
    }

    private Site ReadSite(ParseResult arguments)
    {
        string name = arguments.GetValue(_name) ?? DefaultName;
        string user = arguments.GetValue(_user) ?? name;
        var ramp = ReadRamp(arguments);
        var wiring = _wiring.Read(arguments, ramp);
        var board = arguments.GetValue(_board) is { } id
            ? BoardProfile.Find(id, Refuse)
            : wiring.ChooseBoard(BoardProfile.Find(DefaultBoard, Refuse));
        return new Site
        {
            Name = name,
            Board = board,
            Pins = wiring.On(board),
            Ramp = ramp,
            RobustGain = arguments.GetValue(_gain) is not { } gain ? ramp.DesignRobustGain()
                : ramp.HasRsu ? ParseGain(gain)
                : throw Refuse("A gain acts on CV counts, and with --alpha 0 there are none. Leave out --gain."),
            TunedGain = ramp.DesignTunedGain(),
            QueueHigh = QueueHighRule.For(ramp.Capacity),
            Output = _output.Read(arguments),
            Broker = ReadBroker(arguments),
            NodeUser = WiringOptions.IsNone(user) || user.Length == 0 ? null : user,
            Network = new SiteNetwork { WifiSsid = arguments.GetValue(_wifi), TimeServer = arguments.GetValue(_timeServer) },
            AllowPush = arguments.GetValue(_allowPush),
        };
    }

    private int QueueLanes(ParseResult arguments) =>
        arguments.GetValue(_lanes) ?? _wiring.QueueLanes(arguments, hasBypass: arguments.GetValue(_bypass) is not null);

    private Ramp ReadRamp(ParseResult arguments)
    {
        double? metres = arguments.GetValue(_length);
        double room = metres * QueueLanes(arguments) / Ramp.MetresPerVehicle ?? DefaultCapacity;
        var conditions = new P1Conditions(
            arguments.GetValue(_alpha) ?? DefaultAlpha,
            arguments.GetValue(_theta) ?? P1Conditions.DefaultTheta,
            arguments.GetValue(_beta) ?? P1Conditions.DefaultBeta,
            arguments.GetValue(_cycle) ?? P1Conditions.DefaultCycleSeconds);
        return new Ramp(arguments.GetValue(_capacity) ?? Math.Clamp((int)room, 1, Tuning.MaxCapacity), conditions)
        {
            Lanes = arguments.GetValue(_lanes),
            BypassLane = arguments.GetValue(_bypass),
            LengthMetres = metres is { } length ? (int)Math.Round(length) : null,
            MidPosition = arguments.GetValue(_midPosition),
        };
    }

    private static Gain ParseGain(string text) =>
        text.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries) is [var first, var second]
        && float.TryParse(first, NumberStyles.Float, CultureInfo.InvariantCulture, out float l1)
        && float.TryParse(second, NumberStyles.Float, CultureInfo.InvariantCulture, out float l2)
            ? new Gain(l1, l2)
            : throw new InputException(
                $"--gain must be two numbers with decimal points, as in 4.0,1.0, not {UserText.Quote(text)}.");

    private BrokerSettings ReadBroker(ParseResult arguments)
    {
        string address = arguments.GetValue(_broker) ?? DefaultBroker;
        if (arguments.GetValue(_caFile) is not { } caFile)
        {
            return BrokerSettings.Parse(address);
        }

        CaCertificate.ReadPem(caFile);
        return BrokerSettings.Parse(address, tlsByDefault: true) with { CaFile = Path.GetFullPath(caFile) };
    }

    private string? Assumptions(ParseResult arguments, Site site)
    {
        (Option Flag, object Value)[] defaults =
        [
            (_name, DefaultName), (_board, site.Board.Id), (_capacity, site.Ramp.Capacity), (_alpha, DefaultAlpha),
            (_broker, DefaultBroker),
        ];
        string assumed = string.Join(' ', defaults
            .Where(item => arguments.GetResult(item.Flag) is null)
            .Where(item => item.Flag != _capacity || site.Ramp.LengthMetres is null)
            .Select(item => Invariant($"{item.Flag.Name} {item.Value}")));
        return assumed.Length > 0 ? $"Assumed {assumed}. Put in your ramp's own values before you flash." : null;
    }
}
