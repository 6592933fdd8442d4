using System.CommandLine;
using RampNode.Cli.Gains;
using RampNode.Cli.Shell;
using RampNode.Design;
using RampNode.Files;
using RampNode.Study.Sweep;

namespace RampNode.Cli.Commands;

internal sealed class SweepCommand : CliCommand
{
    private const int DefaultSteps = 40;
    private const double DefaultMaxTheta = 0.4;
    private const string DefaultFolder = "rampnode-sweep";

    private readonly Option<int?> _steps = Flags.Whole("--steps", $"Steps along each axis (default: {DefaultSteps}).", 2, 200);

    private readonly Option<double?> _maxTheta = Flags.Number(
        "--max-theta",
        FormattableString.Invariant($"Where the theta axis ends (default: {DefaultMaxTheta})."),
        0.01,
        Interval.Theta.Max);

    private readonly Option<double?> _beta = DesignFlags.Beta();
    private readonly Option<double?> _cycle = DesignFlags.Cycle();
    private readonly Option<string> _out =
        Flags.Text("--out", "DIR", $"The folder for sweep.html and sweep.csv (default: {DefaultFolder}).");

    private readonly Option<bool> _json = Flags.Json();

    public SweepCommand()
        : base(
            "sweep",
            "Map the robust estimator's error bound by the share of connected vehicles (alpha) and its swing (theta).",
            "rampnode sweep",
            "rampnode sweep --max-theta 1 --beta 0.1 --out maps")
    {
        this.AddAll(_steps, _maxTheta, _beta, _cycle, _out, _json);
    }

    public override Task<int> RunAsync(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        string folder = WritableFolder.Create(arguments.GetValue(_out) ?? DefaultFolder);
        var sweep = GainSweep.Run(
            arguments.GetValue(_steps) ?? DefaultSteps,
            arguments.GetValue(_maxTheta) ?? DefaultMaxTheta,
            arguments.GetValue(_beta) ?? P1Conditions.DefaultBeta,
            arguments.GetValue(_cycle) ?? P1Conditions.DefaultCycleSeconds,
            new ProgressLine(terminal, "Solving"),
            cancellation);
        string report = Path.Combine(folder, "sweep.html");
        string csv = Path.ChangeExtension(report, "csv");
        SweepReport.Page(sweep).Save(report);
        AtomicFile.WriteText(csv, writer => SweepReport.WriteCsv(sweep, writer));

        int points = sweep.Guarantees.Length;
        int guaranteed = sweep.Guarantees.Cast<Guarantee>().Count(guarantee => !guarantee.PromisesNothing);
        if (arguments.GetValue(_json))
        {
            terminal.WriteJson(new { points, guaranteed, report, csv });
        }
        else
        {
            terminal.Out.WriteLine($"The error bound is below 1 at {guaranteed} of {points} points.");
            terminal.Out.WriteLine(
                "At the others it promises nothing: the robust estimator's error may be as large as the queue.");
            terminal.Out.WriteLine($"Wrote {report} and {csv}.");
        }

        return Task.FromResult(0);
    }
}
