using RampNode.Core.Estimation;
using RampNode.Traffic.Logs;

namespace RampNode.Traffic.Replay;

/// <summary>
/// A replay in few enough points to draw. In a long log each point stands for several cycles, so that memory stays flat.
/// </summary>
public sealed class Timeline
{
    private const int MaxPoints = 1500;
    private const int MaxGaps = 50;

    private readonly List<TimelinePoint> _points = [];
    private readonly List<(DateTime From, DateTime To, bool StartsAfresh)> _gaps = [];
    private readonly Dictionary<Station, double[]> _lanes =
        Stations.All.ToDictionary(station => station, _ => Array.Empty<double>());
    private readonly EstimatorRun[] _runs;
    private readonly MatchingEstimator _matching;
    private long _cycles;
    private TimelinePoint? _minutes;
    private long _minutesMs;

    internal Timeline(EstimatorRun[] runs, MatchingEstimator matching) => (_runs, _matching) = (runs, matching);

    public IReadOnlyList<TimelinePoint> Points => _points;

    public int CyclesPerPoint { get; private set; } = 1;

    /// <summary>The first gaps, each from the end of the last cycle before it to the start of the first one after.</summary>
    public IReadOnlyList<(DateTime From, DateTime To, bool StartsAfresh)> Gaps => _gaps;

    /// <summary>A station's vehicles by lane; empty where the log does not give them.</summary>
    public IReadOnlyList<double> LanesAt(Station station) => _lanes[station];

    internal void Add(CycleRow row, bool startsAfresh)
    {
        if (row.AfterGap && _points.Count > 0 && _gaps.Count < MaxGaps)
        {
            var cycle = TimeSpan.FromMilliseconds(row.Input.CycleMs);
            _gaps.Add((_points[^1].End, row.Time.Ticks > cycle.Ticks ? row.Time - cycle : row.Time, startsAfresh));
        }

        if (_cycles++ % CyclesPerPoint == 0)
        {
            HalveIfFull();
            _points.Add(new TimelinePoint(row, _runs.Length));
        }

        _points[^1].Add(row, startsAfresh, _runs, _matching);
        AddToFiveMinutes(row);
        AddLanes(Station.Entry, row.Input.EntryLanes);
        AddLanes(Station.Mid, row.Input.MidLanes);
        AddLanes(Station.StopBar, row.Input.StopBarLanes);
    }

    private void AddToFiveMinutes(CycleRow row)
    {
        (_minutes ??= new TimelinePoint(row, estimators: 0)).Add(row, startsAfresh: false, [], _matching);
        if ((_minutesMs += row.Input.CycleMs) >= 5 * TimeSpan.MillisecondsPerMinute)
        {
            _points[^1].NoteMeans(_minutes);
            (_minutes, _minutesMs) = (null, 0);
        }
    }

    private void AddLanes(Station station, float[] counts)
    {
        double[] sums = _lanes[station];
        if (counts.Length > sums.Length)
        {
            Array.Resize(ref sums, counts.Length);
            _lanes[station] = sums;
        }

        for (int lane = 0; lane < counts.Length; lane++)
        {
            sums[lane] += counts[lane];
        }
    }

    private void HalveIfFull()
    {
        if (_points.Count == MaxPoints)
        {
            TimelinePoint[] merged = [.. _points.Chunk(2).Select(pair => pair[0].Join(pair[1]))];
            _points.Clear();
            _points.AddRange(merged);
            CyclesPerPoint *= 2;
        }
    }
}
