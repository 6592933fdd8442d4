namespace RampNode.Core.Estimation.Matching
{
    /// <summary>
    /// The places of the latest connected vehicles in loop A's count. The newest has rank 1. If y of them are on the
    /// ramp, the queue reaches past the one of rank y and not as far as the next.
    /// </summary>
    internal sealed class MarkerLine
    {
        private const int Size = 64;

        /// <summary>Variances are kept in these parts of one, which halves their memory.</summary>
        private const int Parts = 32;

        /// <summary>Places are moved back to zero beyond this count, so that floats keep their fractions for ever.</summary>
        private const int RebaseCount = 4096;

        private readonly float[] _place = new float[Size];
        private readonly short[] _variance = new short[Size];
        private int _newest;
        private int _known;
        private float _count;
        private float _startPlace;

        /// <summary>Forgets the markers: some may have entered unseen.</summary>
        public void Clear()
        {
            _known = 0;
            _count = 0f;
            _startPlace = 0f;
        }

        public void Count(float entered)
        {
            _count += entered;
            if (RebaseCount < Floats.Abs(_count))
            {
                for (int i = 0; i < Size; i++)
                {
                    _place[i] -= _count;
                }

                _startPlace -= _count;
                _count = 0f;
            }
        }

        /// <summary>Adds a marker that is on the ramp while the queue is longer than <paramref name="reach"/>.</summary>
        public void Add(float reach, float variance)
        {
            _newest = (_newest + 1) % Size;
            if (_known == Size)
            {
                _startPlace = _place[_newest];
            }
            else
            {
                _known++;
            }

            _place[_newest] = _count - reach;
            _variance[_newest] = (short)Floats.Limit((Parts * variance) + 0.5f, 0f, short.MaxValue);
        }

        /// <summary>Adds markers that were somewhere among a run of vehicles, each at its expected place.</summary>
        public void Spread(int markers, float vehicles, float enteredSince)
        {
            vehicles = vehicles < 0f ? 0f : vehicles;
            float spacing = (vehicles + 1f) / (markers + 1f);
            float others = vehicles < markers ? 0f : vehicles - markers;
            float spread = spacing * others / ((markers + 1f) * (markers + 2f));
            for (int rank = markers; 0 < rank; rank--)
            {
                Add(enteredSince + (rank * spacing) - 0.5f, rank * (markers + 1f - rank) * spread);
            }
        }

        /// <summary>The queue length at which the marker of this rank is about to leave.</summary>
        /// <param name="share">Markers for each vehicle counted, to guess the place of one that entered unseen.</param>
        public float Reach(int rank, float share) =>
            rank <= _known ? _count - _place[Index(rank)] : _count - _startPlace + ((rank - _known) / share) - 0.5f;

        public float Variance(int rank, float share) =>
            rank <= _known ? _variance[Index(rank)] / (float)Parts : (rank - _known) * (1.05f - share) / (share * share);

        private int Index(int rank) => (_newest + Size + 1 - rank) % Size;
    }
}
