using RampNode.Core.Estimation;
using RampNode.Files;

namespace RampNode.Traffic.Logs.Events;

/// <summary>One pass over sorted events, which plays them into their lanes and ends each cycle on the clock.</summary>
internal sealed class CycleCutter
{
    private readonly EventScan _scan;
    private readonly LogDefects _defects;
    private readonly SteadyClock _clock;
    private readonly LoggedLane[] _lanes;
    private readonly LaneCycle[] _cycles;
    private readonly int[] _entry;
    private readonly int[] _mid;
    private readonly int[] _stopBar;
    private readonly bool _hasMid;
    private readonly long _cycleMs;
    private readonly long _gapMs;
    private readonly long _startMs;
    private long _endMs;
    private bool _afterGap;

    public CycleCutter(EventScan scan, WallTime start, LogOptions options, TimeSpan longestSilence, LogDefects defects)
    {
        (_scan, _defects, _cycleMs, _gapMs) = (scan, defects, options.CycleMs, (long)longestSilence.TotalMilliseconds);
        var detectors = scan.Detectors;
        (_entry, _mid) = (detectors.LanesAt(Station.Entry), detectors.LanesAt(Station.Mid));
        _stopBar = detectors.LanesAt(Station.StopBar);
        _hasMid = Array.Exists(_mid, lane => scan.Channels[lane].HasEvents);
        _clock = new SteadyClock(start, scan, longestSilence, defects);
        _startMs = StartMs(start, _cycleMs);
        _endMs = _startMs + _cycleMs;
        _lanes = [.. scan.Channels.Select(channel => new LoggedLane(channel, options, _startMs))];
        _cycles = new LaneCycle[_lanes.Length];
    }

    /// <summary>When the cycle of the log's first event began.</summary>
    public static long StartMs(WallTime first, long cycleMs) => first.Ms - (first.Ms % TimeSpan.MillisecondsPerDay % cycleMs);

    public IEnumerable<CycleRow> Cut(IEnumerable<DetectorEvent> events, IReadOnlyList<RereadableFile> files)
    {
        DetectorEvent last = default;
        foreach (var next in events)
        {
            var place = new FilePlace(files[next.File].Name, next.Line);
            long timeMs = _clock.ToSteadyMs(next.Time, place);
            if (timeMs - _endMs >= Math.Max(_gapMs - _cycleMs, _cycleMs))
            {
                yield return EndCycle();
                SkipTo(timeMs, place);
            }

            while (_endMs <= timeMs)
            {
                yield return EndCycle();
            }

            if (next.Kind != EventKind.Other && next.CompareTo(last) == 0)
            {
                _defects.Repeat(place with { Line = next.File == last.File ? Math.Max(last.Line, next.Line) : next.Line });
            }
            else
            {
                Play(next, timeMs, place);
            }

            last = next;
        }

        yield return EndCycle();
    }

    private void SkipTo(long timeMs, FilePlace place)
    {
        long startMs = _endMs - _cycleMs;
        long missingCycles = (timeMs - startMs) / _cycleMs;
        Array.ForEach(_lanes, lane => lane.Interrupt(startMs));
        _defects.Gap(place, missingCycles);
        (_endMs, _afterGap) = (_endMs + (missingCycles * _cycleMs), true);
    }

    private void Play(DetectorEvent next, long timeMs, FilePlace place)
    {
        var lane = _lanes[next.Lane];
        switch (next.Kind)
        {
            case EventKind.On:
                if (lane.AwaitsOffEvent)
                {
                    _defects.Findings.Add(
                        place, "an on-event follows another with no off-event between. It counts as a vehicle.");
                }

                lane.On(timeMs);
                break;
            case EventKind.Off:
                lane.Off(timeMs);
                break;
            case EventKind.Fault:
                _defects.Findings.Add(
                    place, "the controller logged a detector fault. The loops are not used until it is restored.");
                lane.SetFaulty(true);
                break;
            case EventKind.Lost:
                _defects.Findings.Add(place, "the log marks lost data. The loops are not used until the next vehicle is logged.");
                lane.SetFaulty(true);
                break;
            case EventKind.Restored:
                lane.SetFaulty(false);
                break;
        }
    }

    private CycleRow EndCycle()
    {
        for (int lane = 0; lane < _lanes.Length; lane++)
        {
            _cycles[lane] = _lanes[lane].EndCycle(_endMs);
        }

        var mid = _hasMid && !IsFaulty(_mid) ? Read(_mid) : StationReading.Unknown;
        var (entry, stopBar) = (Read(_entry), Read(_stopBar));
        var input = Stations.ToInput(entry, mid, stopBar, (int)_cycleMs);
        (bool entryFailed, bool stopBarFailed) = (IsFaulty(_entry), IsFaulty(_stopBar));
        (input.LoopFailed, input.FailedStation) = (entryFailed || stopBarFailed, Stations.FailedEnd(entryFailed, stopBarFailed));
        var pulses = new CyclePulses(_endMs - _startMs, ArrivalsAt(_entry), ArrivalsAt(_stopBar));
        Array.ForEach(_lanes, lane => lane.ArrivalsMs.Clear());
        var row = new CycleRow(_clock.ToWallTime(_endMs), input) { AfterGap = _afterGap, Pulses = pulses };
        _defects.Judge?.Add(row, entry, mid, stopBar);
        (_endMs, _afterGap) = (_endMs + _cycleMs, false);
        return row;
    }

    private bool IsFaulty(int[] lanes)
    {
        bool isFaulty = false;
        foreach (int lane in lanes)
        {
            isFaulty |= _cycles[lane].WasFaulty;
        }

        return isFaulty;
    }

    private StationReading Read(int[] lanes)
    {
        var (counts, occupancies) = (new float[lanes.Length], new float[lanes.Length]);
        (long total, long occupiedMs, long called, bool hasOccupancy) = (0, 0, 0, true);
        for (int i = 0; i < lanes.Length; i++)
        {
            var cycle = _cycles[lanes[i]];
            long laneMs = Math.Min(cycle.OccupiedMs, _cycleMs);
            (counts[i], occupancies[i]) = (cycle.Count, (float)laneMs / _cycleMs);
            (total, occupiedMs) = (total + cycle.Count, occupiedMs + laneMs);
            called |= cycle.CallMs >= _cycleMs ? 1L << i : 0;
            hasOccupancy &= _scan.Channels[lanes[i]].HasOffEvents;
        }

        float? occupancy = hasOccupancy ? (float)occupiedMs / (_cycleMs * lanes.Length) : null;
        return new StationReading(total, occupancy, lanes.Length > 1 ? counts : null, hasOccupancy ? occupancies : null)
        {
            CalledLanes = called,
        };
    }

    /// <summary>A call that began in the cycle before, and only now lasted long enough, falls at this cycle's start.</summary>
    private long[] ArrivalsAt(int[] lanes)
    {
        int total = 0;
        foreach (int lane in lanes)
        {
            total += _lanes[lane].ArrivalsMs.Count;
        }

        long[] times = new long[total];
        int count = 0;
        foreach (int lane in lanes)
        {
            foreach (long timeMs in _lanes[lane].ArrivalsMs)
            {
                times[count++] = Math.Max(timeMs, _endMs - _cycleMs) - _startMs;
            }
        }

        Array.Sort(times);
        return times;
    }
}
