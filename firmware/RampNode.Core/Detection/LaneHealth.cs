using RampNode.Core.Configuration;

namespace RampNode.Core.Detection
{
    /// <summary>
    /// The health of every lane. Each of a lane's three faults has a timer, which trips when the symptom has lasted the trip
    /// time and clears when it has been absent for the clear time. A timer is one int, as objects would take 2 KB more.
    /// </summary>
    internal sealed class LaneHealth
    {
        private const int ChatterWindowMs = 30000;
        private const int NoHits = 0;
        private const int Chatter = 1;
        private const int LockedOn = 2;
        private const int TimersPerLane = 3;

        /// <summary>The bits below this one hold the milliseconds for which the symptom has said otherwise.</summary>
        private const int Tripped = 1 << 30;

        private const int HourMs = 3600000;

        /// <summary>
        /// Every loop has failed if all are silent for as long as the last hour's traffic would take to bring this many
        /// vehicles. That leaves room for the evening's fall in traffic.
        /// </summary>
        private const float VehiclesMissed = 60f;

        /// <summary>The least and the most of that silence, as parts of one lane's: by default, half an hour and three.</summary>
        private const int LeastSilenceParts = 24;
        private const int MostSilenceParts = 4;

        private readonly DetectorSettings _settings;
        private readonly int[] _timers;
        private float _vehiclesInLastHour;
        private int _silentMs;

        public LaneHealth(DetectorSettings settings, int lanes)
        {
            _settings = settings;
            _timers = new int[lanes * TimersPerLane];
        }

        public DetectorState Of(int lane)
        {
            int first = lane * TimersPerLane;
            return _timers[first + LockedOn] >= Tripped ? DetectorState.LockedOn
                : _timers[first + Chatter] >= Tripped ? DetectorState.Chatter
                : _timers[first + NoHits] >= Tripped ? DetectorState.NoHits
                : DetectorState.Ok;
        }

        public void EndCycle(int lane, long count, bool calledThroughout, int cycleMs)
        {
            int first = lane * TimersPerLane;
            bool isTooFast = count * ChatterWindowMs >= (long)_settings.ChatterPer30Seconds * cycleMs;
            Update(first + NoHits, count == 0, cycleMs, _settings.NoHitsSeconds, 0);
            Update(first + Chatter, isTooFast, cycleMs, _settings.ChatterSeconds, _settings.ClearSeconds);
            Update(first + LockedOn, calledThroughout, cycleMs, _settings.LockedOnSeconds, _settings.ClearSeconds);
        }

        /// <summary>Trips every lane if all have long been silent, as they are when their common wire breaks.</summary>
        /// <param name="count">That of the busiest station.</param>
        public void WatchForSilence(int count, int cycleMs)
        {
            _silentMs += _silentMs < Tripped ? cycleMs : 0;
            if (count > 0)
            {
                _vehiclesInLastHour = (_vehiclesInLastHour * HourMs / (HourMs + _silentMs)) + count;
                _silentMs = 0;
                return;
            }

            int usualSeconds = DetectorSettings.DefaultNoHitsSeconds;
            int oneLaneMs = 1000 * (_settings.NoHitsSeconds < usualSeconds ? usualSeconds : _settings.NoHitsSeconds);
            bool isTooLong = _silentMs >= oneLaneMs / MostSilenceParts
                || (_silentMs >= oneLaneMs / LeastSilenceParts && VehiclesMissed < _vehiclesInLastHour * _silentMs / HourMs);
            for (int lane = 0; isTooLong && lane < _timers.Length / TimersPerLane; lane++)
            {
                TripNoHits(lane);
            }
        }

        public void TripNoHits(int lane) => _timers[(lane * TimersPerLane) + NoHits] = Tripped;

        private void Update(int timer, bool hasSymptom, int elapsedMs, int tripSeconds, int clearSeconds)
        {
            bool isTripped = _timers[timer] >= Tripped;
            int contraryMs = (_timers[timer] & ~Tripped) + elapsedMs;
            bool follows = hasSymptom == isTripped || contraryMs >= (isTripped ? clearSeconds : tripSeconds) * 1000;
            _timers[timer] = follows ? (hasSymptom ? Tripped : 0) : _timers[timer] + elapsedMs;
        }
    }
}
