namespace RampNode.Core.Estimation.Matching
{
    /// <summary>
    /// Nobody leaves before driving the ramp, and while the meter holds nobody up, nobody stays longer:
    /// <code>
    /// free:    Queue + Miscount = entered within Drive
    /// metered: Queue + Miscount > entered within Drive
    /// </code>
    /// The departures tell which it is. A busy meter lets vehicles go at a steady rate and from rest, whereas in free flow
    /// the departures echo the arrivals, leave gaps, and cross the stop bar's loops faster.
    /// </summary>
    internal sealed class MeterReading : Source
    {
        private const float FalseChance = 0.0005f;

        /// <summary>The chances, in each cycle, that free flow starts and that it ends.</summary>
        private const float StartChance = 0.06f;
        private const float EndChance = 0.27f;

        // A busy meter's count is the recent one, with this variance.
        private const float RateRate = 0.63f;
        private const float RateVariance = 5.1f;

        /// <summary>From this cover on, the meter is surely busy. A queue over a loop makes its arrivals echo too.</summary>
        private const float SureCover = 0.19f;

        // Some controllers switch the rate to and fro. Cycles with a covered station show by how much, and that widens it.
        private const float RestlessRate = 0.025f;
        private const float RestlessFactor = 2.1f;

        // So do, for this share, those whose departures are no echo of the arrivals: their normal density is below NoEcho.
        private const float UnechoedShare = 0.18f;
        private const float NoEcho = 0.02f;

        // The least queue that covers a station, as a share of the room below it, and the share of that kept in each cycle.
        private const float CoveringShare = 0.63f;
        private const float LeastQueueKept = 0.85f;

        /// <summary>The likelihood of any other count, when the meter's rate is changed.</summary>
        private const float ChangedLikelihood = 0.0028f;

        /// <summary>That of no departure. A busy meter lets a vehicle go every 15 s, unless the freeway is blocked.</summary>
        private const float BlockedLikelihood = 0.00067f;

        // Where pulses are known, the odds of free flow at a departure, and what each headway adds once a green goes unused.
        private const float BusyOdds = 0.72f;
        private const float IdleOdds = 15f;

        /// <summary>The filters see part of the echo too, so it gets only this share of its weight here.</summary>
        private const float EchoShare = 0.75f;
        private const float EchoVariance = 0.2f;

        // How fast the pulse of a metered vehicle is learnt, and how much a faster or slower one moves the odds.
        private const float PaceRate = 0.04f;
        private const float PaceWeight = 2.4f;

        // Even in free flow the rule is off, by the variance LeastVariance + DriveNoise · driving².
        private const float LeastVariance = 0.02f;
        private const float DriveNoise = 0.0012f;

        /// <summary>The variance that each cycle adds to the driving time.</summary>
        private const float DriveDrift = 0.02f;

        /// <summary>
        /// The lower bound is eased by this many standard deviations of the queue. It holds in every cycle, and told of
        /// it again and again, the filters would creep away from it.
        /// </summary>
        private const float BoundEasing = 1.1f;

        private const float UnsteadinessRate = 0.13f;

        private readonly FilterBank _bank;
        private readonly Reading _reading;
        private float _freeChance = 0.5f;
        private float _variance;
        private float _rate = -1f;
        private float _leastQueue;
        private float _restlessness = 1f;

        public MeterReading(Tracker tracker)
            : base(tracker)
        {
            _bank = tracker.Bank;
            _reading = tracker.Reading;
        }

        /// <summary>The vehicles that entered within the driving time.</summary>
        public float Driving { get; private set; }

        /// <summary>The recent mean square of the departures' surprises, in standard deviations of a busy meter.</summary>
        public float Unsteadiness { get; private set; } = 1f;

        /// <summary>The seconds for which a metered vehicle occupies the stop bar's loop; zero until it is known.</summary>
        public float MeteredPulse { get; set; }

