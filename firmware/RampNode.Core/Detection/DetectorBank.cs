using RampNode.Core.Configuration;
using RampNode.Core.Estimation;
using RampNode.Core.Messages;

namespace RampNode.Core.Detection
{
    /// <summary>All of a node's lanes. It tells the matching estimator of each vehicle that is counted at either end.</summary>
    internal sealed class DetectorBank
    {
        /// <summary>
        /// Another station cannot count more than one ramp-full while this one counts none. Twice that allows for bias.
        /// </summary>
        private const int RampFullsToTrip = 2;

        /// <summary>The share of the bypass lane is that of about this many of the latest vehicles.</summary>
        private const float ShareVehicles = 200f;
        private const float MostBypassShare = 0.5f;

        private readonly LoopChannel[] _channels;
        private readonly LaneHealth _health;
        private readonly PinSettings _pins;
        private readonly bool _isPulseMode;

        /// <summary>The stop bar's lane that is not metered, or −1.</summary>
        private readonly int _bypassLane;

        /// <summary>By <see cref="Station"/>: what other stations have counted since this one last did.</summary>
        private readonly long[] _countedElsewhere = new long[(int)Station.StopBar + 1];
        private readonly MatchingEstimator _matching;

        /// <summary>A bit for each lane with a call in force: only those need to be told the time.</summary>
        private int _callingLanes;

        public DetectorBank(NodeConfig config, bool[] levels, long startMs, MatchingEstimator matching)
        {
            _matching = matching;
            _pins = config.Pins;
            _isPulseMode = config.Detectors.PulseMode;
            _bypassLane = config.Layout.BypassLane == 0 ? -1 : _pins.Entry.Length + config.Layout.BypassLane - 1;
            LastVehicleMs = startMs;
            _health = new LaneHealth(config.Detectors, _pins.LaneCount);
            _channels = new LoopChannel[_pins.LaneCount];
            for (int lane = 0; lane < _channels.Length; lane++)
            {
                _channels[lane] = new LoopChannel(config.Detectors);
                if (_channels[lane].IsOccupiedAt(levels[lane]))
                {
                    _channels[lane].StartOccupied(startMs);
                    _callingLanes |= 1 << lane;
                }
            }
        }

        /// <summary>Vehicles counted in the stop bar's metered lanes since the start. It may wrap.</summary>
        public int Released { get; private set; }

        /// <summary>The share of the entering vehicles that the meter does not have to release.</summary>
        public float BypassShare { get; private set; }

        /// <summary>When a vehicle last reached any loop.</summary>
        public long LastVehicleMs { get; private set; }

        /// <summary>An edge. The bank has been advanced to its time.</summary>
        public void SetLevel(int lane, bool isHigh, long timeMs)
        {
            LoopChannel channel = _channels[lane];
            long count = channel.Count;
            channel.SetOccupied(channel.IsOccupiedAt(isHigh), timeMs);
            PassOn(lane, channel, count);
        }

        public void AdvanceTo(long timeMs)
        {
            for (int lane = 0; _callingLanes >> lane != 0; lane++)
            {
                if (((_callingLanes >> lane) & 1) != 0)
                {
                    LoopChannel channel = _channels[lane];
                    long count = channel.Count;
                    channel.AdvanceTo(timeMs);
                    PassOn(lane, channel, count);
                }
            }
        }

        /// <summary>
        /// Fills in the report's lanes and adds the detector flags. Failed mid-ramp loops spoil neither end's count.
        /// </summary>
        public void EndCycle(long endMs, QueueMessage report)
        {
            for (int lane = 0; lane < _channels.Length; lane++)
            {
                EndCycleOf(lane, endMs, report.CycleMs, report.LaneAt(lane));
            }

            int entered = report.In;
            int left = report.Out;
            int most = entered < left ? left : entered;
            int passed = report.Mid;
            _health.WatchForSilence(most < passed ? passed : most, report.CycleMs);
            Judge(Station.Entry, _pins.Entry.Length, entered, left, report);
            Judge(Station.StopBar, _pins.StopBar.Length, left, entered, report);
            Judge(Station.Mid, _pins.Mid.Length, passed, most, report);
            if ((report.Flags & Quality.DetectorFault) != 0 && !(report.IsEntrySound && report.IsStopBarSound))
            {
                report.Flags |= Quality.LoopsIgnored;
            }
            else if (_bypassLane >= 0)
            {
                float surprise = report.Lanes[_bypassLane].Count - (BypassShare * entered);
                BypassShare = Floats.Limit(BypassShare + (surprise / ShareVehicles), 0f, MostBypassShare);
            }
        }

        private void EndCycleOf(int lane, long endMs, int cycleMs, LaneReport report)
        {
            LoopChannel channel = _channels[lane];
            long count = channel.Count;
            long permille = ((channel.OccupiedMs * 1000) + (cycleMs / 2)) / cycleMs;
            channel.ClearTotals();
            report.Count = count < ushort.MaxValue ? (int)count : ushort.MaxValue;
            report.OccupancyPermille = _isPulseMode ? LaneReport.NoOccupancy : permille < 1000 ? (int)permille : 1000;
            _health.EndCycle(lane, count, channel.IsCalling && endMs - channel.CallStartMs >= cycleMs, cycleMs);
        }

        /// <summary>Writes the health of a station's lanes into the report, and flags it if one is not healthy.</summary>
        private void Judge(Station station, int lanes, int count, int countElsewhere, QueueMessage report)
        {
            long elsewhere = count > 0 ? 0 : _countedElsewhere[(int)station] + countElsewhere;
            _countedElsewhere[(int)station] = elsewhere;
            for (int lane = _pins.FirstLaneOf(station), end = lane + lanes; lane < end; lane++)
            {
                if (elsewhere > RampFullsToTrip * report.Tuning.Capacity)
                {
                    _health.TripNoHits(lane);
                }

                DetectorState health = _health.Of(lane);
                report.LaneAt(lane).Health = health;
                report.Flags |= health == DetectorState.Ok ? Quality.None : Quality.DetectorFault;
            }
        }

        private void PassOn(int lane, LoopChannel channel, long earlierCount)
        {
            if (channel.Count != earlierCount)
            {
                PassOnVehicle(lane, channel.CallStartMs);
            }

            _callingLanes = channel.IsCalling ? _callingLanes | (1 << lane) : _callingLanes & ~(1 << lane);
        }

        private void PassOnVehicle(int lane, long timeMs)
        {
            Station station = _pins.StationOf(lane);
            LastVehicleMs = timeMs;
            if (station == Station.Entry)
            {
                _matching.VehicleEntered(timeMs);
            }
            else if (station == Station.StopBar)
            {
                Released += lane == _bypassLane ? 0 : 1;
                _matching.VehicleLeft(timeMs);
            }
        }
    }
}
