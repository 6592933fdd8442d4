using RampNode.Core.Estimation;

namespace RampNode.Core.Detection
{
    /// <summary>
    /// Finds two stations that are wired or named the wrong way round. While traffic flows freely, a rise or fall in the count
    /// reaches each station later than the one before it. With a and b as two neighbours' counts less their means, the sum of
    /// a(t)·b(t − 1) − b(t)·a(t − 1) therefore grows only if b leads, whatever either station's bias.
    /// </summary>
    /// <remarks>
    /// A sound ramp can mimic that in two ways. In a standing queue the changes do travel upstream, so those cycles are passed
    /// over. Platoons from a signal can look like their successors arriving early, so the sum must also grow for counts that
    /// are smoothed over several minutes. That is not enough for cycles of two minutes, which never name a fault.
    /// </remarks>
    public sealed class StationOrder
    {
        /// <summary>Shorter cycles are added up until they make a step of about this length.</summary>
        private const int StepMs = 30000;
        private const int LeastStepMs = 25000;
        private const float MemoryMs = 5400000f;
        private const float MeanGain = 0.15f;
        private const float SmoothGain = 0.2f;

        /// <summary>In standard errors. The smoothed counts' bar rises with the step, as more platoons get through.</summary>
        private const float ToName = 4f;
        private const float ToNameSmoothed = 3.5f;
        private const float ToKeep = 2f;

        /// <summary>Keeps the first few products from counting as evidence.</summary>
        private const float LeastSquares = 0.01f;

        /// <summary>Brings the products of smoothed counts to the size of the others.</summary>
        private const float SmoothScale = 100f;

        /// <summary>An occupancy above this is a queue.</summary>
        private const float Queued = 0.25f;

        /// <summary>Pulses shorter than this are those of a card in pulse mode, whose occupancy shows no queue.</summary>
        private const float LeastPulseMs = 200f;

        /// <summary>No meter holds a queue to one vehicle in this long, so such traffic is free whatever the occupancy.</summary>
        private const float LightHeadwayMs = 20000f;

        // One array, since each field would cost 12 bytes. It has these for each station, in the order of the traffic.
        // Change and Smoothed are each followed by their value of a step before.
        private const int Count = 0;
        private const int Mean = 1;
        private const int HalfSmoothed = 2;
        private const int Change = 3;
        private const int Smoothed = 5;
        private const int PerStation = 7;

        /// <summary>Then, for each pair of neighbours, a sum and its squares: of the changes, raw and smoothed.</summary>
        private const int Sums = 3 * PerStation;
        private const int PerPair = 4;

        /// <summary>Last, 1 once the two sums have flatly disagreed. Such platoons mislead, so the bar doubles.</summary>
        private const int Misled = Sums + (2 * PerPair);

        private readonly float[] _state = new float[Misled + 1];
        private int _stepMs;

        /// <summary>Zero before the first step.</summary>
        private int _stations;

        /// <summary>Whether <see cref="First"/> sees the traffic after <see cref="Second"/> does, beyond doubt.</summary>
        public bool IsWrong => First != Station.None;

        /// <summary>Of the two stations in the wrong order, the one that should be upstream; otherwise none.</summary>
        public Station First { get; private set; }

        public Station Second { get; private set; }

        /// <summary>Takes each cycle in turn. It reads the counts, the length and any occupancies, and no CVs.</summary>
        public void Add(CycleInput cycle)
        {
            float[] state = _state;
            float total = cycle.In + cycle.Out + (cycle.HasMid ? cycle.Mid : 0f);
            if (cycle.LoopFailed || !Floats.IsWithin(total, -10000f, 10000f))
            {
                return;
            }

            int stations = cycle.HasMid ? 3 : 2;
            if (stations != _stations)
            {
                System.Array.Clear(state, 0, state.Length);
                _stations = stations;
                _stepMs = 0;
            }

            int cycleMs = cycle.CycleMs > 0 ? cycle.CycleMs : StepMs;
            _stepMs += cycleMs;
            state[Count] += cycle.In;
            state[PerStation + Count] += cycle.HasMid ? cycle.Mid : cycle.Out;
            state[(2 * PerStation) + Count] += cycle.Out;
            if (_stepMs >= LeastStepMs)
            {
                Step();
                if (FlowsFreely(cycle, cycleMs))
                {
                    Judge();
                }

                _stepMs = 0;
            }
        }

