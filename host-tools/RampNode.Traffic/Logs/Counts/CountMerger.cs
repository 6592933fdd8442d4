using RampNode.Files;

namespace RampNode.Traffic.Logs.Counts;

/// <summary>What a log's times and values mean.</summary>
internal readonly record struct CountUnits(long CycleMs, bool TimesAreStarts, bool VolumesAreFlows, double FullOccupancy);

/// <summary>
/// One pass over sorted counts, which gathers the detectors' intervals into cycles. Stations are polled in turn, so the times
/// of one cycle need not be equal.
/// </summary>
internal sealed class CountMerger(
    CountScan scan, CountUnits units, WallTime start, IReadOnlyList<RereadableFile> files, LogDefects defects)
{
    /// <summary>A count that comes later than this share of a cycle after the first one belongs to the next cycle.</summary>
    private const double Spread = 0.9;

    /// <summary>The same value within this time is the same sample, logged twice.</summary>
    private const int SameSampleMs = 2000;

    private readonly SteadyClock _clock =
        new(start, scan, TimeSpan.FromMilliseconds(units.CycleMs * DaylightSaving.CyclesOfSlack), defects);

    private readonly int[][] _stations = [.. Stations.All.Select(scan.Detectors.LanesAt)];
    private readonly (float Value, long Ms)?[] _volumes = new (float, long)?[scan.Detectors.Chosen.Count];
    private readonly (float Value, long Ms)?[] _occupancies = new (float, long)?[scan.Detectors.Chosen.Count];
    private (long Ms, FilePlace Place)? _first;
    private long? _lastCycleMs;

    public IEnumerable<CycleRow> Merge(IEnumerable<DetectorCount> counts)
    {
        foreach (var count in counts)
        {
            var place = new FilePlace(files[count.File].Name, count.Line);
            long ms = _clock.ToSteadyMs(count.Time, place);
            float occupancy = count.IsBare ? count.Occupancy / (float)units.FullOccupancy : count.Occupancy;
            var earlier = float.IsNaN(count.Volume) ? _occupancies[count.Lane] : _volumes[count.Lane];
            if (earlier is { } same && ms - same.Ms < units.CycleMs / 2)
            {
                AddAgain(count with { Occupancy = occupancy }, ms, same, place);
                continue;
            }

            if ((earlier is not null || ms - _first?.Ms >= Spread * units.CycleMs) && EndCycle() is { } row)
            {
                yield return row;
            }

            _first ??= (ms, place);
            _volumes[count.Lane] = float.IsNaN(count.Volume) ? _volumes[count.Lane] : (count.Volume, ms);
            _occupancies[count.Lane] = float.IsNaN(occupancy) ? _occupancies[count.Lane] : (occupancy, ms);
        }

        if (EndCycle() is { } last)
        {
            yield return last;
        }
    }

    /// <summary>A second row for one detector and interval: a repeat, an extra sample that came later, or a clash.</summary>
    private void AddAgain(DetectorCount count, long ms, (float Value, long Ms) first, FilePlace place)
    {
        if (first.Value == (float.IsNaN(count.Volume) ? count.Occupancy : count.Volume) && ms - first.Ms <= SameSampleMs)
        {
            defects.Repeat(place);
            return;
        }

        if (ms == first.Ms)
        {
            throw InputException.At(place.File, place.Line, "the detector has another value for the same interval"
                + (scan.TimesLack is { } lack ? $", and {lack}"
                    : ". If these are a station's lanes, add a column 'lane'. If they are different days, or the two passes of "
                        + "an hour when daylight saving ended, give them dates or zones."));
        }

        defects.Findings.Add(place, "the detector has an extra sample in the interval. The two were taken together.");
        if (count.Volume >= 0 && first.Value >= 0)
        {
            _volumes[count.Lane] = ((first.Value + count.Volume) / (units.VolumesAreFlows ? 2 : 1), first.Ms);
        }

        if (count.Occupancy >= 0)
        {
            _occupancies[count.Lane] = ((count.Occupancy + (_occupancies[count.Lane]?.Value ?? count.Occupancy)) / 2, first.Ms);
        }
    }

    /// <summary>Null for an interval in which no detector gave a count.</summary>
    private CycleRow? EndCycle()
    {
        var row = _first is var (ms, place) && _volumes.Any(volume => volume is not null) ? Row(ms, place) : null;
        _first = null;
        Array.Clear(_volumes);
        Array.Clear(_occupancies);
        return row;
    }

    private CycleRow Row(long ms, FilePlace place)
    {
        var (entry, mid, stopBar) = (Read(_stations[0], place), Read(_stations[1], place), Read(_stations[2], place));
        var input = Stations.ToInput(entry, mid, stopBar, (int)units.CycleMs);
        if (input.LoopFailed && !_volumes.Any(volume => volume?.Value == CountScan.Faulty))
        {
            defects.Findings.Add(
                place, "a lane at the entrance or the stop bar has no count, so the cycle was read as one with a failed loop.");
        }

        defects.CheckCounts(input, place);
        long missing = (long)Math.Round((double)(ms - (_lastCycleMs ?? ms)) / units.CycleMs) - 1;
        if (missing > 0)
        {
            defects.Gap(place, missing);
        }

        _lastCycleMs = ms;
        var end = _clock.ToWallTime(ms + (units.TimesAreStarts ? units.CycleMs : 0));
        var row = new CycleRow(end, input) { AfterGap = missing > 0 };
        defects.Judge?.Add(row, entry, mid, stopBar);
        return row;
    }

    private StationReading Read(int[] lanes, FilePlace place)
    {
        var (counts, byLane) = (new float[lanes.Length], new float[lanes.Length]);
        (float? total, float occupied, int occupancies) = (lanes.Length > 0 ? 0 : null, 0, 0);
        for (int i = 0; i < lanes.Length; i++)
        {
            float? volume = _volumes[lanes[i]] is ( >= 0 and var value, _) ? value : null;
            float? count = units.VolumesAreFlows ? volume * units.CycleMs / TimeSpan.MillisecondsPerHour : volume;
            (counts[i], total) = (count ?? 0, total + count);
            float? occupancy = _occupancies[lanes[i]]?.Value;
            byLane[i] = occupancy <= 1 ? occupancy.Value : float.NaN;
            if (occupancy > 1)
            {
                defects.Findings.Add(
                    place, "an occupancy is over 100%, so the cycle has none at that station. --occupancy gives another unit.");
                occupied = float.NaN;
            }
            else if (occupancy is { } known && scan.Detectors.Chosen[lanes[i]].Volumes.Sum > 0)
            {
                (occupied, occupancies) = (occupied + known, occupancies + 1);
            }
        }

        float mean = occupied / occupancies;
        return new StationReading(
            total, float.IsNaN(mean) ? null : mean, lanes.Length > 1 && total is not null ? counts : null, byLane);
    }
}
