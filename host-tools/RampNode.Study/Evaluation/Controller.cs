using System.Globalization;
using RampNode.Core.Configuration;
using RampNode.Core.Estimation;
using RampNode.Core.Output;
using RampNode.Files;
using RampNode.Study.Merge;
using RampNode.Study.Metering;
using RampNode.Study.Sensing;
using RampNode.Traffic.Replay;
using RampNode.Traffic.Simulation;
using static System.FormattableString;

namespace RampNode.Study.Evaluation;

/// <summary>
/// ALINEA with one way to keep the queue on the ramp: an override, IRIS's limits, or X/Q on a source of the queue.
/// </summary>
/// <param name="Source">The name of one of the controllers below, or of an estimator.</param>
/// <param name="FaultyLoops">For X/Q: instead of the paper's noise, the loops miss and double vehicles as in the field.</param>
/// <param name="Alpha">For the pin: a share of connected vehicles other than the study's.</param>
internal sealed record Controller(string Source, bool FaultyLoops = false, double? Alpha = null)
{
    public static Controller Override { get; } = new("override");

    public static Controller TrueQueue { get; } = new("true");

    public static Controller Pin { get; } = new("pin");

    public static Controller MidOverride { get; } = new("mid-override");

    public static Controller Iris { get; } = new("iris");

    /// <summary>The pin in the count mode, read by an override that counts each lane's queue.</summary>
    public static Controller PinCount { get; } = new("pin-count");

    /// <summary>The pin in the count mode, read by IRIS.</summary>
    public static Controller IrisCount { get; } = new("iris-count");

    public static Controller[] All { get; } =
    [
        Override, new(Estimators.Robust), new(Estimators.Matching), TrueQueue,
        new(Estimators.Robust, FaultyLoops: true), new(Estimators.Matching, FaultyLoops: true), Pin, MidOverride, Iris,
        PinCount, IrisCount,
    ];

    /// <summary>For flags, JSON and CSV.</summary>
    public string Name => FaultyLoops ? $"{Source}-faulty-loops" : Alpha is { } alpha ? Invariant($"{Source}@{alpha}") : Source;

    public string Title =>
        this == Override ? "Occupancy override"
        : this == MidOverride ? "Override with a mid-ramp loop"
        : this == Iris ? "IRIS's queue limits"
        : IsPin ? (Source == Pin.Source ? "The node's pin" : Source == PinCount.Source ? "The pin, counted" : "IRIS on the pin")
            + (Alpha is { } alpha ? Invariant($", {alpha * 100:0.#}% CVs") : "")
        : this == TrueQueue ? "X/Q on the true queue"
        : $"X/Q on {Source}{(FaultyLoops ? ", faulty loops" : "")}";

    public bool IsPin => Source == Pin.Source || IsCountMode;

    public bool IsCountMode => Source == PinCount.Source || Source == IrisCount.Source;

    /// <summary>What a ramp can have without a node, and so what the pin is compared with.</summary>
    public bool IsRival => this == Override || this == MidOverride || this == Iris;

    /// <summary>The controllers that the plan names, or else all that its ramp allows, but for the count mode's.</summary>
    /// <exception cref="InputException">A name is unknown, or its controller cannot run on this ramp.</exception>
    public static Controller[] Of(StudyPlan plan)
    {
        RequireShare(plan.ClosedLoopAlpha, "--alpha");
        if (plan.Controllers is null)
        {
            return [.. All.Where(controller => !controller.IsCountMode && controller.Obstacle(plan) is null)];
        }

        Controller[] named = [.. plan.Controllers.Select(Parse).Distinct()];
        return named.Length == 0 ? throw new InputException("Name at least one controller.")
            : named.Select(controller => controller.Obstacle(plan)).OfType<string>().FirstOrDefault() is { } obstacle
            ? throw new InputException(obstacle)
            : named;
    }

