using RampNode.Core.Estimation;
using RampNode.Traffic.Logs;

namespace RampNode.Traffic.Replay;

/// <summary>One estimator on its way through a log, with its score.</summary>
internal sealed class EstimatorRun(string name, ReplayTuning tuning)
{
    private readonly ErrorScore _score = new();
    private readonly bool _isTuned = name == Estimators.Tuned;
    private IQueueEstimator _estimator = Estimators.Create(name, tuning.For(name));
    private EstimatorSettings? _recorded;
    private long _cycles;
    private double _sum;
    private float _max;

    public string Name => name;

    /// <summary>As of the latest step.</summary>
    public float Queue { get; private set; }

    /// <summary>Null for any other estimator.</summary>
    public MatchingEstimator? Matching => _estimator as MatchingEstimator;

    public EstimatorResult Result => new(name, _sum / _cycles, _max, Known(_score.Rmse), Known(_score.RelativeError));

    /// <param name="startsAfresh">The queue from before this row has long gone.</param>
    public void Step(CycleRow row, bool startsAfresh)
    {
        if (tuning.FollowsRecording && row.Node?.Tuning is { } recorded && !ReferenceEquals(recorded, _recorded))
        {
            Retune(tuning.Over(_recorded = recorded));
        }

        if (row.AfterGap || startsAfresh || _cycles == 0)
        {
            Resume(row, startsAfresh);
        }

        if (row.Pulses is { } pulses && _estimator is MatchingEstimator matching)
        {
            pulses.PlayInto(matching, row.Input);
        }
        else
        {
            _estimator.Update(row.Input);
        }

        float queue = Queue = _estimator.Queue;
        (_cycles, _sum, _max) = (_cycles + 1, _sum + queue, Math.Max(_max, queue));
        if (row.TrueQueue is { } truth)
        {
            _score.Add(queue, truth);
        }
    }

    private static double? Known(double value) => double.IsFinite(value) ? value : null;

    private void Retune(EstimatorSettings settings)
    {
        var (gain, balance) = _isTuned ? (settings.TunedGain, settings.Balance) : (settings.RobustGain, 1);
        (_estimator as FixedGainFilter)?.Retune(settings.Alpha, settings.Capacity, gain.L1, gain.L2, balance);
        (_estimator as MatchingEstimator)?.Retune(settings.Alpha, settings.Capacity, settings.Balance);
    }

    private void Resume(CycleRow row, bool startsAfresh)
    {
        var known = (_isTuned ? row.Node?.Tuned : row.Node?.Robust)
            ?? (_cycles == 0 || startsAfresh ? tuning.InitialState : null);
        switch (_estimator)
        {
            case FixedGainFilter filter when known is { } state:
                filter.Reset(state.All, state.Cv);
                break;
            case MatchingEstimator matching when startsAfresh:
                matching.ForgetQueue();
                break;
            case MatchingEstimator matching when row.AfterGap:
                // A cycle in which nothing was measured makes it drop its markers and doubt its queue.
                matching.Update(new CycleInput { LoopFailed = true, CycleMs = row.Input.CycleMs });
                break;
            case not FixedGainFilter when startsAfresh:
                _estimator = Estimators.Create(name, tuning.For(name));
                break;
        }
    }
}
