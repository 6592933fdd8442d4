using static RampNode.Core.Estimation.Matching.Constants;

namespace RampNode.Core.Estimation.Matching
{
    /// <summary>
    /// Nobody leaves before driving the ramp, and while the meter holds nobody up, nobody stays longer:
    /// <code>
    /// free: Queue + Miscount = entered within Drive + StopSeconds · Stopping
    /// busy: Queue + Miscount > the same
    /// </code>
    /// The <see cref="Departures"/> tell which it is, and in free flow they also echo the arrivals.
    /// </summary>
    internal sealed class MeterReading : Source
    {
        private float _freeChance;
        private float _variance;

        public MeterReading(Tracker tracker)
            : base(tracker)
        {
        }

        public Departures Departures { get; } = new();

        /// <summary>The vehicles that entered within the driving time.</summary>
        public float Driving { get; private set; }

        /// <summary>The recent chance of free flow by the loops alone, whatever the filters believe.</summary>
        public float FreeByLoops { get; private set; }

        public override void Start()
        {
            base.Start();
            Departures.Start(meteredPulse: 0f);
            _freeChance = 0.5f;
            _variance = Driving = FreeByLoops = 0f;
        }

        protected override bool Describe(Reading reading)
        {
            Stations stations = Tracker.Stations;
            Departures departures = Departures;
            departures.EndCycle(stations, Tracker.Ramp, Floats.Limit(1f - _freeChance, stations.Lowest.Cover, 1f));
            float drive = Tracker.Drive;
            float seconds = drive + (StopSeconds * departures.Stopping);
            float driving = stations.Entries.Travelling(seconds, out float variance, out float slope);
            bool isEmpty = EmptySeconds < departures.IdleSeconds && stations.Lowest.IsKnown && stations.Lowest.Cover == 0f;
            float free = isEmpty ? 1f : FreeChance(stations, driving, variance);
            Driving = driving;
            _variance = variance;
            if (free < FalseChance && (2f * driving) + (Normal.Reach * Tracker.Bank.QueueSpread) < Tracker.Bank.Queue)
            {
                // The queue is too far from the bound to learn from it.
                _freeChance = 0f;
                Count(0f);
                return false;
            }

            // The rule is taken as a straight line in the driving time, which the filters learn.
            float least = driving - (slope * drive);
            float busy = departures.BusyLikelihood;
            reading.Begin(10f * FalseChance * busy, 1f - ((1f - Teaching) * departures.Stopping));
            reading.Easing = BoundEasing;
            reading.Term(State.Queue, 1f);
            reading.Term(State.Miscount, 1f);
            reading.Term(State.Drive, -slope);
            reading.AddValue(free * departures.FreeOdds, least, variance);
            reading.AddRange((1f - free) * busy, least, variance, Reading.Open, 0f);
            return true;
        }

        protected override void Learn(Reading reading) => _freeChance = reading.ValueChance;

        /// <summary>Carries the chance of free flow on by one cycle. The echo shows even when the count is far off.</summary>
        private float FreeChance(Stations stations, float driving, float variance)
        {
            Departures departures = Departures;
            float inverse = Normal.InverseSqrt(_variance + variance + 0.25f);
            float unechoed = Driving + stations.Entered - (stations.Left * Tracker.Bank.Balance) - driving;
            float odds = inverse * Normal.Density(unechoed * inverse) / departures.BusyLikelihood;
            float weight = _freeChance * (odds + 0.01f);
            float wasFree = weight / (weight + 1f - _freeChance);

            // A queue that has covered a station does not vanish at once, unless the meter goes dark.
            float queued = Floats.Limit(stations.RecentCover * departures.Stopping, stations.Lowest.Cover, 1f);
            float allowed = stations.HasStopBar ? 1f - queued : 0f;
            odds *= departures.FreeOdds;

            // When the meter starts, a queue builds in a few cycles, so this falls faster than it rises.
            float change = (allowed * odds / (1f + odds)) - FreeByLoops;
            FreeByLoops += (change < 0f ? 3f : 1f) * RecentRate * change;
            float start = departures.FreeStart;
            start = SurelyFree < FreeByLoops && start < StartChance ? StartChance : start;
            return allowed * ((wasFree * (1f - departures.FreeEnd)) + ((1f - wasFree) * start));
        }
    }
}
