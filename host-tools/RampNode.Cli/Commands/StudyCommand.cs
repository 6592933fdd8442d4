using System.CommandLine;
using System.Globalization;
using RampNode.Cli.Shell;
using RampNode.Core.Output;
using RampNode.Files;
using RampNode.Study;
using static System.FormattableString;

namespace RampNode.Cli.Commands;

internal sealed class StudyCommand : CliCommand
{
    private static readonly StudyPlan Full = new();

    private readonly Option<string> _out = new("--out")
    {
        Description = "The folder for report.html and the CSV files.",
        HelpName = "DIR",
        DefaultValueFactory = _ => "rampnode-study",
    };

    private readonly Option<bool> _short = Flags.Switch("--short", "A quick check: one seed, 13:00 to 15:30.");

    private readonly Option<double?> _rampLength = Flags.Number(
        "--ramp-length", Invariant($"Metres from entry loop to stop bar (default: {Full.Scenario.RampLengthMetres})."), 50, 1000);

    private readonly Option<int?> _rampLanes =
        Flags.Whole("--ramp-lanes", $"Metered lanes (default: {Full.Scenario.RampLanes}).", 1, 4);

    private readonly Option<int?> _mainlineLanes =
        Flags.Whole("--mainline-lanes", $"Freeway lanes (default: {Full.Scenario.MainlineLanes}).", 1, 6);

    private readonly Option<double[]> _rampDemand = Demand("--ramp-demand", Full.Scenario.RampDemand);
    private readonly Option<double[]> _mainlineDemand = Demand("--mainline-demand", Full.Scenario.MainlineDemand);

    private readonly Option<double?> _targetOccupancy = Flags.Number(
        "--target-occupancy",
        Invariant($"ALINEA's target in per cent (default: {Full.Scenario.TargetOccupancyPercent})."),
        1,
        50);

    private readonly Option<double?> _setPoint = Flags.Number(
        "--set-point",
        "The queue that X/Q aims for and the pin calls at, in per cent of the ramp "
        + Invariant($"(default: {Full.Scenario.SetPointPercent})."),
        10,
        100);

    private readonly Option<int?> _maxWait = Flags.Whole(
        "--max-wait",
        $"The longest wait that the node and IRIS allow (default: {Full.Scenario.MaxWaitSeconds}).",
        OutputSettings.LeastMaxWaitSeconds,
        OutputSettings.MostMaxWaitSeconds,
        "SECONDS");

    private readonly Option<double?> _alpha = Flags.Number(
        "--alpha",
        "The share of vehicles that are connected while the meter is steered, or 0 for none "
        + Invariant($"(default: {Full.ClosedLoopAlpha})."),
        0,
        1);

    private readonly Option<string> _controllers = Flags.Text(
        "--controllers",
        "NAMES",
        $"Run only these, with commas, and skip the paper's tables: {string.Join(", ", CaseStudy.ControllerNames)}. "
        + "pin@0.05 is the pin with 5% connected vehicles.");

    private readonly Option<double?> _midPosition = Flags.Number(
        "--mid-position",
        "Where the mid-ramp loops lie, from 0 at the entry loop to 1 at the stop bar "
        + Invariant($"(default: {Full.Scenario.MidPosition})."),
        0.05,
        0.95);

    private readonly Option<double?> _midThreshold = Flags.Number(
        "--mid-threshold",
        Invariant($"The mid-ramp occupancy, in per cent, at which mid-override acts (default: {Full.MidThresholdPercent})."),
        1,
        100);

    private readonly Option<int?> _signalCycle = Flags.Whole(
        "--signal-cycle", "Feed the ramp in platoons, from a traffic signal with this cycle.", 30, 240, "SECONDS");

    private readonly Option<string> _fail = Flags.Text(
        "--fail", "LOOP", $"Let one loop fail at 16:00: {string.Join(", ", LoopFailure.Names)}.");

    private readonly Option<int?> _seeds =
        Flags.Whole("--seeds", $"Afternoons for each controller (default: {Full.Seeds}).", 1, 100);

    private readonly Option<int?> _firstSeed =
        Flags.Whole("--first-seed", $"The seed of the first afternoon (default: {Full.FirstSeed}).", 0, 1_000_000);

