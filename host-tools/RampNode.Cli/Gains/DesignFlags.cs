using System.CommandLine;
using RampNode.Cli.Shell;
using RampNode.Design;
using RampNode.Provisioning.Sites;

namespace RampNode.Cli.Gains;

/// <summary>Flags with the limits of the designs, for <c>design</c>, <c>sweep</c> and <c>init</c>.</summary>
internal static class DesignFlags
{
    public static Option<double?> AlphaOrNoRsu(double? fallback = null)
    {
        var option = Within(
            Interval.Alpha with { Min = 0 },
            "--alpha",
            "The share of vehicles that are connected (CVs), or 0 for a ramp with no roadside unit",
            fallback,
            "SHARE");
        var parse = option.CustomParser!;
        option.CustomParser = result =>
        {
            double? alpha = parse(result);
            if (alpha > 0 && alpha < Interval.Alpha.Min)
            {
                result.AddError($"--alpha {Ramp.TooFewCvs}");
            }

            // Adding zero turns -0 into 0.
            return alpha + 0;
        };
        return option;
    }

    public static Option<double?> Theta() => Within(
        Interval.Theta, "--theta", "How far the CV share on the ramp may stray from alpha", P1Conditions.DefaultTheta, "SHARE");

    public static Option<double?> Beta() =>
        Within(Interval.Beta, "--beta", "The weight of mu2 in the objective mu1 + beta * mu2", P1Conditions.DefaultBeta);

    public static Option<double?> Cycle() =>
        Within(Interval.CycleSeconds, "--cycle", "The cycle in seconds", P1Conditions.DefaultCycleSeconds);

    public static Option<double?> Within(
        Interval interval, string name, string description, double? fallback = null, string value = Flags.NumberValue) =>
        Flags.Number(
            name,
            fallback is null ? $"{description}." : FormattableString.Invariant($"{description} (default: {fallback})."),
            interval.Min,
            interval.Max,
            value);
}
