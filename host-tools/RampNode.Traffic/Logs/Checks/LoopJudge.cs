using System.Runtime.CompilerServices;
using RampNode.Core.Configuration;
using RampNode.Core.Detection;
using RampNode.Core.Estimation;
using RampNode.Files;
using RampNode.Traffic.Logs.Events;
using RampNode.Traffic.Replay;

namespace RampNode.Traffic.Logs.Checks;

/// <summary>
/// Judges one reading of a log with the node's own <see cref="LaneHealth"/>. A station with a lane that is locked on, chatters
/// or is silent has failed, and like the node this knows it only once the symptom has lasted.
/// </summary>
internal sealed class LoopJudge
{
    /// <summary>As in <see cref="DetectorBank"/>, which a test holds this class to.</summary>
    private const int RampFullsToTrip = 2;

    /// <summary>Loggers round, or miss a scan, so a loop that is covered throughout may show a little less than 1.</summary>
    private const float Covered = 0.99f;

    /// <summary>No ramp of any width carries what would make two lanes chatter.</summary>
    private const int UsualLanes = 2;

    private readonly RampLog _log;
    private readonly LoopRules _rules;
    private readonly OrderedDictionary<(Station Station, int Lane, DetectorState State), Spells> _faults = [];
    private readonly double _silentAfterVehicles;
    private readonly int _lanesInTotal;
    private readonly Loops[] _stations;
    private LaneHealth _health;
    private long _rows;
    private DateTime _lastTime;

    public LoopJudge(RampLog log, LoopRules rules)
    {
        (_log, _rules) = (log, rules);
        _silentAfterVehicles = RampFullsToTrip * (rules.Capacity ?? Tuning.MaxCapacity);
        _lanesInTotal = log is EventLog ? 1 : rules.Lanes ?? (log.UsesDetectorNames ? 1 : UsualLanes);
        _stations = [.. Stations.All.Select((station, i) => new Loops(station, i * Loops.MostLanes, log.IdleLanes(station)))];
        _health = NewHealth();
    }

    public IEnumerable<string> Warnings => _faults.Select(fault =>
    {
        var (station, lane, state) = fault.Key;
        if (_log.IsRecord)
        {
            string place = station == Station.None ? "at both ends" : station.Place();
            return $"Failed loop: the node had failed a loop {place} {fault.Value}. Its counts were not used then.";
        }

        string? name = _log.NameOfLane(station, Math.Max(1, lane));
        string subject = name is not null ? UserText.Printable(name) : lane > 0 ? $"lane {lane}" : "a loop";
        string symptom = state switch
        {
            DetectorState.LockedOn => "was locked on",
            DetectorState.Chatter => "was found to chatter",
            _ => "was silent",
        };
        string advice = state == DetectorState.Chatter && _log is not EventLog && _log.Given.VolumesAreFlows is null
            ? " If the volumes are flows in veh/h, give --volumes flows."
            : "";
        return $"Failed loop: {subject} {station.Place()} {symptom} {fault.Value}. "
            + $"As on a node, that station's counts were not used then.{advice}";
    });

    /// <summary>Marks the row's failed stations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(CycleRow row, in StationReading entry, in StationReading mid, in StationReading stopBar)
    {
        if (row.AfterGap && (row.Time - _lastTime).Duration() >= LogReplay.LongGap)
        {
            _health = NewHealth();
            Array.ForEach(_stations, loops => loops.CountedElsewhere = 0);
        }

        (_rows, _lastTime) = (_rows + 1, row.Time);
        var input = row.Input;
        if (_log.IsRecord)
        {
            // The node has judged these cycles already, from more than a record holds.
            if (input.LoopFailed)
            {
                Note((input.FailedStation, 0, default), row);
            }

            return;
        }

        if (entry.Count.HasValue || stopBar.Count.HasValue || input.HasMid)
        {
            _health.WatchForSilence(Whole(Math.Max(Math.Max(input.In, input.Out), input.Mid)), input.CycleMs);
        }

        bool entryFailed = HasFailed(_stations[0], entry, input.Out, row);
        bool stopBarFailed = HasFailed(_stations[2], stopBar, input.In, row);
        if (entryFailed || stopBarFailed)
        {
            entryFailed |= input.LoopFailed && input.FailedStation != Station.StopBar;
            stopBarFailed |= input.LoopFailed && input.FailedStation != Station.Entry;
            (input.LoopFailed, input.FailedStation) = (true, Stations.FailedEnd(entryFailed, stopBarFailed));
        }

        if (input.HasMid && HasFailed(_stations[1], mid, Math.Max(input.In, input.Out), row))
        {
            (input.HasMid, input.HasMidOccupancy, input.MidOccupancy, input.MidLaneOccupancies) = (false, false, 0, []);
        }
    }

    /// <summary>A part of a vehicle, as noise or a flow may give, is no silence.</summary>
    private static int Whole(float count) => count > 0 ? Math.Max(1, (int)count) : 0;

    private LaneHealth NewHealth() => new(_rules.Detectors, Stations.All.Count * Loops.MostLanes);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool HasFailed(Loops loops, in StationReading reading, float countElsewhere, CycleRow row)
    {
        if (reading.Count is not { } total)
        {
            return false;
        }

        loops.CountedElsewhere = total > 0 ? 0 : loops.CountedElsewhere + countElsewhere;
        return reading.Lanes is { } counts
            ? HasFailedLane(loops, reading, counts, row)
            : HasFailed(loops, 0, total / _lanesInTotal, IsCalled(reading, 0, total, reading.Occupancy), row);
    }

    private bool HasFailedLane(Loops loops, in StationReading reading, float[] counts, CycleRow row)
    {
        bool hasFailed = false;
        for (int i = 0; i < Math.Min(counts.Length, Loops.MostLanes - 1); i++)
        {
            bool isIdle = ((loops.IdleLanes >> i) & 1) != 0;
            hasFailed |= HasFailed(
                loops, i + 1, isIdle ? 1 : counts[i], IsCalled(reading, i, counts[i], reading.Occupancies?[i]), row);
        }

        return hasFailed;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsCalled(in StationReading reading, int lane, float count, float? occupancy) =>
        reading.CalledLanes is >= 0 and var called ? ((called >> lane) & 1) != 0 : occupancy >= (count < 1 ? Covered : 1);

    /// <param name="lane">From 1; or 0 for a station that has one count.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasFailed(Loops loops, int lane, float count, bool isCalled, CycleRow row)
    {
        _health.EndCycle(loops.FirstLane + lane, Whole(count), isCalled, row.Input.CycleMs);
        if (loops.CountedElsewhere > _silentAfterVehicles)
        {
            _health.TripNoHits(loops.FirstLane + lane);
        }

        var state = _health.Of(loops.FirstLane + lane);
        if (state == DetectorState.Ok)
        {
            return false;
        }

        Note((loops.Station, lane, state), row);
        return true;
    }

    private void Note((Station, int, DetectorState) fault, CycleRow row)
    {
        if (!_faults.TryGetValue(fault, out var spells))
        {
            _faults[fault] = spells = new Spells();
        }

        spells.Add(row, _rows);
    }

    private sealed record Loops(Station Station, int FirstLane, long IdleLanes)
    {
        public const int MostLanes = 64;

        /// <summary>What other stations have counted since this one last did.</summary>
        public double CountedElsewhere { get; set; }
    }
}
