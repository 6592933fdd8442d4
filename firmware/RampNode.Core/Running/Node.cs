using RampNode.Core.Configuration;
using RampNode.Core.Detection;
using RampNode.Core.Learning;
using RampNode.Core.Messages;
using RampNode.Core.Output;
using RampNode.Core.Rsu;

namespace RampNode.Core.Running
{
    /// <summary>
    /// The whole node but for hardware and threads. Interrupts call <see cref="RecordEdge"/> and the MQTT client calls
    /// <see cref="ReceiveCv"/>, which only record. The cycle thread calls <see cref="Advance"/>, which plays what was
    /// recorded in the order in which it happened. The network thread empties <see cref="Outbox"/>.
    /// All times are milliseconds on one monotonic clock.
    /// </summary>
    public sealed class Node
    {
        public const string FirmwareVersion = "0.3.0";

        /// <summary>The node works this far behind the clock, so that an edge still on its way lands in its own cycle.</summary>
        public const int SettleMs = 200;

        /// <summary>A longer wait between two calls of <see cref="Advance"/> is a stall.</summary>
        public const int StallMs = 2000;

        /// <summary>An edge that is played later than this after its time may have cost a pulse its width.</summary>
        private const int LateEdgeMs = 20;

        /// <summary>It is the lock too.</summary>
        private readonly QueueMessage _report;
        private readonly EdgeInbox _edges = new EdgeInbox();
        private readonly CvInbox _cvMessages = new CvInbox();
        private readonly DetectorBank _detectors;
        private readonly RsuFeed _feed;
        private readonly EstimatorBank _estimators;
        private readonly QueueHighOutput _output;
        private readonly long _startMs;
        private long _playedUntilMs;
        private long _cycleEndMs;
        private long _lastAdvanceMs;
        private long _stalledSinceMs;
        private long _stalledUntilMs = long.MinValue;
        private long _recalledSeconds;
        private long _refused;
        private string _lastRefusal = string.Empty;

        /// <param name="config">A valid config.</param>
        /// <param name="run">A number from 0 to 2³² − 1 that differs from boot to boot.</param>
        /// <param name="levels">Whether each lane's pin is high now.</param>
        public Node(NodeConfig config, long run, bool[] levels, long startMs)
        {
            Config = config;
            _startMs = startMs;
            _playedUntilMs = startMs;
            _lastAdvanceMs = startMs;
            _cycleEndMs = startMs + config.CycleMs;
            _estimators = new EstimatorBank(config);
            _detectors = new DetectorBank(config, levels, startMs, _estimators.Matching);
            _feed = new RsuFeed(config.CycleMs, _estimators.Matching);
            _output = new QueueHighOutput(config.Output, config.QueueHighWhenUntrusted, _estimators.Matching);
            Outbox = new Outbox(config, config.Checksum(), run);
            _report = Outbox.CreateReport();
        }

        public NodeConfig Config { get; private set; }

        public Outbox Outbox { get; }

        /// <summary>The level for the "queue high" pin. It can change at every <see cref="Advance"/>.</summary>
        public bool QueueHigh => _output.Level;

        /// <summary>Why the output is calling now.</summary>
        public CallReason CallReason => _output.Reason;

        /// <summary>The last cycle's flags; untrusted before the first.</summary>
        public Quality Flags { get; private set; } = Quality.Untrusted;

        /// <summary>Those of <see cref="Flags"/> that mean trouble: see <see cref="QueueMessage.Faults"/>.</summary>
        public Quality Faults => Config.HasRsu ? Flags : Flags & ~Quality.NoCv;

        /// <summary>When a vehicle last reached any loop.</summary>
        internal long LastVehicleMs => _detectors.LastVehicleMs;

        /// <summary>A lane's pin changed, or was read. Lanes are numbered as in <see cref="Lanes"/>.</summary>
        public void RecordEdge(int lane, bool isHigh, long timeMs) => _edges.Add(lane, isHigh, timeMs);

