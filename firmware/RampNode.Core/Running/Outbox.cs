using RampNode.Core.Configuration;
using RampNode.Core.Estimation;
using RampNode.Core.Json;
using RampNode.Core.Messages;

namespace RampNode.Core.Running
{
    /// <summary>
    /// Cycle reports that the broker has not yet acknowledged, oldest first. Safe to use from any thread.
    /// The states of <c>robust</c> and <c>tuned</c> would be half of what is kept, and follow exactly from the rest.
    /// So the outbox has its own pair of filters, which stand at the oldest cycle and step as it leaves.
    /// </summary>
    public sealed class Outbox
    {
        /// <summary>An hour's outage, and five minutes for noticing its end.</summary>
        private const int BufferedMs = 65 * 60 * 1000;

        /// <summary>It is the lock too.</summary>
        private readonly PackedReports _reports;
        private readonly CycleInput _input = new CycleInput();
        private readonly PinSettings _pins;
        private readonly int _cycleMs;
        private readonly long _run;
        private readonly int _meteredLanes;
        private readonly PaperFilters _filters;
        private Era _oldestEra;
        private Era _newestEra;
        private long _oldestSeq = 1;
        private long _dropped;
        private bool _isOldestRead;

        internal Outbox(NodeConfig config, string checksum, long run)
        {
            _pins = config.Pins;
            _cycleMs = config.CycleMs;
            _run = run;
            _meteredLanes = _pins.StopBar.Length - (config.Layout.BypassLane == 0 ? 0 : 1);
            _reports = new PackedReports(config, (BufferedMs + _cycleMs - 1) / _cycleMs);
            _filters = new PaperFilters(config.Tuning, config.InitialQueue);
            _oldestEra = _newestEra = new Era(1, config.Tuning, config.HasRsu, checksum);
        }

        public int Count { get; private set; }

        /// <summary>Cycles lost for want of room. The oldest go first.</summary>
        public long Dropped
        {
            get
            {
                lock (_reports)
                {
                    return _dropped;
                }
            }
        }

        /// <summary>
        /// The oldest report, without its wall-clock time; null when there is none. It stays until acknowledged.
        /// </summary>
        public QueueMessage? Peek()
        {
            lock (_reports)
            {
                if (Count == 0)
                {
                    return null;
                }

                QueueMessage report = CreateReport();
                report.Seq = _oldestSeq;
                report.Dropped = _dropped;
                _reports.ReadOldest(_input, report);
                _isOldestRead = true;
                report.LeastLaneRate = report.LeastRate == QueueMessage.Unknown
                    ? QueueMessage.Unknown
                    : (report.LeastRate + _meteredLanes - 1) / _meteredLanes;
                _filters.Step(_input, report);
                _filters.StepBack(report);
                report.Robust = Hundredths.ToFloat(Hundredths.Of(report.Robust));
                report.Tuned = Hundredths.ToFloat(Hundredths.Of(report.Tuned));
                return report;
            }
        }

        /// <summary>The broker has this report. Nothing happens if it is no longer the oldest.</summary>
        public void Acknowledge(long seq)
        {
            lock (_reports)
            {
                if (Count > 0 && seq == _oldestSeq)
                {
                    RemoveOldest();
                }
            }
        }

        /// <summary>Adds what was lost before a restart to <see cref="Dropped"/>.</summary>
        public void CountDropped(long cycles)
        {
            lock (_reports)
            {
                _dropped += cycles;
            }
        }

        /// <summary>An empty report with the node's lanes and the oldest waiting cycle's settings.</summary>
        internal QueueMessage CreateReport() => new QueueMessage(_oldestEra.Tuning)
        {
            Run = _run,
            CycleMs = _cycleMs,
            HasRsu = _oldestEra.HasRsu,
            Checksum = _oldestEra.Checksum,
            EntryLanes = _pins.Entry.Length,
            Lanes = CreateLanes(_pins.Entry.Length + _pins.StopBar.Length),
            MidLanes = CreateLanes(_pins.Mid.Length),
        };

        internal void Add(QueueMessage report)
        {
            lock (_reports)
            {
                while (Count * _cycleMs >= BufferedMs || !_reports.HasRoom)
                {
                    RemoveOldest();
                    _dropped++;
                }

                if (_newestEra.Tuning != report.Tuning)
                {
                    _newestEra.Next = new Era(_oldestSeq + Count, report.Tuning, report.HasRsu, report.Checksum);
                    _newestEra = _newestEra.Next;
                    FollowEra();
                }

                _reports.Add(report);
                Count++;
            }
        }

        private static LaneReport[] CreateLanes(int count)
        {
            var lanes = new LaneReport[count];
            for (int lane = 0; lane < count; lane++)
            {
                lanes[lane] = new LaneReport();
            }

            return lanes;
        }

        private void RemoveOldest()
        {
            if (!_isOldestRead)
            {
                _reports.ReadOldest(_input, null);
            }

            _isOldestRead = false;
            _reports.RemoveOldest();
            _filters.Step(_input);
            Count--;
            _oldestSeq++;
            FollowEra();
        }

        private void FollowEra()
        {
            while (_oldestEra.Next != null && _oldestEra.Next.FirstSeq == _oldestSeq)
            {
                _oldestEra = _oldestEra.Next;
                _filters.Retune(_oldestEra.Tuning);
            }
        }

        /// <summary>The cycles from one push to the next.</summary>
        private sealed class Era
        {
            public Era(long firstSeq, Tuning tuning, bool hasRsu, string checksum)
            {
                FirstSeq = firstSeq;
                Tuning = tuning;
                HasRsu = hasRsu;
                Checksum = checksum;
            }

            public long FirstSeq { get; }

            public Tuning Tuning { get; }

            public bool HasRsu { get; }

            public string Checksum { get; }

            public Era? Next { get; set; }
        }
    }
}
