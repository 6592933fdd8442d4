namespace RampNode.Core.Running
{
    /// <summary>Edges on their way from the interrupt thread to the cycle thread.</summary>
    internal sealed class EdgeInbox
    {
        /// <summary>Twice the runtime's own interrupt queue, which can be emptied into this one in one go.</summary>
        private const int Capacity = 256;

        /// <summary>An edge is one int: its level, its lane, and above those its time less that of the edge before.</summary>
        private const int StepShift = 5;
        private const int LaneMask = 15;
        private const int LongestStepMs = int.MaxValue >> StepShift;

        /// <summary>It is the lock too, since an object for that alone would take 36 bytes of the heap.</summary>
        private readonly Ring _ring = new Ring(Capacity);
        private readonly int[] _edges = new int[Capacity];
        private long _oldestMs = long.MaxValue;
        private long _newestMs;
        private bool _hasLost;

        /// <summary>
        /// When the oldest edge happened; <see cref="long.MaxValue"/> when there is none. It is read in every pass, and needs
        /// no lock, since nanoCLR switches threads only between instructions.
        /// </summary>
        public long NextMs => _oldestMs;

        public void Add(int lane, bool isHigh, long timeMs)
        {
            lock (_ring)
            {
                if (_ring.Count == 0)
                {
                    _oldestMs = _newestMs = timeMs;
                }

                long stepMs = timeMs - _newestMs;
                if (_ring.IsFull || stepMs > LongestStepMs || stepMs < -LongestStepMs)
                {
                    _hasLost = true;
                    return;
                }

                _edges[_ring.Add()] = ((int)stepMs << StepShift) | (lane << 1) | (isHigh ? 1 : 0);
                _newestMs = timeMs;
            }
        }

        /// <summary>Removes the oldest edge and returns its lane.</summary>
        public int Take(out bool isHigh)
        {
            lock (_ring)
            {
                int edge = _edges[_ring.Oldest];
                _ring.RemoveOldest();
                _oldestMs = _ring.Count == 0 ? long.MaxValue : _oldestMs + (_edges[_ring.Oldest] >> StepShift);
                isHigh = (edge & 1) == 1;
                return (edge >> 1) & LaneMask;
            }
        }

        public void NoteLoss()
        {
            lock (_ring)
            {
                _hasLost = true;
            }
        }

        /// <summary>Whether an edge was lost since the last call.</summary>
        public bool TakeLoss()
        {
            lock (_ring)
            {
                bool hasLost = _hasLost;
                _hasLost = false;
                return hasLost;
            }
        }
    }
}
