using static RampNode.Core.Estimation.Matching.Constants;

namespace RampNode.Core.Estimation.Matching
{
    /// <summary>
    /// What the queue usually is when the loops look as they do now. Between an empty ramp and a covered station the filters
    /// have only counts to go on, and this is the better guess once those have become vague:
    /// <code>
    /// lowest station clear:   Queue = DrivingShare · driving + UsualSeconds · outflow + fill · storage + what is usual here
    /// mid-ramp loops covered: Upper = MidPosition · driving + fill · (Storage − MidStorage)
    /// </code>
    /// It is as true in the next cycle as in this, so the filters are told only a little of it, and the result gets it whole.
    /// </summary>
    internal sealed class UsualReading : Source
    {
        /// <summary>The filters are told once in this many seconds.</summary>
        private const int EverySeconds = 90;

        private float _learnt;
        private float _usual;
        private float _variance;
        private float _seconds;

        public UsualReading(Tracker tracker)
            : base(tracker)
        {
        }

        public override void Start()
        {
            base.Start();
            _learnt = _usual = _seconds = 0f;
            _variance = Reading.Open;
        }

        /// <summary>The filters' queue, drawn toward the usual one.</summary>
        public float Pull(out float variance)
        {
            Stations stations = Tracker.Stations;
            FilterBank bank = Tracker.Bank;
            variance = bank.QueueSpread * bank.QueueSpread;
            float gain = (1f - stations.Lowest.Cover) * variance / (variance + _variance);
            float queue = bank.Queue + (gain * (_usual - bank.Queue));
            if (0f < stations.Mid.Cover)
            {
                float room = Tracker.Vote.Scale * (bank.Mean(State.Storage) - bank.Mean(State.MidStorage));
                float fill = (UsualFill + SlowingFill(stations.Entry)) * (1f - Tracker.Meter.Departures.Following);
                float upper = bank.Mean(State.Upper);
                float own = bank.Variance(State.Upper, upper);
                float applies = stations.Mid.Cover * (1f - stations.Entry.Cover);
                float upperGain = applies * own / (own + 1f + (UpperSpread * UpperSpread * room * room));
                queue += upperGain * ((Tracker.Ramp.MidPosition * Tracker.Meter.Driving) + (fill * room) - upper);
                gain += upperGain * Floats.Limit(own / variance, 0f, 1f);
            }

            variance *= 1f - (gain / 2f);
            return queue;
        }

        protected override bool Describe(Reading reading)
        {
            Stations stations = Tracker.Stations;
            MeterReading meter = Tracker.Meter;
            Occupancy lowest = stations.Lowest;
            bool isMid = lowest == stations.Mid;
            float storage = Tracker.Vote.Scale * Tracker.Bank.Mean(isMid ? State.MidStorage : State.Storage);
            float stopping = meter.Departures.Stopping;

            // With no occupancy, nothing says that unsteady departures are not those of a full ramp.
            float steady = lowest.IsKnown ? 1f - meter.Departures.Following : 1f;
            float waiting = (UsualSeconds * stations.Exits.Flow) + (UsualFill * steady * storage);
            float usual = (DrivingShare * meter.Driving) + (stopping * waiting) + (SlowingFill(lowest) * storage);
            _learnt += UsualRate * stopping * (1f - lowest.Cover) * (Tracker.Bank.Mean(State.Queue) - usual - _learnt);
            _learnt = Floats.Limit(_learnt, -Tracker.Ramp.Capacity, Tracker.Ramp.Capacity);
            _usual = usual + (UsualShare * stopping * _learnt);
            float spread =
                (LeastUsualSpread + ((FollowingSpread + (UsualSpread * steady)) * storage)) * (isMid ? 1f : NoMidSpread);

            // A queue can be far longer than is usual, but hardly far shorter.
            spread *= _usual < Tracker.Bank.Queue ? LongerSpread : 1f;
            _variance = 1f + (spread * spread);

            _seconds = lowest.IsKnown && stations.RecentCover < 0.5f ? _seconds + stations.Entries.Seconds : 0f;
            if (_seconds < EverySeconds)
            {
                return false;
            }

            reading.Begin(falseChance: 1e-9f, teaching: 0f);
            reading.Term(State.Queue, 1f);
            reading.AddValue(1f, _usual, FeedEasing * _variance * EverySeconds / _seconds);
            _seconds = 0f;
            return true;
        }

        /// <summary>A queue that is not the usual one is no sign of a wrong count.</summary>
        protected override void Widen(float squaredInnovation)
        {
        }

        private static float SlowingFill(Occupancy loops) => ExcessFill * loops.Depth / (loops.Depth + ExcessKnee);
    }
}