    private readonly Option<bool> _json = Flags.Json();

    public StudyCommand()
        : base(
            "study",
            "Simulate a metered ramp in SUMO: how well the queue is estimated, and how well the node's pin steers the meter.",
            "rampnode study",
            "rampnode study --short --json",
            "rampnode study --controllers override,mid-override,iris,pin --alpha 0 --seeds 10",
            "rampnode study --ramp-length 180 --ramp-lanes 2 --ramp-demand 700,1300,700 --seeds 3 --out elm-street")
    {
        this.AddAll(
            _out, _short, _rampLength, _rampLanes, _mainlineLanes, _rampDemand, _mainlineDemand, _midPosition, _signalCycle,
            _fail, _targetOccupancy, _setPoint, _maxWait, _midThreshold, _alpha, _controllers, _seeds, _firstSeed, _json);
    }

    public override async Task<int> RunAsync(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        var summary = await CaseStudy.RunAsync(
            Plan(arguments),
            arguments.GetRequiredValue(_out),
            terminal.Environment("SUMO_HOME"),
            new ProgressLine(terminal, "Simulating"),
            cancellation);
        if (arguments.GetValue(_json))
        {
            terminal.WriteJson(summary);
        }
        else
        {
            new StudyText(summary, terminal.Out).Print();
        }

        return 0;
    }

    private static Option<double[]> Demand(string name, IEnumerable<double> byDefault) => new(name)
    {
        Description = "Vehicles an hour in all lanes, at evenly spaced times from 13:00 to 20:00 "
            + $"(default: {string.Join(',', byDefault)}, scaled to the lanes).",
        HelpName = "A,B,...",
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            double[] flows = [.. text.Split(',').Select(part =>
                double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double flow) ? flow : double.NaN)];
            if (flows.Any(double.IsNaN))
            {
                result.AddError($"{name} must be numbers separated by commas, as in 400,650,400, not {UserText.Quote(text)}.");
            }

            return flows;
        },
    };

    private StudyPlan Plan(ParseResult arguments)
    {
        var plan = arguments.GetValue(_short) ? StudyPlan.Brief : Full;
        string[]? controllers = arguments.GetValue(_controllers)?.Split(',', StringSplitOptions.TrimEntries);
        if (arguments.GetValue(_midThreshold) is not null && controllers?.Contains("mid-override") == false)
        {
            throw new InputException("--mid-threshold is for the controller mid-override. Add that to --controllers.");
        }

        return new StudyPlan
        {
            Seeds = arguments.GetValue(_seeds) ?? plan.Seeds,
            FirstSeed = arguments.GetValue(_firstSeed) ?? plan.FirstSeed,
            ClosedLoopAlpha = arguments.GetValue(_alpha) ?? plan.ClosedLoopAlpha,
            Controllers = controllers,
            MidThresholdPercent = arguments.GetValue(_midThreshold) ?? plan.MidThresholdPercent,
            Scenario = plan.Scenario with
            {
                MidPosition = arguments.GetValue(_midPosition) ?? plan.Scenario.MidPosition,
                SignalCycleSeconds = arguments.GetValue(_signalCycle),
                LoopFailure = arguments.GetValue(_fail) is { } failure ? LoopFailure.Parse(failure) : null,
                RampLengthMetres = arguments.GetValue(_rampLength) ?? plan.Scenario.RampLengthMetres,
                RampLanes = arguments.GetValue(_rampLanes) ?? plan.Scenario.RampLanes,
                MainlineLanes = arguments.GetValue(_mainlineLanes) ?? plan.Scenario.MainlineLanes,
                RampDemand = arguments.GetValue(_rampDemand) is [_, ..] ramp ? ramp : null,
                MainlineDemand = arguments.GetValue(_mainlineDemand) is [_, ..] mainline ? mainline : null,
                TargetOccupancyPercent = arguments.GetValue(_targetOccupancy) ?? plan.Scenario.TargetOccupancyPercent,
                SetPointPercent = arguments.GetValue(_setPoint) ?? plan.Scenario.SetPointPercent,
                MaxWaitSeconds = arguments.GetValue(_maxWait) ?? plan.Scenario.MaxWaitSeconds,
            },
        };
    }
}
