namespace RampNode.Core.Estimation.Matching
{
    /// <summary>
    /// Plays pulses and RSU reports to the filters in order of time. A report is held back for a moment, since the
    /// pulse of the vehicle that it tells of may come after it. A late report is matched to the pulses of its own time.
    /// </summary>
    internal sealed class EventFeed
    {
        private const int Size = 8;

        // Where a report's numbers stand in _counts.
        private const int Entered = 0;
        private const int Left = 1;
        private const int Vanished = 2;
        private const int OnRamp = 3;
        private const int IsPrompt = 4;
        private const int Counts = 5;

        private const int HoldMs = 3000;

        /// <summary>An RSU that reports each change also sends every 5 s. After a longer gap, a change may be old.</summary>
        private const int PromptMs = 6500;

        private readonly FilterBank _bank;
        private readonly MarkerReading _markers;

        // The reports that are held, in a ring. An object for each would take three times the memory.
        // As in PulseTimes, the low 32 bits of a time are enough.
        private readonly int[] _timesMs = new int[Size];
        private readonly short[] _counts = new short[Size * Counts];
        private int _oldest;
        private int _count;
        private bool _isLive;
        private bool _isPrompt;
        private int _onRamp;
        private long _lastReportMs;
        private int _ageMs;
        private float _enteredSinceReport;

        public EventFeed(FilterBank bank, MarkerReading markers, Stations stations)
        {
            Entries = stations.Entries.Pulses;
            Exits = stations.Exits.Pulses;
            _bank = bank;
            _markers = markers;
        }

        public PulseTimes Entries { get; }

        public PulseTimes Exits { get; }

        /// <summary>While an end's loops have failed, its pulses mean nothing, and each cycle is taken as a whole.</summary>
        public bool IsPaused { get; private set; }

        /// <param name="timeMs">When the RSU's totals were true, which is <paramref name="ageMs"/> ago.</param>
        public void Report(long timeMs, int ageMs, int entered, int left, int onRamp)
        {
            if (IsPaused)
            {
                return;
            }

            _ageMs = ageMs;
            while (0 < _count && (_count == Size || HoldMs < (int)timeMs - _timesMs[_oldest]))
            {
                PlayOldest();
            }

            _isPrompt = timeMs - _lastReportMs < PromptMs;
            if (!_isLive)
            {
                CountUntil(timeMs);
                _markers.Clear();
                _markers.Account(0, 0, onRamp);
                _enteredSinceReport = Entries.TakenAfter(timeMs, out _);
                _markers.Line.Count(_enteredSinceReport);
            }
            else if (!_isPrompt || entered != 0 || left != 0 || onRamp != _onRamp)
            {
                int slot = (_oldest + _count++) % Size;
                int at = slot * Counts;
                _timesMs[slot] = (int)timeMs;
                _counts[at + Entered] = (short)entered;
                _counts[at + Left] = (short)left;
                _counts[at + Vanished] = (short)(_onRamp + entered - left - onRamp);
                _counts[at + OnRamp] = (short)onRamp;
                _counts[at + IsPrompt] = (short)(_isPrompt ? 1 : 0);
            }

            _isLive = true;
            _onRamp = onRamp;
            _lastReportMs = timeMs;
        }

        public void Interrupt()
        {
            if (!IsPaused)
            {
                PlayAll();
                _markers.Clear();
                _isLive = false;
            }
        }

        /// <summary>Ends a cycle.</summary>
        public void PlayUntil(long timeMs)
        {
            PlayAll();
            CountUntil(timeMs);
            if (_isLive && _isPrompt && timeMs - _ageMs - _lastReportMs < PromptMs)
            {
                float leftSince = Exits.TakenAfter(timeMs - _ageMs, out float variance);
                _markers.ObserveOnRamp(leftSince, variance);
            }

            EndCycle(timeMs);
        }

        /// <summary>Ends a cycle whose pulses are not used, and says whether those of the next will be.</summary>
        public void DiscardUntil(long timeMs, bool staysPaused)
        {
            IsPaused = staysPaused;
            _count = 0;
            _isLive = false;
            Entries.Take(timeMs);
            Exits.Take(timeMs);
            EndCycle(timeMs);
        }

        private void EndCycle(long timeMs)
        {
            Entries.EndCycle(timeMs);
            Exits.EndCycle(timeMs);
        }

        private void CountUntil(long timeMs)
        {
            int entered = Entries.Take(timeMs);
            int left = Exits.Take(timeMs);
            if (entered != 0 || left != 0)
            {
                _bank.Count(entered, left);
                _markers.Count(entered, left);
                _enteredSinceReport += entered;
            }
        }

        private void PlayAll()
        {
            while (0 < _count)
            {
                PlayOldest();
            }
        }

        private void PlayOldest()
        {
            long timeMs = _timesMs[_oldest];
            int at = _oldest * Counts;
            int entered = _counts[at + Entered];
            int left = _counts[at + Left];
            _oldest = (_oldest + 1) % Size;
            _count--;
            CountUntil(timeMs);
            _markers.Account(left, _counts[at + Vanished], _counts[at + OnRamp]);
            float enteredSince = Entries.TakenAfter(timeMs, out _);
            if (_counts[at + IsPrompt] != 0)
            {
                PlayPrompt(timeMs, entered, left);
            }
            else
            {
                _markers.Line.Spread(entered, _enteredSinceReport - enteredSince, enteredSince);
                _markers.ObserveOnRamp(Exits.TakenAfter(timeMs, out _), 0f);
            }

            _enteredSinceReport = enteredSince;
        }

        /// <summary>The last CV to cross each loop has only just done so.</summary>
        private void PlayPrompt(long timeMs, int entered, int left)
        {
            float variance = 0f;
            float behind = 0 < entered ? Entries.AfterMarker(timeMs, out variance) : 0f;
            for (int later = entered - 1; 0 <= later; later--)
            {
                _markers.Line.Add(behind + later + 0.5f, variance + later);
            }

            if (0 < left)
            {
                float leftSince = Exits.AfterMarker(timeMs, out variance);
                _markers.ObserveExit(leftSince, variance);
            }
        }
    }
}