        /// <summary>A pin changed and no interrupt reported it.</summary>
        public void NoteLostEdges() => _edges.NoteLoss();

        /// <summary>Returns why the message was refused, or null. A retained message is old news and is passed over.</summary>
        public string? ReceiveCv(byte[]? payload, bool isRetained, long nowMs)
        {
            if (isRetained)
            {
                return null;
            }

            string? refusal = null;
            CvMessage? message = Config.HasRsu ? CvMessage.Parse(payload, out refusal) : null;
            if (message == null)
            {
                refusal ??= "this site is set up with no RSU (its alpha is 0)";
                CountRefusal("cv: " + refusal);
            }
            else
            {
                _cvMessages.Add(message, nowMs);
            }

            return refusal;
        }

        /// <summary>Plays what has been recorded, and ends each cycle that is due. Call it several times a second.</summary>
        /// <param name="recordedUntilMs">Edges after this time may still be on their way, so the node goes no further.</param>
        public void Advance(long nowMs, long recordedUntilMs = long.MaxValue)
        {
            lock (_report)
            {
                if (nowMs - _lastAdvanceMs > StallMs)
                {
                    _stalledSinceMs = _stalledUntilMs > _cycleEndMs - _report.CycleMs ? _stalledSinceMs : _lastAdvanceMs;
                    _stalledUntilMs = nowMs;
                }

                _lastAdvanceMs = nowMs;
                long untilMs = nowMs - SettleMs < recordedUntilMs ? nowMs - SettleMs : recordedUntilMs;
                for (; _cycleEndMs <= untilMs; _cycleEndMs += _report.CycleMs)
                {
                    PlayUntil(_cycleEndMs);
                    EndCycle();
                }

                PlayUntil(untilMs);
                _output.Advance(nowMs, _playedUntilMs, _detectors.Released);
            }
        }

        /// <summary>When a cycle ended, on the monotonic clock.</summary>
        public long EndOfCycleMs(long seq) => _startMs + (seq * _report.CycleMs);

        public StatusMessage Status(long nowMs, long freeMemoryBytes)
        {
            var status = new StatusMessage
            {
                Online = true,
                Firmware = FirmwareVersion,
                Run = _report.Run,
                UptimeSeconds = (nowMs - _startMs) / 1000,
                FreeMemoryBytes = freeMemoryBytes,
                Buffered = Outbox.Count,
                Dropped = Outbox.Dropped,
                LearntSeconds = LearntSeconds(nowMs),
            };
            status.SetLanes(Config.Pins);
            lock (_report)
            {
                status.Checksum = _report.Checksum;
                status.Revision = Config.Revision;
                status.AllowPush = Config.AllowPush;
                status.RsuAgeSeconds = _feed.AgeSeconds(nowMs);
                status.Refused = _refused;
                status.LastRefusal = _lastRefusal;
                status.HasRsu = Config.HasRsu;
                status.Layout = Config.Layout;
                status.Output = Config.Output;
                status.SuspectName = _report.SuspectName;
                status.SuspectCountsPerVehicle = _estimators.Matching.SuspectCountsPerVehicle;
                status.Learnt = _estimators.Matching.DescribeLearnt();
                status.Doubts = _estimators.Matching.Doubts;
                status.Resets = _estimators.Matching.Resets;
                status.SwappedFirst = _estimators.Order.First;
                status.SwappedSecond = _estimators.Order.Second;
                for (int lane = 0; lane < status.LaneCount; lane++)
                {
                    status.SetHealth(lane, _report.LaneAt(lane).Health);
                }
            }

            return status;
        }

        /// <summary>Checks a push, stores it and applies it at once. It is slow: call it from the network thread.</summary>
        public PushAck ReceivePush(byte[]? payload, ConfigStore store) => ReceivePush(payload, store, null);

