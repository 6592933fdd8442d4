using System.CommandLine;
using RampNode.Cli.Gains;
using RampNode.Cli.Shell;
using RampNode.Core.Configuration;
using RampNode.Design;
using RampNode.Files;
using RampNode.Provisioning.Sites;
using RampNode.Traffic.Replay;
using static System.FormattableString;

namespace RampNode.Cli.Commands;

internal sealed class DesignCommand : CliCommand
{
    /// <summary>Half of the paper's ramp.</summary>
    private const double DefaultTypicalQueue = 16;

    private const string NoGain = "With no RSU (alpha 0) there is no gain to design, because a gain acts on CV counts.";

    private readonly Option<double?> _alpha = DesignFlags.AlphaOrNoRsu();
    private readonly Option<double?> _theta = DesignFlags.Theta();
    private readonly Option<double?> _beta = DesignFlags.Beta();
    private readonly Option<double?> _cycle = DesignFlags.Cycle();

    private readonly Option<string> _estimator = Flags.Text(
        "--estimator",
        "NAME",
        "The gain to show: robust has the best guarantee, and tuned the least expected error "
            + "(default: robust, unless the site says tuned).");

    private readonly Option<double?> _typicalQueue = DesignFlags.Within(
        Interval.TypicalQueue, "--typical-queue", "For tuned: the mean number of vehicles on the ramp", DefaultTypicalQueue);

    private readonly Option<double?> _loopDrift = DesignFlags.Within(
        Interval.LoopDrift,
        "--loop-drift",
        "For tuned: vehicles of random error that the loops gather in an hour",
        TunedDesign.DefaultLoopDrift);

    private readonly Option<bool> _write = Flags.Switch("--write", "Store the values given, and both gains, in the site file.");
    private readonly Option<string> _headline = Flags.Text(
        "--headline", "NAME", "With --write: take the site's headline queue from robust, tuned or matching from now on.");
    private readonly Option<string> _export =
        Flags.Text("--export", "FILE", "Write the program in sparse SDPA format; - is standard output.");

    private readonly Option<bool> _json = Flags.Json();
    private readonly SiteOption _site;

    public DesignCommand()
        : base(
            "design",
            "Design the gain by which connected vehicles correct the loops' count, and say what it guarantees.",
            "rampnode design --alpha 0.25",
            "rampnode design --alpha 0.1 --estimator tuned --typical-queue 12",
            "rampnode design --alpha 0.25 --export p1.dat-s --json",
            "rampnode design --site site.json --write",
            "rampnode design --site site.json --headline matching --write")
    {
        this.AddAll(_alpha, _theta, _beta, _cycle, _estimator, _typicalQueue, _loopDrift, _export, _write, _headline, _json);
        _site = new SiteOption(this);
    }

    public override Task<int> RunAsync(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        var site = _site.Read(arguments, redesignGains: true);
        var conditions = ReadConditions(arguments, site?.Ramp.Conditions);
        var tuning = IsTuned(arguments, site)
            ? new TunedInputs(
                arguments.GetValue(_typicalQueue) ?? site?.Ramp.TypicalQueue ?? DefaultTypicalQueue,
                arguments.GetValue(_loopDrift) ?? site?.Ramp.LoopDrift ?? TunedDesign.DefaultLoopDrift)
            : null;
        bool asJson = arguments.GetValue(_json);
        var export = arguments.GetValue(_export) is { } path
            ? new OutputFile(_export.Name, path, terminal, asJson, _site.Path(arguments))
            : null;
        if (conditions.Alpha == 0 && export is not null)
        {
            throw new InputException($"{NoGain} There is no program to export.");
        }

        var report = conditions.Alpha > 0 ? new DesignReport(conditions, tuning) : null;
        var changes = ReadChanges(arguments, site);
        var written = arguments.GetValue(_write) ? Store(arguments, changes) : null;
        if (export is not null)
        {
            export.Write(report!.Export);
            terminal.Error.WriteLine($"Wrote {export}.");
        }

        if (asJson)
        {
            terminal.WriteJson(report?.ToJson() ?? DesignReport.JsonWithoutGain(conditions));
        }
        else if (report is null)
        {
            terminal.Out.WriteLine($"{NoGain} The node estimates the queue with matching, from its loops alone.");
        }
        else
        {
            report.Print(export?.Report ?? terminal.Out);
        }

        if (report?.Warning is { } warning)
        {
            terminal.Warn(warning);
        }

        if (written is not null)
        {
            SayWhatWasStored(arguments, terminal, site!, written);
        }
        else if (site is not null && changes != new SiteChanges())
        {
            terminal.Error.WriteLine($"{_site.Path(arguments)} was not changed. To store these values in it, add --write.");
        }

        return Task.FromResult(0);
    }

