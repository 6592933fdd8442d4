using System.CommandLine;
using RampNode.Core.Configuration;
using RampNode.Core.Output;
using RampNode.Files;
using RampNode.Provisioning.Sites;

namespace RampNode.Cli.Shell;

/// <summary>The flags of <c>init</c> that say when and how the queue-high output places a call.</summary>
internal sealed class OutputOptions
{
    private readonly Option<string> _estimator = Flags.Text(
        "--output-estimator",
        "NAME",
        "The estimator that the queue-high output follows (default: matching). With none, the output only compares the "
            + "headline queue with its thresholds, as firmware 0.1.0 does.");
    private readonly Option<int?> _maxWait = Flags.Whole(
        "--max-wait",
        $"The wait at which the output places a call, or 0 for no limit (default: {OutputSettings.DefaultMaxWaitSeconds}).",
        0,
        OutputSettings.MostMaxWaitSeconds,
        "SECONDS");
    private readonly Option<string> _mode = Flags.Text(
        "--output-mode", "MODE", "occupancy for URMS and NTCIP 1207 controllers, or count for IRIS (default: occupancy).");
    private readonly Option<int?> _maxCall = Flags.Whole(
        "--max-call",
        "Break a call for a moment after this long, so that the controller does not fail the detector (default: never).",
        0,
        OutputSettings.MostMaxCallSeconds,
        "SECONDS");

    public Option[] All => [_estimator, _maxWait, _mode, _maxCall];

    public OutputSettings Read(ParseResult arguments)
    {
        static InputException Refuse(string problem) => new(problem);

        string estimator = arguments.GetValue(_estimator) ?? Tuning.NameOf(EstimatorKind.Matching);
        var output = new OutputSettings { HasEstimator = !WiringOptions.IsNone(estimator) };
        if (!output.HasEstimator && arguments.GetValue(_maxWait) is not null)
        {
            throw Refuse("With --output-estimator none the output does not watch the wait, so --max-wait has no effect.");
        }

        output.Estimator = output.HasEstimator ? NodeEstimators.Find(estimator, Refuse) : output.Estimator;
        output.MaxWaitSeconds = arguments.GetValue(_maxWait) ?? output.MaxWaitSeconds;
        output.Mode = arguments.GetValue(_mode) is { } mode ? OutputModes.Find(mode, Refuse) : output.Mode;
        output.MaxCallSeconds = arguments.GetValue(_maxCall) ?? output.MaxCallSeconds;
        return output;
    }
}
