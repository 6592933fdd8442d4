using static RampNode.Core.Estimation.Matching.Constants;

namespace RampNode.Core.Estimation.Matching
{
    /// <summary>
    /// Measures loop A against the truth, which no ratio of stations can do. At night vehicles pass in small groups, with the
    /// ramp empty in between. Two stations seldom make the same mistake on one such group, so where they agree, theirs is the
    /// true number, and the third is checked against it.
    /// </summary>
    internal sealed class QuietCount
    {
        /// <summary>In a larger group, two stations would too often agree by chance.</summary>
        private const int MostInGroup = 3;

        /// <summary>The totals cover about this many vehicles, which is some nights'.</summary>
        private const int MemoryVehicles = 2000;

        // Where each station's count of the open group stands in _counts, and its total over the groups on which it was checked.
        private const int Entry = 0;
        private const int Mid = 1;
        private const int StopBar = 2;
        private const int Checked = 3;

        private readonly float[] _counts = new float[2 * Checked];
        private float _quietSeconds;

        /// <summary>The vehicles on which two stations have agreed.</summary>
        public float Vehicles { get; private set; }

        /// <summary>The variance of loop A's counts for each of them, as far as that holds in a peak too.</summary>
        public float Variance => (GoodError * GoodError) + (QuietNoise / (Vehicles + 1f));

        /// <summary>What the third station counted of those vehicles, in loop A's measure.</summary>
        public float Counts(LoopVote vote) =>
            _counts[Checked + Entry] + (_counts[Checked + Mid] * vote.MidBalance) + (_counts[Checked + StopBar] * vote.Balance);

        public void Recall(float vehicles, float counts)
        {
            System.Array.Clear(_counts, 0, _counts.Length);
            Vehicles = vehicles;
            _counts[Checked + Entry] = counts;
        }

        /// <param name="drive">The seconds that it takes to drive the ramp.</param>
        public void EndCycle(Stations stations, float drive, float queue)
        {
            // A negative count marks a group in which a station has failed.
            float[] counts = _counts;
            counts[Entry] += stations.Entered;
            counts[Mid] =
                stations.HasBothEnds && stations.HasMid && !(counts[Mid] < 0f) ? counts[Mid] + stations.MidCheck.Count : -1f;
            counts[StopBar] += stations.Left;
            _quietSeconds = stations.Entered == 0f ? _quietSeconds + stations.Entries.Seconds : 0f;
            if (stations.MidCheck.Count < 1f && drive * 3f / 4f < _quietSeconds && queue < MostInGroup)
            {
                if (!(counts[Mid] < 0f) && stations.Entries.Flow < QuietFlow)
                {
                    Check(Entry, counts[Mid], counts[StopBar]);
                    Check(Mid, counts[Entry], counts[StopBar]);
                    Check(StopBar, counts[Entry], counts[Mid]);
                }

                counts[Entry] = counts[Mid] = counts[StopBar] = 0f;
            }
        }

        private void Check(int station, float one, float other)
        {
            if (one == other && 0f < one && one < MostInGroup + 1)
            {
                float kept = 1f - (one / MemoryVehicles);
                for (int at = Checked; at < _counts.Length; at++)
                {
                    _counts[at] *= kept;
                }

                Vehicles = (kept * Vehicles) + one;
                _counts[Checked + station] += Floats.Limit(_counts[station], 0f, 3f * one);
            }
        }
    }
}