        /// <param name="learnt">Where what this node has learnt is stored, for a push that tells it to forget.</param>
        public PushAck ReceivePush(byte[]? payload, ConfigStore store, LearntStore? learnt)
        {
            NodeConfig? pushed = PushRules.Apply(Config, payload, out long revision, out bool forgets, out string? refusal);
            refusal ??= store.Save(pushed!);
            if (refusal == null)
            {
                Retune(pushed!, forgets);
                refusal = forgets ? learnt?.Overwrite(_lastAdvanceMs) : null;
            }

            if (refusal != null)
            {
                CountRefusal("config: " + refusal);
            }

            return new PushAck { Revision = revision, Reason = refusal, Checksum = _report.Checksum };
        }

        internal long LearntSeconds(long nowMs) => _recalledSeconds + ((nowMs - _startMs) / 1000);

        /// <summary>What <c>matching</c> has learnt of the ramp.</summary>
        internal float[] Learnt()
        {
            lock (_report)
            {
                return _estimators.Matching.Learnt();
            }
        }

        /// <summary>Takes up what earlier runs learnt in this many seconds, or returns false if it does not fit.</summary>
        internal bool Recall(float[] learnt, long seconds)
        {
            lock (_report)
            {
                bool fits = _estimators.Matching.Recall(learnt);
                _recalledSeconds = fits ? seconds : 0;
                return fits;
            }
        }

        /// <summary>What was learnt rests on the capacity, as <see cref="LearntFile.RampOf"/> says, and goes with it.</summary>
        private void Retune(NodeConfig config, bool forgets)
        {
            string checksum = config.Checksum();
            lock (_report)
            {
                forgets |= config.Tuning.Capacity != Config.Tuning.Capacity;
                Config = config;
                _report.Tuning = config.Tuning;
                _report.Checksum = checksum;
                _report.HasRsu = config.HasRsu;
                _estimators.Retune(config);
                _output.Retune(config.Output);
                if (forgets)
                {
                    _estimators.ForgetLearnt();
                    _recalledSeconds = (_startMs - _lastAdvanceMs) / 1000;
                }

                if (!config.HasRsu)
                {
                    _feed.Forget();
                }
            }
        }

        private void CountRefusal(string reason)
        {
            lock (_report)
            {
                _refused++;
                _lastRefusal = reason;
            }
        }

        private void PlayUntil(long endMs)
        {
            while (true)
            {
                long edgeMs = _edges.NextMs;
                long messageMs = _cvMessages.NextMs;
                if (edgeMs > endMs && messageMs > endMs)
                {
                    break;
                }

                MoveTo(edgeMs <= messageMs ? edgeMs : messageMs);
                if (edgeMs <= messageMs)
                {
                    int lane = _edges.Take(out bool isHigh);
                    _detectors.SetLevel(lane, isHigh, _playedUntilMs);
                    if (_playedUntilMs - edgeMs > LateEdgeMs)
                    {
                        _edges.NoteLoss();
                    }
                }
                else
                {
                    // A push may have taken the RSU away while its message waited.
                    CvMessage message = _cvMessages.Take();
                    if (Config.HasRsu)
                    {
                        _feed.Receive(message, _playedUntilMs);
                    }
                }
            }

            MoveTo(endMs);
        }

        /// <summary>Time never goes back: what is recorded too late is played as if it happened now.</summary>
        private void MoveTo(long timeMs)
        {
            if (timeMs > _playedUntilMs)
            {
                _playedUntilMs = timeMs;
                _detectors.AdvanceTo(timeMs);
            }
        }

        private void EndCycle()
        {
            bool hasStalled = _stalledSinceMs < _cycleEndMs && _stalledUntilMs > _cycleEndMs - _report.CycleMs;
            _report.Flags =
                (hasStalled ? Quality.Stalled : Quality.None) | (_edges.TakeLoss() ? Quality.EdgesLost : Quality.None);
            _detectors.EndCycle(_cycleEndMs, _report);
            _feed.EndCycle(_cycleEndMs, _report);
            _estimators.EndCycle(_cycleEndMs, _report);
            _output.EndCycle(_cycleEndMs, _report, _estimators.AreLoopsMisread, _detectors.BypassShare);
            Flags = _report.Flags;
            Outbox.Add(_report);
        }
    }
}
