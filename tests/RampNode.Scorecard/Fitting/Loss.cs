using System.Collections.Concurrent;
using RampNode.Scorecard.Trials;

namespace RampNode.Scorecard.Fitting;

/// <summary>
/// What a fit makes small. It is the weighted mean, over the trials, of
/// <code>log RMSE of the queue − BandWeight · log likelihood of the truth by the band + WaitWeight · log RMSE of the wait</code>
/// The logarithms make a short ramp count as much as a long one.
/// </summary>
internal sealed class Loss(IEnumerable<Trial> trials)
{
    private const double BandWeight = 0.2;
    private const double WaitWeight = 0.2;

    /// <summary>A wait that is put too short misses a call, which is worse than an early one.</summary>
    private const double ShortWaitWeight = 1.5;

    /// <summary>How much a cycle counts while the meter is dark.</summary>
    private const double DarkWeight = 0.1;

    /// <summary>The band is judged as Student's distribution with these degrees of freedom, so no one cycle rules.</summary>
    private const double Freedom = 8;

    // Errors below these, in vehicles and in seconds, are as good as none.
    private const double LeastError = 0.3;
    private const double LeastWaitError = 5;

    /// <summary>The curvature is taken from one cycle in this many.</summary>
    private const int Stride = 3;

    // The longest go first, so that all cores finish together.
    private readonly Trial[] _trials = [.. trials.OrderByDescending(trial => trial.Steps.Length)];

    public int Cycles => _trials.Sum(trial => trial.Steps.Length);

    /// <summary>With the constants as they are now.</summary>
    public Point Evaluate()
    {
        var estimates = new Estimate[_trials.Length][];
        var parts = new Parts[_trials.Length];
        var singly = Partitioner.Create(Enumerable.Range(0, _trials.Length), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(singly, i => parts[i] = Judge(_trials[i].Steps, estimates[i] = _trials[i].Run().Estimates));
        double total = _trials.Sum(trial => trial.Weight);
        return new Point(_trials.Zip(parts, (trial, part) => trial.Weight * part.Loss).Sum() / total, estimates, parts);
    }

    /// <summary>
    /// The change of the estimates between two points, so weighted that its square is the loss's curvature along that way,
    /// as Gauss and Newton take it.
    /// </summary>
    public float[] Change(Point centre, Point from, Point to, double distance)
    {
        double total = _trials.Sum(trial => trial.Weight);
        var change = new List<float>(Cycles + (3 * _trials.Length));
        for (int t = 0; t < _trials.Length; t++)
        {
            var (steps, part) = (_trials[t].Steps, centre.Parts[t]);
            double ofQueue = Math.Sqrt((1 + BandWeight) / part.Square);
            double ofWait = double.IsNaN(part.WaitSquare) ? 0 : Math.Sqrt(WaitWeight / part.WaitSquare);
            for (int i = 0; i < steps.Length; i += Stride)
            {
                var (a, b) = (from.Estimates[t][i], to.Estimates[t][i]);
                double scale = Math.Sqrt(Stride * WeightOf(steps[i]) * _trials[t].Weight / (part.Weight * total)) / distance;
                change.Add((float)(scale * ofQueue * (b.Queue - a.Queue)));
                change.Add((float)(scale * Math.Sqrt(2 * BandWeight) * Math.Log(b.StandardDeviation / a.StandardDeviation)));
                change.Add((float)(scale * ofWait * (b.Wait - a.Wait)));
            }
        }

        return [.. change];
    }

    private static double WeightOf(Step step) => step.IsMetered ? 1 : DarkWeight;

    private static Parts Judge(Step[] steps, Estimate[] estimates)
    {
        double weight = 0, squares = 0, waitSquares = 0, surprise = 0;
        for (int i = 0; i < steps.Length; i++)
        {
            double share = WeightOf(steps[i]);
            double error = estimates[i].Queue - steps[i].Queue;
            double waitError = estimates[i].Wait - steps[i].Wait;
            waitError *= waitError < 0 ? ShortWaitWeight : 1;
            double variance = estimates[i].StandardDeviation * estimates[i].StandardDeviation;
            weight += share;
            squares += share * error * error;
            waitSquares += share * waitError * waitError;
            surprise += share * (Math.Log(variance) + ((Freedom + 1) * Math.Log(1 + (error * error / (Freedom * variance))))) / 2;
        }

        return new Parts(
            weight,
            (squares / weight) + (LeastError * LeastError),
            (waitSquares / weight) + (LeastWaitError * LeastWaitError),
            surprise / weight);
    }

    internal sealed record Point(double Loss, Estimate[][] Estimates, Parts[] Parts)
    {
        public double Rmse => Outcome.GeometricMean(Parts.Select(part => Math.Sqrt(part.Square)));
    }

    /// <param name="WaitSquare">Not a number in a log with no true wait.</param>
    internal readonly record struct Parts(double Weight, double Square, double WaitSquare, double Surprise)
    {
        public double Loss => (Math.Log(Square) / 2) + (BandWeight * Surprise)
            + (double.IsNaN(WaitSquare) ? 0 : WaitWeight * Math.Log(WaitSquare) / 2);
    }
}