    /// <summary>The controller for one afternoon.</summary>
    public IMeterControl Create(StudyPlan plan, MergeNetwork network, int seed)
    {
        var (scenario, loops) = (plan.Scenario, new FieldLoops(network, seed));
        if (IsPin)
        {
            double alpha = Alpha ?? plan.ClosedLoopAlpha;
            var config = RampNodeConfig.For(scenario, alpha, IsCountMode ? OutputMode.Count : OutputMode.Occupancy);
            var node = new FieldNode(config, loops, alpha > 0 ? new FieldRsu(network, alpha, seed) : null);
            var counted = IsCountMode ? new CountedLanes(scenario.RampLanes, config.Tuning.QueueHighOn) : null;
            return Source == IrisCount.Source
                ? new IrisControl(scenario, loops, node)
                : new PinControl(scenario, loops, node, counted);
        }

        return this == MidOverride ? new LoopOverride(scenario, loops, plan.MidThresholdPercent)
            : this == Iris ? new IrisControl(scenario, loops, node: null)
            : this == Override && scenario.LoopFailure is not null ? new LoopOverride(scenario, loops, midThresholdPercent: null)
            : new CycleControl(scenario, this == Override ? null : Feed(plan, seed));
    }

    /// <summary>
    /// X/Q's source. The feed senses the afternoon so far anew in each cycle and takes the last row. That needs the earlier
    /// rows to come out as they did before, which holds for the paper's sensing but not for the field's. So the loops'
    /// faults are drawn here, on the counts.
    /// </summary>
    public QueueFeed Feed(StudyPlan plan, int seed)
    {
        double alpha = plan.ClosedLoopAlpha;
        var estimator = this == TrueQueue ? null
            : Source == Estimators.Matching ? new MatchingEstimator((float)alpha, plan.Scenario.Capacity, balance: 1)
            : Estimators.Create(Source, RampEstimators.Design(plan.Scenario, alpha, []));
        var (sensors, field) = (FaultyLoops ? new Sensors(alpha) : Sensors.Paper(alpha), Sensors.Field(alpha));
        var faults = new Random(StudyPlan.SensorSeed(seed));
        float Counted(float vehicles, LoopErrors errors) =>
            Enumerable.Range(0, (int)vehicles).Sum(_ => errors.DrawCounts(faults));
        int cycles = 0;
        return vehicles =>
        {
            var cycle = new SensedTraffic(vehicles, sensors, StudyPlan.SensorSeed(seed))
                .Cycles(0, Scenario.CycleSeconds, ++cycles)[^1];
            if (FaultyLoops)
            {
                cycle.Input.In = Counted(cycle.Input.In, field.Entry);
                cycle.Input.Out = Counted(cycle.Input.Out, field.StopBar);
                (cycle.Input.EntryLanes, cycle.Input.StopBarLanes) = ([], []);
            }

            estimator?.Update(cycle.Input);
            return new QueueReading(estimator?.Queue ?? cycle.TrueQueue, cycle.Input.In);
        };
    }

    private static Controller Parse(string name)
    {
        if (name.Split('@') is [var source, var share] && new Controller(source) is { IsPin: true } pin)
        {
            double alpha =
                double.TryParse(share, NumberStyles.Float, CultureInfo.InvariantCulture, out double read) ? read : double.NaN;
            RequireShare(alpha, $"The share of connected vehicles in {UserText.Quote(name)}");
            return pin with { Alpha = alpha };
        }

        return All.FirstOrDefault(controller => controller.Name == name) ?? throw new InputException(
            $"There is no controller {UserText.Quote(name)}. {UserText.Suggest(name, [.. All.Select(known => known.Name)])}");
    }

    private static void RequireShare(double alpha, string what)
    {
        if (alpha != 0 && !((float)alpha >= Tuning.MinAlpha && alpha <= 1))
        {
            throw new InputException(Invariant($"{what} must be 0, or from {Tuning.MinAlpha} to 1."));
        }
    }

    private string? Obstacle(StudyPlan plan) =>
        Source == Estimators.Robust && plan.ClosedLoopAlpha == 0
            ? $"The controller {Name} needs connected vehicles. Leave it out, or give an --alpha above 0."
            : plan.Scenario.LoopFailure is not null && !IsPin && !IsRival
            ? $"The controller {Name} is fed whole cycles and would not see the loop fail. Leave out the one or the other."
            : null;
}