        protected override bool Describe(Reading reading)
        {
            Stations stations = Tracker.Stations;
            RecentCount entries = Tracker.Entries;
            RecentCount exits = Tracker.Exits;
            Ramp ramp = Tracker.Ramp;
            _bank.Widen(State.Drive, DriveDrift);
            float drive = Floats.Limit(_bank.Mean(State.Drive), 1f, 120f);
            float driving = entries.Within(drive);
            float variance = entries.Variance + LeastVariance + (DriveNoise * driving * driving);
            float left = stations.Exits.Latest;
            float change = stations.Entered - (left * _bank.Balance);
            float queued = Floats.Limit(stations.Cover / SureCover, 0f, 1f);

            // The echo shows even when the count of the queue is far off.
            float inverse = Normal.InverseSqrt(_variance + variance + EchoVariance);
            float echo = Normal.Density((Driving + change - driving) * inverse);
            float metered = MeteredLikelihood(left, queued < UnechoedShare && echo < NoEcho ? UnechoedShare : queued);
            float weight = _freeChance * (1f - EchoShare + (EchoShare * echo * inverse / metered));
            _freeChance = weight / (weight + 1f - _freeChance);
            Driving = driving;
            _variance = variance;

            float free = stations.HasStopBar ? (_freeChance * (1f - EndChance)) + ((1f - _freeChance) * StartChance) : 0f;
            free *= driving < LeastQueue(stations, ramp, queued, change) ? 0f : 1f - queued;
            float odds = PaceOdds(stations.StopBar.Pulse) * GapOdds(exits, stations.Exits.Flow / ramp.Lanes);

            // The rule is taken as a straight line in the driving time, which the filters learn.
            float least = driving - (entries.Slope * drive);
            _reading.Begin(FalseChance);
            _reading.Term(State.Queue, 1f);
            _reading.Term(State.Miscount, 1f);
            _reading.Term(State.Drive, -entries.Slope);
            _reading.AddValue(free * odds, least, variance);
            _reading.AddRange((1f - free) * metered, least - (BoundEasing * _bank.QueueSpread), variance, Reading.Open, 0f);
            return true;
        }

        protected override void Learn(Reading reading) => _freeChance = reading.ChanceOf(0);

        private static float GapOdds(RecentCount exits, float laneFlow) =>
            exits.HasPulses ? BusyOdds + (IdleOdds * Floats.Limit((exits.IdleSeconds * laneFlow) - 1f, 0f, 3f)) : 1f;

        /// <summary>A queue that has covered a station is there until enough vehicles have left.</summary>
        private float LeastQueue(Stations stations, Ramp ramp, float queued, float change)
        {
            float room = ramp.Capacity * (stations.Lowest == stations.Mid ? 1f - ramp.MidPosition : 1f);
            float covering = queued * CoveringShare * room;
            float most = covering < _leastQueue ? _leastQueue : covering;
            _leastQueue = Floats.Limit((LeastQueueKept * _leastQueue) + change, covering, most);
            return _leastQueue;
        }

        private float MeteredLikelihood(float left, float queued)
        {
            _rate = _rate < 0f ? left : _rate;
            float square = Floats.Limit((left - _rate) * (left - _rate) / RateVariance, 0f, 20f);
            _restlessness += RestlessRate * queued * ((RestlessFactor * square) - _restlessness);
            float inverse = Normal.InverseSqrt(RateVariance * (_restlessness < 1f ? 1f : _restlessness));
            float surprise = (left - _rate) * inverse;
            Unsteadiness += UnsteadinessRate * (Floats.Limit(surprise * surprise, 0f, 6f) - Unsteadiness);
            _rate += RateRate * (left - _rate);
            return left < 0.5f ? BlockedLikelihood : ChangedLikelihood + (Normal.Density(surprise) * inverse);
        }

        private float PaceOdds(float pulse)
        {
            if (!(0f < pulse))
            {
                return 1f;
            }

            MeteredPulse = 0f < MeteredPulse ? MeteredPulse : pulse;
            float pace = Floats.Limit(MeteredPulse / pulse, 0.3f, 4f);
            MeteredPulse += PaceRate * (1f - _freeChance) * (pulse - MeteredPulse);
            return pace < 1f ? 1f / (1f + (PaceWeight * ((1f / pace) - 1f))) : 1f + (PaceWeight * (pace - 1f));
        }
    }
}
