using System.Runtime.InteropServices;
using RampNode.Core.Estimation;
using RampNode.Traffic.Logs;

namespace RampNode.Traffic.Replay;

/// <summary>Gathers a <see cref="MatchingResult"/> cycle by cycle.</summary>
internal sealed class MatchingWatch(MatchingEstimator matching)
{
    /// <summary>A shorter suspicion is only reported if it still stands at the end of the log.</summary>
    private const int LeastSuspectCycles = 30;

    private readonly ErrorScore _waitScore = new();
    private readonly Dictionary<(Station Station, int Lane), (long Cycles, double Sum)> _suspects = [];
    private long _cycles;
    private double _waitSum;
    private float _maxWait;
    private long _withTruth;
    private long _inBand;

    public DoubtWatch Doubts { get; } = new();

    public void Add(CycleRow row)
    {
        Doubts.Add(row, matching.Doubts);
        float wait = matching.Wait;
        (_cycles, _waitSum, _maxWait) = (_cycles + 1, _waitSum + wait, Math.Max(_maxWait, wait));
        if (row.TrueWait is { } trueWait)
        {
            _waitScore.Add(wait, trueWait);
        }

        if (row.TrueQueue is { } truth)
        {
            _withTruth++;
            _inBand += Math.Abs(matching.Queue - truth) <= 2 * matching.StandardDeviation ? 1 : 0;
        }

        if (matching.Suspect is not Station.None and var station)
        {
            ref var seen = ref CollectionsMarshal.GetValueRefOrAddDefault(_suspects, (station, matching.SuspectLane), out _);
            seen = (seen.Cycles + 1, seen.Sum + matching.SuspectCountsPerVehicle);
        }
    }

    public MatchingResult Result(RampLog log, EstimatorResult queue) => new(
        queue,
        _waitSum / _cycles,
        _maxWait,
        _waitScore.Cycles > 0 ? _waitScore.Rmse : null,
        _withTruth > 0 ? (double)_inBand / _withTruth : null,
        [.. Suspects(log).OrderByDescending(suspect => suspect.Cycles)]);

    private IEnumerable<SuspectLoop> Suspects(RampLog log) =>
        from station in _suspects.GroupBy(pair => pair.Key.Station)
        let cycles = station.Sum(pair => pair.Value.Cycles)
        let lane = station.MaxBy(pair => pair.Value.Cycles).Key.Lane
        where cycles >= LeastSuspectCycles || matching.Suspect == station.Key
        select new SuspectLoop(
            station.Key,
            lane > 0 ? lane : null,
            lane > 0 ? log.NameOfLane(station.Key, lane) : null,
            station.Sum(pair => pair.Value.Sum) / cycles,
            cycles);
}
