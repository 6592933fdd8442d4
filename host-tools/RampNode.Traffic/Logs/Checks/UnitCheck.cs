using System.Runtime.CompilerServices;
using RampNode.Core.Estimation;
using static System.FormattableString;

namespace RampNode.Traffic.Logs.Checks;

/// <summary>Holds a log's volumes, occupancies and dates against what vehicles and clocks can do.</summary>
internal sealed class UnitCheck(RampLog log)
{
    private const int LeastVehicles = 100;
    private const int FirstYear = 1990;

    /// <summary>A detector in pulse mode gives 100 ms or more, and a station's mean may be over three lanes or so.</summary>
    private const double ShortestPulseSeconds = 0.024;

    /// <summary>A queue can stand on any loop, but not on the one past the stop bar as well, all through a log.</summary>
    private const double LongestPulseSeconds = 4;

    /// <summary>Enough cycles to tell counts from flows.</summary>
    private const int CyclesTallied = 2000;

    private readonly double _flowOfOneVehicle = TimeSpan.SecondsPerHour / log.CycleSeconds;
    private readonly Pulses[] _all = new Pulses[Stations.All.Count];
    private readonly Pulses[] _sound = new Pulses[Stations.All.Count];
    private readonly Tally _volumes = new();
    private int _cycles;
    private int _partVehicles;
    private int _countingEnds;
    private int _year;

    public IEnumerable<string> Warnings()
    {
        if (log.Given.VolumesAreFlows is null && Tally.AreMultiplesOf([_volumes], _flowOfOneVehicle))
        {
            yield return Invariant($"Every count is a multiple of {_flowOfOneVehicle}, as flows in veh/h would be. ")
                + "If they are flows, give --volumes flows.";
        }

        // As counts they would be under a vehicle a second, and as flows they are parts of vehicles.
        if (log.Given.VolumesAreFlows is true && _partVehicles > _countingEnds / 2
            && _volumes.Sum * _flowOfOneVehicle < _volumes.Values * log.CycleSeconds)
        {
            yield return Invariant($"With --volumes flows, a cycle has only {_volumes.Sum / _volumes.Values:0.##} vehicles on ")
                + "average, and they are seldom whole. If the volumes are counts, leave that flag out.";
        }

        var tooSmall = Stations.All.Zip(_sound).Where(at => at.Second.Seconds < ShortestPulseSeconds).ToList();
        if (tooSmall.Count > 0)
        {
            yield return $"The occupancy {string.Join(" and ", tooSmall.Select(at => at.First.Place()))} is too small for the "
                + Invariant($"counts: each vehicle would cover its loop for {tooSmall[0].Second.Seconds * 1000:0.#} ms, where ")
                + "200 or more is usual. Give its unit with --occupancy, or multiply it by 100. "
                + "If the volumes are flows in veh/h, give --volumes flows.";
        }

        if (_all[^1].Seconds > LongestPulseSeconds && !Array.Exists(_all, at => at.Seconds <= LongestPulseSeconds))
        {
            yield return "The occupancy is too large for the counts: each vehicle would cover the loop past the stop bar for "
                + Invariant($"{_all[^1].Seconds:0.#} s. Give its unit with --occupancy. ")
                + "If the times are not in seconds, add (ms) or (tenths) to their heading.";
        }

        if (_year is > 1 and < FirstYear)
        {
            yield return Invariant($"The log is dated {_year}. Either the logger's clock was never set, or the times are not in ")
                + "seconds: then add (ms) or (tenths) to their heading.";
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(CycleRow row)
    {
        var input = row.Input;
        if (_cycles < CyclesTallied)
        {
            _year = _cycles++ == 0 ? row.Time.Year : _year;
            AddVolume(input.In);
            AddVolume(input.Out);
        }

        Add(0, input.HasEntryOccupancy, input.EntryOccupancy, input.EntryLanes, input.In, input);
        Add(1, input.HasMidOccupancy && input.HasMid, input.MidOccupancy, input.MidLanes, input.Mid, input);
        Add(2, input.HasStopBarOccupancy, input.StopBarOccupancy, input.StopBarLanes, input.Out, input);
    }

    private void AddVolume(float count)
    {
        _volumes.Add(count);
        _countingEnds += count > 0 ? 1 : 0;
        _partVehicles += count is > 0 and < 0.9f || Math.Abs(count - MathF.Round(count)) > 0.1f ? 1 : 0;
    }

    private void Add(int station, bool isKnown, float occupancy, float[] lanes, float count, CycleInput input)
    {
        if (isKnown)
        {
            float coveredMs = occupancy * input.CycleMs * Math.Max(1, lanes.Length);
            _all[station].Add(coveredMs, count);
            if (!input.LoopFailed)
            {
                _sound[station].Add(coveredMs, count);
            }
        }
    }

    private struct Pulses
    {
        private double _coveredMs;
        private double _vehicles;

        /// <summary>For how long the mean vehicle covered its loop; NaN if there were too few.</summary>
        public readonly double Seconds => _vehicles >= LeastVehicles ? _coveredMs / 1000 / _vehicles : double.NaN;

        public void Add(float coveredMs, float count) => (_coveredMs, _vehicles) = (_coveredMs + coveredMs, _vehicles + count);
    }
}