        private void Step()
        {
            float[] state = _state;
            for (int at = 0; at < _stations * PerStation; at += PerStation)
            {
                float change = state[at + Count] - state[at + Mean];
                state[at + Count] = 0f;
                state[at + Mean] += MeanGain * change;
                state[at + HalfSmoothed] += SmoothGain * (change - state[at + HalfSmoothed]);
                state[at + Change + 1] = state[at + Change];
                state[at + Change] = change;
                state[at + Smoothed + 1] = state[at + Smoothed];
                state[at + Smoothed] += SmoothGain * (state[at + HalfSmoothed] - state[at + Smoothed]);
            }
        }

        private bool FlowsFreely(CycleInput cycle, int cycleMs)
        {
            float occupancy = cycle.HasEntryOccupancy ? cycle.EntryOccupancy : 0f;
            int lanes = cycle.EntryLanes.Length > 1 ? cycle.EntryLanes.Length : 1;
            return occupancy < Queued
                && (!cycle.HasMidOccupancy || cycle.MidOccupancy < Queued)
                && (cycle.In * LeastPulseMs < occupancy * cycleMs * lanes
                    || (cycle.HasEntryOccupancy && cycle.In == 0f)
                    || _state[Mean] * LightHeadwayMs < _stepMs);
        }

        private void Judge()
        {
            bool isUpperWrong = Weigh(0, Sums);
            bool isLowerWrong = _stations == 3 ? Weigh(PerStation, Sums + PerPair) : isUpperWrong;
            First = isUpperWrong ? Station.Entry : isLowerWrong ? Station.Mid : Station.None;
            Second = isLowerWrong ? Station.StopBar : isUpperWrong ? Station.Mid : Station.None;
        }

        /// <summary>Adds the step to the sums of a station and the next, and says whether the next one leads.</summary>
        private bool Weigh(int station, int sums)
        {
            float weight = 1f / (1f + Floats.Abs(_state[station + Mean] + _state[station + PerStation + Mean]));
            float lead = AddProduct(station + Change, sums, weight);
            float smoothedLead = AddProduct(station + Smoothed, sums + 2, weight * SmoothScale);
            if (ToName * ToName < lead && smoothedLead < -ToKeep * ToKeep)
            {
                _state[Misled] = 1f;
            }

            float smoothedBar = ToNameSmoothed * (1f + _state[Misled]) * _stepMs / StepMs;
            return IsWrong ? ToKeep * ToKeep < lead : ToName * ToName < lead && smoothedBar * smoothedBar < smoothedLead;
        }

        /// <summary>Returns the square of the sum in standard errors, with the sum's sign.</summary>
        private float AddProduct(int a, int sum, float weight)
        {
            float[] state = _state;
            float product = weight * ((state[a] * state[a + PerStation + 1]) - (state[a + PerStation] * state[a + 1]));
            float kept = _stepMs < MemoryMs ? 1f - (_stepMs / MemoryMs) : 0f;
            float squares = state[sum + 1] = (state[sum + 1] * kept * kept) + (product * product);
            float total = (state[sum] * kept) + product;
            float evidence = total * Floats.Abs(total) / (squares + LeastSquares);

            // Little credit is banked for good order, so that wires which are swapped today are found today.
            state[sum] = evidence < -ToKeep * ToKeep && product < 0f ? total - product : total;
            return evidence;
        }
    }
}
