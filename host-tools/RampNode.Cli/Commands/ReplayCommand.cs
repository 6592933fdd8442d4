using System.CommandLine;
using RampNode.Cli.Logs;
using RampNode.Cli.Shell;
using RampNode.Core.Configuration;
using RampNode.Design;
using RampNode.Files;
using RampNode.Provisioning.Sites;
using RampNode.Traffic.Logs;
using RampNode.Traffic.Replay;
using static System.FormattableString;

namespace RampNode.Cli.Commands;

internal sealed class ReplayCommand : CliCommand
{
    private const string All = "all";
    private const double MaxLengthMetres = 5000;

    private readonly Option<double?> _alpha =
        Flags.Number("--alpha", "The share of vehicles that are connected; 0 uses the loops alone.", 0, Interval.Alpha.Max);

    private readonly Option<double?> _capacity =
        Flags.Number(
            "--capacity", "The vehicles that the ramp holds, from the entrance loops to the stop bar.", 1, Tuning.MaxCapacity);

    private readonly Option<double?> _balance = Flags.Number(
        "--balance",
        "Vehicles counted in for each one counted out, for tuned, matching and vigos.",
        Tuning.MinBalance,
        Tuning.MaxBalance);

    private readonly Option<string> _estimator = Flags.Text(
        "--estimator",
        "NAME",
        $"One of {string.Join(", ", Estimators.All)}; or {All}, to compare them "
        + $"(default: the site's or the record's; else {Estimators.Robust}, or {Estimators.Matching} with no CVs).");

    private readonly Option<int?> _lanes =
        Flags.Whole("--lanes", "The lanes in which vehicles queue.", 1, LogOptions.MaxChannelsPerEnd);

    private readonly Option<double?> _length =
        Lengths.Option("--length", "The distance from the entrance loops to the stop bar", 1, MaxLengthMetres);

    private readonly Option<double?> _midPosition = Flags.Number(
        "--mid-position", "Where the mid-ramp loops lie, from 0 at the entrance to 1 at the stop bar.", 0, 1);

    private readonly Option<int?> _bypass = Flags.Whole(
        "--bypass", "The stop-bar lane, from 1, that is not metered. It is not among --lanes.", 1, LogOptions.MaxChannelsPerEnd);

    private readonly Option<string> _report =
        Flags.Text("--report", "FILE", "Write an HTML page with charts of the queue, the wait, the flows and the loops' health.");

    private readonly Option<string> _out =
        Flags.Text("--out", "FILE", "Write the queue and the wait in each cycle as CSV; - is standard output.");

    private readonly Option<bool> _json = Flags.Json();
    private readonly SiteOption _site;
    private readonly LogArguments _log;

    public ReplayCommand()
        : base(
            "replay",
            "Estimate the queue and the wait from recorded detector data, as a node would have. "
            + "With only a file, it lists the detectors that the file offers.",
            "rampnode replay cycles.csv --alpha 0.25 --capacity 32 --out queue.csv",
            "rampnode replay cycles.csv --site site.json --estimator all",
            "rampnode replay events.csv --entry 16,17 --stop-bar 19,20 --capacity 32",
            "rampnode replay ramp.xlsx --entry eq_1,eq_2 --mid iq_1,iq_2 --stop-bar pq_1,pq_2 --capacity 60 --report ramp.html")
    {
        this.AddAll(_alpha, _capacity, _lanes, _length, _midPosition, _bypass, _estimator, _balance, _out, _report, _json);

        (_site, _log) = (new SiteOption(this), new LogArguments(this));
    }

