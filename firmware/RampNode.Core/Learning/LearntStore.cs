using System;
using RampNode.Core.Configuration;
using RampNode.Core.Running;

namespace RampNode.Core.Learning
{
    /// <summary>
    /// Carries what a node has learnt of its ramp over restarts. It writes two files in turn, so a power cut spoils only
    /// the one being written, and writes seldom, since a write wears the flash and masks the pins' interrupts.
    /// It is told the time and never throws.
    /// </summary>
    public sealed class LearntStore
    {
        public const string SlotA = "learnt-a.txt";
        public const string SlotB = "learnt-b.txt";

        /// <summary>Most is learnt at the start. A node that resets more often than this never writes.</summary>
        private const int FirstSaveMs = 60 * 60 * 1000;
        private const int SaveEveryMs = 6 * 60 * 60 * 1000;

        /// <summary>
        /// A save waits for a gap in the traffic this long, in which a masked interrupt is least likely to matter.
        /// </summary>
        private const int QuietMs = 10000;
        private const int MostWaitForQuietMs = 30 * 60 * 1000;

        /// <summary>Less than this is not worth a write, least of all by a node that keeps restarting.</summary>
        private const int LeastBeforeRestartMs = 30 * 60 * 1000;

        private readonly IConfigStorage _storage;
        private readonly Node _node;
        private long _savedMs;
        private long _dueMs;
        private long _generation;
        private bool _isNewestInA;

        public LearntStore(IConfigStorage storage, Node node, long startMs)
        {
            _storage = storage;
            _node = node;
            _savedMs = startMs;
            _dueMs = startMs + FirstSaveMs;
        }

        /// <summary>
        /// Gives the node the newest whole file. Call it once, before the node's first cycle and before any save.
        /// Returns what a technician should be told, or null.
        /// </summary>
        public string? Load()
        {
            LearntFile? first = Read(SlotA, out string? firstProblem);
            LearntFile? second = Read(SlotB, out string? secondProblem);
            string? problem = firstProblem ?? secondProblem;
            _isNewestInA = first != null && (second == null || first.Generation > second.Generation);
            LearntFile? newest = _isNewestInA ? first : second;
            if (newest == null)
            {
                return problem == null ? null : "learning the ramp afresh: " + problem;
            }

            _generation = newest.Generation;
            if (newest.Ramp != LearntFile.RampOf(_node.Config))
            {
                return "learning the ramp afresh: its name, size, layout, lanes or detector settings have changed";
            }

            if (!_node.Recall(newest.Values, newest.Seconds))
            {
                return "learning the ramp afresh: what was saved does not fit this firmware";
            }

            return problem == null ? null : problem + "; using the other file";
        }

        /// <summary>Call it in every pass of the main loop. Returns why a save failed, or null.</summary>
        public string? SaveIfDue(long nowMs) =>
            nowMs >= _dueMs && (nowMs - _node.LastVehicleMs >= QuietMs || nowMs - _dueMs >= MostWaitForQuietMs)
                ? Save(nowMs)
                : null;

        /// <summary>For a node that is about to restart itself. Returns why the save failed, or null.</summary>
        public string? SaveBeforeRestart(long nowMs) => nowMs - _savedMs >= LeastBeforeRestartMs ? Save(nowMs) : null;

        /// <summary>
        /// For a node that has just forgotten, from the network thread. It writes both files, so that damage to one cannot
        /// bring the past back. Returns why that failed, or null.
        /// </summary>
        internal string? Overwrite(long nowMs)
        {
            string? failure = Save(nowMs) ?? Save(nowMs);
            _dueMs = nowMs + FirstSaveMs;
            return failure == null ? null : "it has forgotten only until it restarts, since " + failure;
        }

        private LearntFile? Read(string slot, out string? problem)
        {
            problem = null;
            try
            {
                byte[]? file = _storage.Read(slot, LearntFile.MaxBytes);
                LearntFile? learnt = file == null ? null : LearntFile.Parse(file, out problem);
                problem = problem == null ? null : slot + " is refused: " + problem;
                return learnt;
            }
            catch (Exception error)
            {
                problem = slot + " cannot be read: " + error.Message;
                return null;
            }
        }

        /// <summary>A save that fails is not tried again any sooner, and the next one goes to the same file.</summary>
        private string? Save(long nowMs)
        {
            lock (_storage)
            {
                _savedMs = nowMs;
                _dueMs = nowMs + SaveEveryMs;
                string slot = _isNewestInA ? SlotB : SlotA;
                try
                {
                    var learnt = new LearntFile(
                        ++_generation, LearntFile.RampOf(_node.Config), _node.LearntSeconds(nowMs), _node.Learnt());
                    string? failure = SlotFile.Write(_storage, slot, learnt.ToBytes());
                    _isNewestInA ^= failure == null;
                    return failure;
                }
                catch (OutOfMemoryException)
                {
                    return slot + " cannot be written: the heap is full";
                }
            }
        }
    }
}
