using RampNode.Core.Estimation;
using RampNode.Core.Messages;
using RampNode.Traffic.Replay;
using static System.FormattableString;

namespace RampNode.Scorecard.HardCases;

/// <summary>The errors of the node's three estimators, and how often the truth lay in the band of <c>matching</c>.</summary>
internal sealed class Scores
{
    private int _inBand;

    public ErrorScore Robust { get; } = new();

    public ErrorScore Tuned { get; } = new();

    public ErrorScore Matching { get; } = new();

    /// <summary>The share of cycles in which the truth was within two standard deviations.</summary>
    public double Coverage => (double)_inBand / Matching.Cycles;

    public static Scores OfLog(EstimatorSettings settings, IEnumerable<(CycleInput Input, double Truth)> cycles)
    {
        var scores = new Scores();
        var robust = Estimators.Create(Estimators.Robust, settings);
        var tuned = Estimators.Create(Estimators.Tuned, settings);

        // As in `replay`, it is not given the balance, which was measured on cycles that lie ahead.
        var matching = new MatchingEstimator(settings.Alpha, settings.Capacity, balance: 1);
        foreach (var (input, truth) in cycles)
        {
            robust.Update(input);
            tuned.Update(input);
            matching.Update(input);
            scores.Add(robust.Queue, tuned.Queue, matching.Queue, matching.StandardDeviation, truth);
        }

        return scores;
    }

    public static Scores OfNode(IEnumerable<(QueueMessage Report, int Truth)> cycles)
    {
        var scores = new Scores();
        foreach (var (report, truth) in cycles)
        {
            scores.Add(report.Robust, report.Tuned, report.Matching, report.MatchingSd, truth);
        }

        return scores;
    }

    public override string ToString() =>
        Invariant($"robust {Robust.Rmse:0.00}, tuned {Tuned.Rmse:0.00}, matching {Matching.Rmse:0.00}, ")
        + Invariant($"in band {100 * Coverage:0.0}%");

    private void Add(float robust, float tuned, float matching, float standardDeviation, double truth)
    {
        Robust.Add(robust, truth);
        Tuned.Add(tuned, truth);
        Matching.Add(matching, truth);
        _inBand += Math.Abs(matching - truth) <= 2 * standardDeviation ? 1 : 0;
    }
}
