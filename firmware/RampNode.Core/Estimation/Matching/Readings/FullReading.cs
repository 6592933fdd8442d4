using static RampNode.Core.Estimation.Matching.Constants;

namespace RampNode.Core.Estimation.Matching
{
    /// <summary>
    /// When the queue covers a station, the ramp below it holds its storage, less the spaces of recent departures that are
    /// still travelling back, and less a shortfall if the cover is shallow. When it does not, the ramp holds fewer:
    /// <code>
    /// covered: below = Scale · storage − shortfall − spaces
    /// clear:   below &lt; Scale · storage · (1 − ClearShare) − spaces
    /// </code>
    /// For loop A, below is Queue and storage is Storage. For the mid-ramp loops they are Queue − Upper and MidStorage.
    /// </summary>
    internal sealed class FullReading : Source
    {
        private readonly bool _isMid;

        public FullReading(Tracker tracker, Station station)
            : base(tracker)
        {
            _isMid = station == Station.Mid;
        }

        protected override bool Describe(Reading reading)
        {
            Stations stations = Tracker.Stations;
            FilterBank bank = Tracker.Bank;
            Ramp ramp = Tracker.Ramp;
            Departures departures = Tracker.Meter.Departures;
            Occupancy loops = _isMid ? stations.Mid : stations.Entry;
            if (_isMid && !stations.HasMid)
            {
                Forgive();
                return false;
            }

            // No queue reaches loop A without covering the mid-ramp loops, so one of the two is wrong.
            if (!_isMid && stations.RecentCover < loops.Cover / 4f)
            {
                Count(loops.Depth);
                return false;
            }

            int state = _isMid ? State.MidStorage : State.Storage;
            float scale = Tracker.Vote.Scale;
            float storage = Floats.Abs(scale * bank.Mean(state));
            float wave = _isMid ? (1f - ramp.MidPosition) * ramp.Wave : ramp.Wave;
            float spaces = bank.Balance * stations.Exits.Travelling(wave, out _, out _);
            float below = bank.Mean(State.Queue) - (_isMid ? bank.Mean(State.Upper) : 0f);
            if (loops.Cover == 0f && below + spaces + (3f * bank.QueueSpread) < storage / 2f)
            {
                // The queue is too far from the bound to learn from it.
                Count(0f);
                return false;
            }

            reading.Begin(FalseChance, Floats.Limit(Teaching + loops.Depth, 0f, 1f));
            reading.Easing = loops.IsKnown ? 0f : UnseenEasing;
            reading.Term(State.Queue, 1f);
            reading.Term(state, -scale);
            if (_isMid)
            {
                reading.Term(State.Upper, -1f);
            }

            if (0f < loops.Cover)
            {
                // A lane that is clear at the lowest station lacks more than one that is clear only at loop A.
                float share = (LaneShortfall * stations.Lowest.ClearLanes(ramp.Lanes))
                    + (loops == stations.Lowest ? 0f : UpperShortfall * loops.ClearLanes(ramp.Lanes));
                float shortfall = (share * storage) + (TailShortfall * (1f - loops.Depth) * ramp.Lanes);
                float variance = (FullNoise * storage) + (shortfall * shortfall);

                // While the meter is dark, a shallow cover is that of a slow truck.
                float held = Floats.Limit(departures.Stopping + (loops.Depth * loops.Depth), 0f, 1f);
                reading.AddValue(loops.Cover * held * CoveredWeight * storage, -shortfall - spaces, variance);
            }

            // With no occupancy, all that is known is that the ramp is no more than full.
            float spread = ClearSpread * storage;
            float most = loops.IsKnown ? -spaces - (ClearShare * storage) : (2f * spread) - (spaces / 2f);

            // Where the queue is kept short, a new and shallow cover of loop A may be a platoon that turns onto the ramp.
            float passing = _isMid ? 0f : TurningWeight * departures.Following * loops.Passing;
            reading.AddRange(1f - loops.Cover + passing, -Reading.Open, 0f, most, 1f + (spread * spread));
            return true;
        }
    }
}
