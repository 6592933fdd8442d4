using RampNode.Core.Messages;

namespace RampNode.Core.Running
{
    /// <summary>CV messages on their way from the MQTT thread to the cycle thread.</summary>
    internal sealed class CvInbox
    {
        private const int Capacity = 8;

        /// <summary>It is the lock too.</summary>
        private readonly Ring _ring = new Ring(Capacity);
        private readonly long[] _timesMs = new long[Capacity];
        private readonly CvMessage?[] _messages = new CvMessage?[Capacity];

        /// <summary>When the oldest message arrived; <see cref="long.MaxValue"/> when there is none.</summary>
        public long NextMs
        {
            get
            {
                if (_ring.Count == 0)
                {
                    return long.MaxValue;
                }

                lock (_ring)
                {
                    return _timesMs[_ring.Oldest];
                }
            }
        }

        /// <summary>When the inbox is full the oldest message goes: the newer ones' totals include it.</summary>
        public void Add(CvMessage message, long timeMs)
        {
            lock (_ring)
            {
                if (_ring.IsFull)
                {
                    _ring.RemoveOldest();
                }

                int position = _ring.Add();
                _timesMs[position] = timeMs;
                _messages[position] = message;
            }
        }

        public CvMessage Take()
        {
            lock (_ring)
            {
                CvMessage message = _messages[_ring.Oldest]!;
                _messages[_ring.Oldest] = null;
                _ring.RemoveOldest();
                return message;
            }
        }
    }
}
