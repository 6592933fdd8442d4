using RampNode.Core.Estimation;

namespace RampNode.Scorecard.Trials;

internal readonly record struct Estimate(float Queue, float StandardDeviation, float Wait, bool IsTrusted, Doubts Doubts);

/// <summary>What <c>matching</c> said in each cycle, beside the truth. Its figures are of the metered cycles.</summary>
internal sealed record Outcome(Step[] Steps, Estimate[] Estimates)
{
    public double Rmse => Math.Sqrt(Mean((step, estimate) => Math.Pow(estimate.Queue - step.Queue, 2)));

    public double Bias => Mean((step, estimate) => estimate.Queue - step.Queue);

    public double WaitRmse => Math.Sqrt(Mean((step, estimate) => Math.Pow(estimate.Wait - step.Wait, 2)));

    /// <summary>The share of cycles in which the truth was within two standard deviations.</summary>
    public double InBand =>
        Mean((step, estimate) => Math.Abs(estimate.Queue - step.Queue) <= 2 * estimate.StandardDeviation ? 1 : 0);

    public static Outcome Pool(IEnumerable<Outcome> outcomes)
    {
        Outcome[] all = [.. outcomes];
        return new Outcome([.. all.SelectMany(one => one.Steps)], [.. all.SelectMany(one => one.Estimates)]);
    }

    public static Outcome[] Of(IEnumerable<Trial> trials) => [.. trials.AsParallel().AsOrdered().Select(trial => trial.Run())];

    public static double GeometricMean(IEnumerable<double> values) => Math.Exp(values.Average(Math.Log));

    /// <summary>The geometric mean, so that a short ramp counts as much as a long one.</summary>
    public static double RmseOf(IEnumerable<Outcome> outcomes) => GeometricMean(outcomes.Select(outcome => outcome.Rmse));

    public Outcome Part(Range cycles) => new(Steps[cycles], Estimates[cycles]);

    /// <summary>The share of the cycles that meet the first condition which also meet the second.</summary>
    public double Share(Func<Step, bool> among, Func<Estimate, bool> counts) =>
        Steps.Zip(Estimates).Where(pair => among(pair.First)).Average(pair => counts(pair.Second) ? 1.0 : 0);

    private double Mean(Func<Step, Estimate, double> value) =>
        Steps.Zip(Estimates).Where(pair => pair.First.IsMetered).Average(pair => value(pair.First, pair.Second));
}
