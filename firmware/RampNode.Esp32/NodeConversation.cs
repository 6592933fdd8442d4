using System;
using nanoFramework.Hardware.Esp32;
using RampNode.Core.Configuration;
using RampNode.Core.Learning;
using RampNode.Core.Messages;
using RampNode.Core.Running;
using RampNode.Esp32.Networking;

namespace RampNode.Esp32
{
    /// <summary>
    /// What the node hears from the broker, and what it says in which order:
    /// status, reports oldest first, the answer to a push.
    /// </summary>
    internal sealed class NodeConversation : IConversation
    {
        private const int StatusEveryMs = 60000;

        /// <summary>It is the lock on <see cref="_push"/> too.</summary>
        private readonly ReportSpool _spool;
        private readonly Node _node;
        private readonly ConfigStore _store;
        private readonly LearntStore _learnt;
        private readonly Heaps _heaps;
        private readonly string _restartReason;
        private byte[]? _push;
        private PushAck? _answer;
        private long _statusDueMs;
        private bool _statusShowsFault;
        private long _longestPassMs;

        public NodeConversation(
            Node node, ConfigStore store, LearntStore learnt, ReportSpool spool, Heaps heaps, string restartReason)
        {
            _spool = spool;
            _restartReason = restartReason;
            _node = node;
            _store = store;
            _learnt = learnt;
            _heaps = heaps;
            Subscriptions = new[] { Topics.Cv(Site), Topics.Config(Site) };
        }

        public string[] Subscriptions { get; }

        private string Site => _node.Config.Site;

        public void Begin() => _statusDueMs = 0;

        public bool IsStatusDue(long nowMs) => nowMs >= _statusDueMs;

        /// <summary>The main loop has come round in this time. The next status gives the longest.</summary>
        public void NotePass(long lengthMs) => _longestPassMs = lengthMs > _longestPassMs ? lengthMs : _longestPassMs;

        public bool Receive(string topic, byte[] payload, bool isRetained)
        {
            if (topic == Subscriptions[0])
            {
                _node.ReceiveCv(payload, isRetained, Environment.TickCount64);
                return false;
            }

            // One push waits at a time, so that a flood of them takes no memory. A retained one is old news.
            lock (_spool)
            {
                _push = isRetained ? _push : payload;
                return !isRetained;
            }
        }

        public Outgoing? Next() => NextStatus() ?? NextSavedReport() ?? NextReport() ?? NextAnswer();

        /// <summary>
        /// Takes the oldest unsent report out of the buffer; null when there is none. The link must have stopped.
        /// </summary>
        public byte[]? TakeUnsentReport()
        {
            QueueMessage? report = _node.Outbox.Peek();
            if (report == null)
            {
                return null;
            }

            _node.Outbox.Acknowledge(report.Seq);
            return Encode(report);
        }

        private Outgoing? NextStatus()
        {
            long nowMs = Environment.TickCount64;
            bool hasFault = (_node.Flags & Quality.DetectorFault) != 0;
            if (!IsStatusDue(nowMs) && hasFault == _statusShowsFault)
            {
                return null;
            }

            // A status that is not delivered ends the connection, and the next one begins with a new status.
            _statusDueMs = nowMs + StatusEveryMs;
            _statusShowsFault = hasFault;
            StatusMessage status = _node.Status(nowMs, _heaps.FreeManagedBytes());
            NativeMemory.GetMemoryInfo(NativeMemory.MemoryType.All, out _, out uint nativeFreeBytes, out uint largestBlockBytes);
            status.RestartReason = _restartReason;
            status.NativeFreeBytes = nativeFreeBytes;
            status.NativeLargestBlockBytes = largestBlockBytes;
            status.LongestPassMs = _longestPassMs;
            _longestPassMs = 0;
            return new Outgoing(Topics.Status(Site), status.ToBytes(), true, null);
        }

        private Outgoing? NextSavedReport()
        {
            byte[]? payload = _spool.Peek();
            return payload == null ? null : new Outgoing(Topics.Queue(Site), payload, false, _spool.Acknowledge);
        }

        private Outgoing? NextReport()
        {
            QueueMessage? report = _node.Outbox.Peek();
            return report == null
                ? null
                : new Outgoing(Topics.Queue(Site), Encode(report), false, () => _node.Outbox.Acknowledge(report.Seq));
        }

        private Outgoing? NextAnswer()
        {
            _answer ??= ApplyPush();
            return _answer == null ? null : new Outgoing(Topics.ConfigAck(Site), _answer.ToBytes(), false, () => _answer = null);
        }

        private PushAck? ApplyPush()
        {
            byte[]? push;
            lock (_spool)
            {
                push = _push;
                _push = null;
            }

            PushAck? answer = push == null ? null : _node.ReceivePush(push, _store, _learnt);
            if (answer != null && answer.Accepted)
            {
                Boot.Print(_node.Config);
                _statusDueMs = 0;
            }

            return answer;
        }

        /// <summary>
        /// The time of day is worked out on sending, so cycles that ended before the clock was set get theirs too.
        /// </summary>
        private byte[] Encode(QueueMessage report)
        {
            long ageMs = Environment.TickCount64 - _node.EndOfCycleMs(report.Seq);
            report.UnixTimeMs = TimeOfDay.IsSet ? TimeOfDay.UnixMs - ageMs : QueueMessage.Unknown;
            return report.ToBytes();
        }
    }
}
