namespace RampNode.Core.Estimation.Matching
{
    /// <summary>
    /// Notices a station whose count cannot be true, because it is far above the others', stays at zero while vehicles
    /// cross it, or keeps counting pulses too short for a vehicle that no other station sees. In a log, nothing else would.
    /// </summary>
    internal sealed class LoopCheck
    {
        /// <summary>Added noise can make a count a little negative. Beyond these limits it is no count at all.</summary>
        private const int LeastCount = -50;
        private const int MostCount = 2000;

        /// <summary>A working loop can miss one, and another can fall in the next cycle by the RSU's clock.</summary>
        private const int CvsToTrip = 3;

        /// <summary>A station that fails two cycles running stays the suspect for this many cycles.</summary>
        private const int SuspectCycles = 30;

        /// <summary>Room for the other stations' chance miscounts.</summary>
        private const int SpareVehicles = 6;

        /// <summary>A cycle of false pulses stands against a station for this many cycles, and three of them fail it.</summary>
        private const int GhostCycles = 8;

        private int _ghosts;
        private bool _isTooShort;
        private int _cvsUnseen;
        private float _othersUnseen;
        private float _mostUnseen;
        private bool _wasWrong;
        private int _suspectCycles;

        /// <summary>The cycle's count as a witness against the others; negative if the station has none.</summary>
        public float Count { get; private set; }

        public bool IsSuspect => 0 < _suspectCycles;

        /// <summary>Whether the last cycle was the first in which it was found to count nothing.</summary>
        public bool HasFallenSilent { get; private set; }

        /// <summary>Its count over the others', when it was last wrong.</summary>
        public float CountsPerVehicle { get; private set; }

        public static bool IsCount(float value) => Floats.IsWithin(value, LeastCount, MostCount);

        /// <param name="cvs">The CVs that crossed this station.</param>
        /// <param name="occupiedSeconds">In all its lanes together; zero or less if that is not known.</param>
        public void Take(bool works, float count, int cvs, float occupiedSeconds)
        {
            _isTooShort = 0f < occupiedSeconds && occupiedSeconds < count * Constants.PulseModeSeconds * 3f / 4f;
            Count = works && IsCount(count) ? Floats.Abs(count) : -1f;
            _cvsUnseen = Count < 0f ? _cvsUnseen : Count != 0f ? 0 : _cvsUnseen < CvsToTrip ? _cvsUnseen + cvs : CvsToTrip;
            HasFallenSilent = false;
        }

        /// <param name="above">The vehicles that could cross this station with none crossing the others.</param>
        /// <param name="below">Those that could pass the other stations with none crossing this one.</param>
        /// <returns>Whether the count can be believed.</returns>
        public bool Judge(LoopCheck one, LoopCheck other, float above, float below)
        {
            float most = one.Count < other.Count ? other.Count : one.Count;
            if (Count < 0f || most < 0f)
            {
                return !(Count < 0f);
            }

            float least = one.Count < 0f || other.Count < 0f ? most : one.Count + other.Count - most;
            _mostUnseen = Count != 0f || _othersUnseen == 0f ? below + (below / 5f) + SpareVehicles : _mostUnseen;
            _othersUnseen = Count != 0f ? 0f : _othersUnseen + least;
            _ghosts += _isTooShort && most == 0f && _ghosts < 8 * GhostCycles ? GhostCycles : 0 < _ghosts ? -1 : 0;
            bool isSilent = CvsToTrip <= _cvsUnseen || _mostUnseen < _othersUnseen;
            bool isWrong = isSilent || 2 * GhostCycles < _ghosts || (2f * most) + above + (2 * SpareVehicles) < Count;
            HasFallenSilent = isSilent && !_wasWrong;
            _suspectCycles = isWrong && _wasWrong ? SuspectCycles : IsSuspect ? _suspectCycles - 1 : 0;
            CountsPerVehicle = isWrong ? Count / (most < 1f ? 1f : most) : CountsPerVehicle;
            _wasWrong = isWrong;
            return !isWrong;
        }
    }
}