    private P1Conditions ReadConditions(ParseResult arguments, P1Conditions? ofSite)
    {
        double alpha = arguments.GetValue(_alpha) ?? ofSite?.Alpha ?? throw new InputException(
            "Give --site, or --alpha: the share of vehicles that are connected, "
            + Invariant($"from {Interval.Alpha.Min} to {Interval.Alpha.Max}."));
        var fallback = ofSite ?? new P1Conditions(alpha);
        return new P1Conditions(
            alpha,
            arguments.GetValue(_theta) ?? fallback.Theta,
            arguments.GetValue(_beta) ?? fallback.Beta,
            arguments.GetValue(_cycle) ?? fallback.CycleSeconds);
    }

    private bool IsTuned(ParseResult arguments, Site? site) => arguments.GetValue(_estimator)?.ToLowerInvariant() switch
    {
        Estimators.Tuned => true,
        null when site?.Estimator == EstimatorKind.Tuned => true,
        null or Estimators.Robust when (arguments.GetValue(_typicalQueue) ?? arguments.GetValue(_loopDrift)) is not null =>
            throw new InputException("--typical-queue and --loop-drift shape only the tuned gain. Add --estimator tuned."),
        null or Estimators.Robust => false,
        var other => throw new InputException(
            $"--estimator must be robust or tuned, the two that have a gain, not {UserText.Quote(other)}."),
    };

    private SiteChanges ReadChanges(ParseResult arguments, Site? site) => new()
    {
        Alpha = arguments.GetValue(_alpha),
        Theta = arguments.GetValue(_theta),
        Beta = arguments.GetValue(_beta),
        CycleSeconds = arguments.GetValue(_cycle),
        TypicalQueue = arguments.GetValue(_typicalQueue),
        LoopDrift = arguments.GetValue(_loopDrift),
        Estimator = arguments.GetValue(_headline) switch
        {
            null => arguments.GetValue(_alpha) == 0 ? EstimatorKind.Matching : null,
            _ when site is null => throw new InputException("--headline is a site's setting. Name its file with --site."),
            var name => NodeEstimators.Find(name, problem => new InputException(problem)),
        },
    };

    private Site Store(ParseResult arguments, SiteChanges changes) => SiteFile.Update(
        _site.Path(arguments) ?? throw new InputException("--write stores the gains in a site file. Name it with --site."),
        changes);

    /// <summary>Names the headline and the output, since a gain that neither uses changes nothing for an operator.</summary>
    private void SayWhatWasStored(ParseResult arguments, Terminal terminal, Site before, Site after)
    {
        string path = _site.Path(arguments)!;
        string headline = Tuning.NameOf(after.Estimator);
        terminal.Error.WriteLine(after.Ramp.HasRsu ? $"Wrote both gains to {path}." : $"Wrote {path}, for a ramp with no RSU.");
        terminal.Error.WriteLine(
            $"The headline queue {(after.Estimator == before.Estimator ? "still" : "now")} comes from {headline}. "
            + SiteSummary.Output(after));
        bool canPush = after.AllowPush && before.Ramp.Conditions.CycleSeconds == after.Ramp.Conditions.CycleSeconds;
        terminal.Error.WriteLine(
            $"Send the file to the node with {(canPush ? "'rampnode push' or " : "")}'rampnode flash --config-only'.");
        if (arguments.GetValue(_estimator)?.ToLowerInvariant() is { } asked && asked != headline && after.Ramp.HasRsu
            && arguments.GetValue(_headline) is null)
        {
            terminal.Warn(
                $"--estimator only chooses the gain to show. To make {asked} the headline in place of {headline}, "
                + $"add --headline {asked}.");
        }

        bool wasTuned = (before.Estimator, after.Estimator) is (EstimatorKind.Tuned, EstimatorKind.Tuned);
        if (!wasTuned && Headline.Doubt(after, path) is { } doubt)
        {
            terminal.Warn(doubt);
        }
    }
}
