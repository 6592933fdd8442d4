namespace RampNode.Core.Estimation.Matching
{
    /// <summary>
    /// When the queue covers a station, the ramp below it holds its storage, less the spaces of recent departures that are
    /// still travelling back. When it does not, it holds fewer:
    /// <code>
    /// covered: below = Scale · storage − spaces
    /// clear:   below &lt; Scale · storage − spaces − ClearPlaces · lanes
    /// </code>
    /// For loop A, below is Queue and storage is Storage. For the mid-ramp loops they are Queue − Upper and MidStorage.
    /// </summary>
    internal sealed class FullReading : Source
    {
        private const float FalseChance = 0.0005f;

        /// <summary>From this cover on, the queue has surely reached the loops.</summary>
        private const float SureCover = 0.18f;

        /// <summary>Vehicles that turn onto the ramp are slow at times, so loop A on its own needs this much more.</summary>
        private const float LoneCover = 0.11f;

        /// <summary>The likelihood of any one length of a queue that has not.</summary>
        private const float ClearLikelihood = 0.0008f;

        /// <summary>The standard deviation of the rule, as a share of the storage, until it has been measured.</summary>
        private const float FirstSpread = 0.033f;
        private const float LearningRate = 0.03f;

        /// <summary>A truck stays on the ramp for several cycles, so each cycle's reading counts for less.</summary>
        private const float Inflation = 2.3f;
        private const float LeastVariance = 1.2f;

        /// <summary>What a light cover adds to that standard deviation: the queue was there for part of the cycle only.</summary>
        private const float PartSpread = 0.18f;

        /// <summary>Drivers slow down this many places before the tail of a queue, give or take a share of the storage.</summary>
        private const float ClearPlaces = 1.3f;
        private const float ClearSpread = 0.036f;

        /// <summary>As in <see cref="MeterReading"/>.</summary>
        private const float BoundEasing = 0.75f;

        /// <summary>The variance that a covered cycle adds to the storage, as a share of its square.</summary>
        private const float StorageDrift = 2e-5f;

        /// <summary>A queue that is surely below this share of the storage is too far from the bound to learn from it.</summary>
        private const float FarShare = 0.6f;

        // The least storage, as a share of the capacity; the cover of loop A from which it is enforced; its standard
        // deviation; and the share of the squared shortfall that a queue below it adds to its variance.
        private const float LeastShare = 0.6f;
        private const float FloorCover = 0.4f;
        private const float FloorSpread = 0.15f;
        private const float DoubtShare = 0.5f;

        private readonly FilterBank _bank;
        private readonly Reading _reading;
        private readonly int _storage;
        private float _cover;
        private float _spaces;
        private float _stored;

        /// <param name="storage"><see cref="State.Storage"/> or <see cref="State.MidStorage"/>.</param>
        public FullReading(Tracker tracker, int storage)
            : base(tracker)
        {
            _bank = tracker.Bank;
            _reading = tracker.Reading;
            _storage = storage;
        }

        /// <summary>How closely this ramp keeps to the rule: a variance, as a share of the storage squared.</summary>
        public float Misfit { get; set; } = FirstSpread * FirstSpread;

        private float Below => _bank.Mean(State.Queue) - (_storage == State.MidStorage ? _bank.Mean(State.Upper) : 0f);

        private Occupancy Loops => _storage == State.MidStorage ? Tracker.Stations.Mid : Tracker.Stations.Entry;

        protected override bool Describe(Reading reading)
        {
            Stations stations = Tracker.Stations;
            Occupancy loops = Loops;
            Ramp ramp = Tracker.Ramp;
            float scale = Tracker.Vote.Scale;
            if (_storage == State.MidStorage && !stations.HasMid)
            {
                return false;
            }

            if (!loops.IsKnown)
            {
                return stations.HasBothEnds && !Tracker.HasMarkers && DescribeRoom(ramp, scale);
            }

            float share = _storage == State.MidStorage ? 1f - ramp.MidPosition : 1f;
            float spaces = _spaces = Tracker.Exits.Within(share * ramp.Wave) * _bank.Balance;
            float storage = _stored = Floats.Abs(scale * _bank.Mean(_storage)) + 0.1f;

            // No queue reaches loop A without covering the mid-ramp loops.
            float cover = _cover = stations.Cover == 0f ? 0f : stations.Mid.IsKnown ? loops.Cover : loops.Cover - LoneCover;
            float covered = Floats.Limit(cover / SureCover, 0f, 1f);
            if (covered == 0f && Below + spaces + (4f * _bank.QueueSpread) < FarShare * storage)
            {
                return false;
            }

            _reading.Begin(FalseChance);
            _reading.Term(State.Queue, 1f);
            _reading.Term(_storage, -scale);
            if (_storage == State.MidStorage)
            {
                _reading.Term(State.Upper, -1f);
            }

            if (0f < covered)
            {
                float part = PartSpread * (1f - loops.Cover);
                _bank.Widen(_storage, loops.Cover * StorageDrift * storage * storage);
                _reading.AddValue(covered, -spaces, LeastVariance + (((Inflation * Misfit) + (part * part)) * storage * storage));
            }

            if (covered < 1f)
            {
                float most = (BoundEasing * _bank.QueueSpread) - spaces - (ClearPlaces * ramp.Lanes);
                float variance = LeastVariance + (ClearSpread * ClearSpread * storage * storage);
                _reading.AddRange(covered == 0f ? 1f : (1f - covered) * ClearLikelihood, -Reading.Open, 0f, most, variance);
            }

            return true;
        }

        protected override void Learn(Reading reading)
        {
            float scale = Tracker.Vote.Scale;
            if (Loops.IsKnown && FloorCover < _cover && _storage == State.Storage && !Tracker.HasMarkers)
            {
                HoldTheFloor(LeastShare * Tracker.Ramp.Capacity, _spaces, scale);
            }

            if (Loops.Cover == 1f)
            {
                float miss = (Below + _spaces - (scale * _bank.Mean(_storage))) / _stored;
                Misfit += LearningRate * (Floats.Limit(miss * miss, 0f, 1f) - Misfit);
            }
        }

        /// <summary>
        /// With neither occupancy nor CVs, only the size of the ramp shows that loop A counts too many. Queue is at most the
        /// capacity, and Upper its part of that. The filters are told only once they are beyond it, so that they do not creep.
        /// </summary>
        private bool DescribeRoom(Ramp ramp, float scale)
        {
            bool isMid = _storage == State.MidStorage;
            float room = scale * ramp.Capacity * (isMid ? ramp.MidPosition : 1f);
            int queue = isMid ? State.Upper : State.Queue;
            if (room < _bank.Mean(queue))
            {
                _reading.Begin(FalseChance);
                _reading.Term(queue, 1f);
                _reading.AddRange(1f, -Reading.Open, 0f, room + _bank.QueueSpread, LeastVariance);
                return true;
            }

            return false;
        }

        /// <summary>
        /// With no CVs, a count that has strayed low could pass for a small storage, or make every cover look false. A full
        /// ramp must never be taken for a nearly empty one, so both are doubted until they are above the floor again.
        /// </summary>
        private void HoldTheFloor(float floor, float spaces, float scale)
        {
            float shortfall = floor - _bank.Mean(_storage);
            if (0f < shortfall)
            {
                _reading.Begin(1e-9f);
                _reading.Term(_storage, 1f);
                _bank.Widen(_storage, shortfall * shortfall);
                _reading.AddValue(1f, floor, FloorSpread * FloorSpread * floor * floor);
                _bank.Observe(_reading);
            }

            shortfall = (scale * floor) - spaces - Below;
            if (0f < shortfall)
            {
                _bank.Widen(State.Queue, DoubtShare * shortfall * shortfall);
            }
        }
    }
}
