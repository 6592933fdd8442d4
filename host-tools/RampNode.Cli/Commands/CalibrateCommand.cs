using System.CommandLine;
using RampNode.Cli.Gains;
using RampNode.Cli.Logs;
using RampNode.Cli.Shell;
using RampNode.Core.Configuration;
using RampNode.Files;
using RampNode.Provisioning.Sites;
using RampNode.Traffic.Calibration;
using RampNode.Traffic.Logs.Checks;

namespace RampNode.Cli.Commands;

internal sealed class CalibrateCommand : CliCommand
{
    private readonly Option<double?> _coverage =
        Flags.Number(
            "--coverage", "The share of cycles in which the CV share is to lie within theta of alpha (default: 0.9).", 0.01, 1);

    private readonly Option<bool> _write =
        Flags.Switch("--write", "Write the values to the site file, and design its gains anew.");
    private readonly Option<bool> _force = Flags.Switch("--force", "With --write: write them in spite of a warning about them.");
    private readonly Option<bool> _json = Flags.Json();
    private readonly SiteOption _site;
    private readonly LogArguments _log;

    public CalibrateCommand()
        : base(
            "calibrate",
            "Measure a ramp's constants from a log: how its loops' counts compare and, with connected vehicles, "
            + "their share and the typical queue.",
            "rampnode calibrate cycles.csv",
            "rampnode calibrate \"records/main-st_*.csv\" --site site.json --write")
    {
        this.AddAll(_coverage, _write, _force, _json);
        _site = new SiteOption(this, "The site file for --write. It also gives an event log's channels.");
        _log = new LogArguments(this);
    }

    public override Task<int> RunAsync(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        string? target = !arguments.GetValue(_write) ? null
            : _site.Path(arguments) ?? throw new InputException("--write needs a site file. Name it with --site.");
        var site = _site.Read(arguments, redesignGains: true);
        var rules = new LoopRules(site?.Detectors ?? new()) { Capacity = site?.Ramp.Capacity, Lanes = site?.Ramp.Lanes };
        using var log = _log.Open(arguments, terminal, site, rules, otherFlags: "", cancellation);
        var calibration = RampCalibration.Of(log, arguments.GetValue(_coverage) ?? RampCalibration.DefaultCoverage, cancellation);
        var update = site is null ? null : new SiteCalibration(site, log, calibration);
        var report = new CalibrationReport(log, calibration, update);
        report.Warnings.InsertRange(0, _log.UnusedFlags(log, arguments).Concat(UnusedFlags(arguments, calibration)));
        terminal.WarnOfEach(report.Warnings);
        if (target is not null && update is not null)
        {
            if (!arguments.GetValue(_force) && update.IsDoubtful)
            {
                throw new InputException(
                    $"{target} was not changed, because of the warning above. To write the values anyway, add --force.");
            }

            var updated = SiteFile.Update(target, update.Changes);
            if (updated.Estimator == EstimatorKind.Robust && Headline.Doubt(updated, target) is { } doubt)
            {
                terminal.Warn(doubt);
                report.Warnings.Add(doubt);
            }
        }

        if (arguments.GetValue(_json))
        {
            terminal.WriteJson(report.ToJson(target));
        }
        else
        {
            report.Print(terminal.Out, target);
        }

        return Task.FromResult(0);
    }

    private IEnumerable<string> UnusedFlags(ParseResult arguments, RampCalibration calibration)
    {
        if (arguments.GetValue(_force) && !arguments.GetValue(_write))
        {
            yield return UserText.NoEffect(_force.Name, $"nothing is written without {_write.Name}");
        }

        if (arguments.GetValue(_coverage) is not null && calibration.Theta is null)
        {
            yield return UserText.NoEffect(_coverage.Name, "the log has no connected vehicles");
        }
    }
}
