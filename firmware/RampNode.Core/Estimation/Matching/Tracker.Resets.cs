using static RampNode.Core.Estimation.Matching.Constants;

namespace RampNode.Core.Estimation.Matching
{
    /// <summary>Why the filters give up some of what they knew.</summary>
    internal enum ResetCause
    {
        /// <summary>An end is found to have counted nothing for a while, so the queue was counted without it.</summary>
        Silence,

        /// <summary>The cycle could not be counted.</summary>
        NoCount,

        /// <summary>Its count gave a queue that cannot be.</summary>
        Runaway,

        /// <summary>A log goes on after a long gap.</summary>
        Gap,

        /// <summary>Absurd counts have driven the state out of all reason.</summary>
        Unsound,

        /// <summary>The ramp is new, or is to be forgotten.</summary>
        Start,
    }

    /// <summary>Every reset is here.</summary>
    internal sealed partial class Tracker
    {
        /// <summary>The resets that wrong counts have forced. A loop that is known to have failed forces none.</summary>
        public int Resets { get; private set; }

        public void Reset(ResetCause cause)
        {
            Resets += cause is ResetCause.Silence or ResetCause.Runaway or ResetCause.Unsound ? 1 : 0;
            if (cause >= ResetCause.Unsound)
            {
                ForgetRamp();
            }

            float capacity = Ramp.Capacity;
            if (cause == ResetCause.Silence)
            {
                Bank.Widen(State.Queue, capacity * capacity / 4f);
            }
            else if (cause is ResetCause.NoCount or ResetCause.Runaway)
            {
                Bank.Reset(State.Queue, Readout.Queue * Readout.Scale, Readout.StandardDeviation);
                _markers.Clear();
            }
            else
            {
                Bank.Reset(State.Queue, FirstFill * capacity, FirstFill * capacity);
                _markers.Clear();
                _census.Forget();
                Stations.Clear();
                Readout.Clear();
            }

            Bank.Reset(State.Upper, 0f, 0f);
            Bank.Reset(State.Miscount, 0f, 0f);
            Bank.SumUp();
            HasUpper = false;
        }

        private void ForgetRamp()
        {
            foreach (QueueFilter filter in Bank.Filters)
            {
                filter.Belief.Clear();
            }

            Priors.StartLoops(Bank.Filters, Ramp.GivenLanes, FirstBalance, HasMarkers);
            Priors.RelaxSizes(Bank.Filters, Ramp, kept: 0f, HasMarkers);
            Stations.Entry.Start();
            Stations.Mid.Start();
            _doubles.Start();
            _approach.Start();
            _midFull.Start();
            _entryFull.Start();
            _markers.Start();
            Meter.Start();
            Usual.Start();
            _skew.Clear();
            Suspicion.Clear();
            Vote.Start();
            Bank.SetBiasNoise(0f, 0f, 0f);
            Share.Entered = Share.Cvs = 0f;
            _markers.Share = Share.Measured;
        }
    }
}