    public override Task<int> RunAsync(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        if (arguments.GetValue(_alpha) is > 0 and var alpha && alpha < Interval.Alpha.Min)
        {
            throw new InputException(Invariant($"--alpha must be a number from {Interval.Alpha.Min} to 1, or 0 for no CVs."));
        }

        var site = _site.Path(arguments) is null ? null : _site.ReadForNode(arguments, terminal);
        var options = new ReplayOptions
        {
            Estimators = Chosen(arguments.GetValue(_estimator) ?? (site is null ? null : Tuning.NameOf(site.Estimator))),
            Alpha = arguments.GetValue(_alpha),
            Capacity = arguments.GetValue(_capacity),
            Balance = arguments.GetValue(_balance),
            Lanes = arguments.GetValue(_lanes),
            LengthMetres = arguments.GetValue(_length),
            MidPosition = arguments.GetValue(_midPosition),
            BypassLane = arguments.GetValue(_bypass),
            KeepsTimeline = arguments.GetValue(_report) is not null,
            Site = site is null ? null : SettingsOf(site, arguments.GetValue(_alpha)),
            InitialQueue = site?.Ramp.InitialQueue ?? 0,
        };
        string capacity = site is null && options.Capacity is null ? " --capacity VEHICLES" : "";
        using var log = _log.Open(arguments, terminal, site, options.Rules(site?.Detectors ?? new()), capacity, cancellation);
        bool asJson = arguments.GetValue(_json);
        string?[] inputs = [.. log.FileNames, _site.Path(arguments)];
        var output = arguments.GetValue(_out) is { } path ? new OutputFile(_out.Name, path, terminal, asJson, inputs) : null;
        var page = arguments.GetValue(_report) is { } pagePath
            ? new OutputFile(_report.Name, pagePath, terminal, asJson, inputs)
            : null;
        if (output is not null && page is not null && InputFile.AreSame($"{output}", $"{page}"))
        {
            throw new InputException("--out and --report name the same file. Give each its own.");
        }

        bool isWorkedOut = options.Capacity is null && site is null && log.RecordedCapacity is null;
        var result = Run(log, options, output, cancellation);
        string?[] slips =
        [
            .. _log.UnusedFlags(log, arguments),
            site?.Ramp.Conditions.CycleSeconds is { } seconds && seconds != log.CycleSeconds
                ? Invariant($"The site's gains are for {seconds} s cycles, and the log's are {log.CycleSeconds} s.")
                : null,
            GeometryWarning(arguments, options, result, isWorkedOut),
        ];
        result = result with { Warnings = [.. slips.OfType<string>(), .. result.Warnings] };
        terminal.WarnOfEach(result.Warnings);
        string[] written = [.. new[] { output, page }.OfType<OutputFile>().Select(file => $"{file}")];
        var report = new ReplayReport(log, result, written) { CapacityIsWorkedOut = isWorkedOut };
        page?.Write(writer => writer.Write(new ReplayPage(log, result, report).Build()));
        if (asJson)
        {
            terminal.WriteJson(report.ToJson());
        }
        else
        {
            report.Print(page?.Report == terminal.Error ? terminal.Error : output?.Report ?? terminal.Out);
        }

        return Task.FromResult(0);
    }

    /// <summary>A site file's own values have been checked already, when it was read.</summary>
    private string? GeometryWarning(ParseResult arguments, ReplayOptions options, ReplayResult result, bool isWorkedOut)
    {
        var (layout, capacity) = (result.Layout, isWorkedOut ? null : result.Capacity);
        return Lengths.FeetWarning(arguments, _length, layout.Lanes > 0 ? layout.Lanes : null, capacity)
            ?? (options is { Capacity: null, Lanes: null, LengthMetres: null }
                ? null
                : SiteWarnings.OfCapacity(layout.LengthMetres, layout.Lanes, result.Capacity));
    }

    private static IReadOnlyList<string> Chosen(string? typed) => typed?.ToLowerInvariant() switch
    {
        null => [],
        All => Estimators.All,
        var name when Estimators.All.Contains(name) => [name],
        _ => throw new InputException(
            $"There is no estimator {UserText.Quote(typed)}. {UserText.Suggest(typed, [.. Estimators.All, All])}"),
    };

    /// <summary>Another α gets the gains that <c>design --write</c> would store for it.</summary>
    private static EstimatorSettings SettingsOf(Site site, double? alpha)
    {
        var ramp = alpha is { } given ? site.Ramp with { Conditions = site.Ramp.Conditions with { Alpha = given } } : site.Ramp;
        var (robust, tuned) = ramp == site.Ramp
            ? (site.RobustGain, site.TunedGain)
            : (ramp.DesignRobustGain(), ramp.DesignTunedGain());
        return new EstimatorSettings((float)ramp.Conditions.Alpha, ramp.Capacity, robust, tuned, (float)ramp.Balance)
        {
            Layout = ramp.Layout,
        };
    }

    private static ReplayResult Run(RampLog log, ReplayOptions options, OutputFile? output, CancellationToken cancellation)
    {
        ReplayResult? result = null;
        output?.Write(writer => result = LogReplay.Run(log, options, writer, cancellation));
        return result ?? LogReplay.Run(log, options, csv: null, cancellation);
    }
}
