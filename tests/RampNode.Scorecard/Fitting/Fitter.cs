using System.Numerics;
using RampNode.Scorecard.Generator;
using RampNode.Scorecard.Trials;
using static System.FormattableString;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace RampNode.Scorecard.Fitting;

/// <summary>
/// Fits the constants by Levenberg and Marquardt's method, with slopes from central differences. Each round draws fresh
/// ramps, so no constant can learn one by heart, and the later rounds take ever smaller steps, which averages them.
/// </summary>
/// <param name="real">Logs of real ramps, which join every round.</param>
internal sealed class Fitter(IReadOnlyList<Constant> constants, IReadOnlyList<Trial> real, TextWriter log)
{
    /// <summary>How far each constant is moved either way for its slope, as a share of its range.</summary>
    private const double Probe = 0.05;

    /// <summary>The real logs' share of the loss.</summary>
    private const double RealShare = 0.3;

    private static readonly double[] Dampings = [0.03, 0.1, 0.3, 1];

    /// <summary>Layton and Bangerter, cold and in a row. The two count alike, and most of the weight is for no CVs.</summary>
    public static IReadOnlyList<Trial> RealLogs(UtahStudy utah) =>
        [.. from ramp in UtahStudy.FittedRamps
            from share in new (double Alpha, double Weight)[] { (0, 4), (0.01, 0.7), (0.05, 0.7), (0.25, 1) }
            let cold = utah.Cold(ramp, share.Alpha, seed: -1).ToList()
            from trial in cold.Select(one => one with { Weight = share.Weight / cold.Count })
                .Append(utah.InARow(ramp, share.Alpha, seed: -2) with { Weight = share.Weight / 4 })
            select trial];

    public Loss Batch(int seed, int ramps)
    {
        var generated = FittingData.Ramps(seed * ramps, ramps);
        double scale = RealShare / (1 - RealShare) * generated.Sum(trial => trial.Weight) / real.Sum(trial => trial.Weight);
        return new Loss(generated.Concat(real.Select(trial => trial with { Weight = trial.Weight * scale })));
    }

    public void Run(int firstSeed, int rounds, int ramps)
    {
        Matrix? curvature = null;
        for (int round = 0; round < rounds; round++)
        {
            var loss = Batch(firstSeed + round, ramps);
            double[] start = [.. constants.Select(constant => constant.Place)];
            var centre = loss.Evaluate();
            var (slope, fresh) = Measure(loss, centre, start);
            curvature = curvature is null ? fresh : (curvature + fresh) / 2;

            // A constant that presses against the end of its range stays out of the step.
            double Stiffness(int i) => (start[i] < 0.001 && slope[i] > 0) || (start[i] > 0.999 && slope[i] < 0) ? 1e6 : 0;
            var stiff = Vector.Build.Dense(start.Length, Stiffness);
            var steps =
                Dampings.Select(damping => (curvature + Matrix.Build.DenseOfDiagonalVector(stiff + damping)).Solve(-slope));
            var (step, reached) = steps.Select(way => (way, At(way, 1).Loss)).MinBy(tried => tried.Loss);
            int settled = Math.Max(0, round - (rounds / 3));
            var end = At(step, reached < centre.Loss ? 1 / (1.5 + (settled / 1.5)) : 0);
            log.WriteLine(
                Invariant($"Round {round + 1} of {rounds}, on {loss.Cycles} cycles: ")
                + Invariant($"loss {centre.Loss:0.0000} to {end.Loss:0.0000}, RMSE {centre.Rmse:0.000} to {end.Rmse:0.000}"));

            Loss.Point At(Vector way, double share)
            {
                for (int i = 0; i < start.Length; i++)
                {
                    constants[i].Place = start[i] + (share * way[i]);
                }

                return loss.Evaluate();
            }
        }
    }

    private static double Dot(float[] one, float[] other)
    {
        var sum = Vector<float>.Zero;
        int at = 0;
        for (; at + Vector<float>.Count <= one.Length; at += Vector<float>.Count)
        {
            sum += new Vector<float>(one, at) * new Vector<float>(other, at);
        }

        return System.Numerics.Vector.Sum(sum) + one[at..].Zip(other[at..], (a, b) => a * b).Sum();
    }

    private (Vector Slope, Matrix Curvature) Measure(Loss loss, Loss.Point centre, double[] places)
    {
        var slope = Vector.Build.Dense(places.Length);
        float[][] changes = new float[places.Length][];
        for (int i = 0; i < places.Length; i++)
        {
            var constant = constants[i];
            float value = constant.Value;
            constant.Place = places[i] - Probe;
            var (low, below) = (constant.Place, loss.Evaluate());
            constant.Place = places[i] + Probe;
            var (high, above) = (constant.Place, loss.Evaluate());
            constant.Value = value;
            slope[i] = (above.Loss - below.Loss) / (high - low);
            changes[i] = loss.Change(centre, below, above, high - low);
        }

        var half = Matrix.Build.Dense(places.Length, places.Length, (i, j) => i < j ? 0 : Dot(changes[i], changes[j]));
        return (slope, half + half.StrictlyLowerTriangle().Transpose());
    }
}
