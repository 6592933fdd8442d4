using static RampNode.Core.Estimation.Matching.Constants;

namespace RampNode.Core.Estimation.Matching
{
    /// <summary>The times of one station's latest pulses, and how many of them the filters have been given.</summary>
    internal sealed class PulseTimes
    {
        private const int Size = 48;

        /// <summary>The weight of the loop having missed the CV, beside the normal density that each pulse gets.</summary>
        private const float MissedWeight = 0.01f;

        /// <summary>The low 32 bits of each time. Only differences are used, and they are right across a wrap.</summary>
        private readonly int[] _timesMs = new int[Size];
        private int _newest;
        private int _stored;
        private int _untaken;
        private int _endMs;

        /// <summary>The pulses since the last cycle ended.</summary>
        public int InCycle { get; private set; }

        public void Add(long timeMs)
        {
            _newest = (_newest + 1) % Size;
            _timesMs[_newest] = (int)timeMs;
            _stored += _stored < Size ? 1 : 0;
            _untaken++;
            InCycle++;
        }

        /// <summary>The pulses up to this time that have not been taken before.</summary>
        public int Take(long timeMs)
        {
            int later = 0;
            while (later < _untaken && later < _stored && MsBefore(timeMs, later) < 0)
            {
                later++;
            }

            int taken = _untaken - later;
            _untaken = later;
            return taken;
        }

        /// <summary>How many of the pulses taken came after this time. Beyond those kept, their rate is assumed.</summary>
        public float TakenAfter(long timeMs, out float variance)
        {
            int age = _untaken;
            while (age < _stored && MsBefore(timeMs, age) < 0)
            {
                age++;
            }

            float unkept = 0f;
            if (age == Size)
            {
                float unkeptMs = -MsBefore(timeMs, Size - 1);
                unkept = Size * unkeptMs / (1f + Floats.Abs(-MsBefore(timeMs, 0) - unkeptMs));
            }

            variance = Floats.Abs(unkept);
            return age - _untaken + unkept;
        }

        /// <summary>
        /// How many of the pulses taken came after that of a CV that crossed at about this time; negative if its own is not
        /// taken yet.
        /// </summary>
        public float AfterMarker(long timeMs, out float variance)
        {
            // If the loop missed the CV, it lies between two pulses.
            float between = TakenAfter(timeMs, out variance) - 0.5f;
            float total = MissedWeight;
            float sum = 0f;
            float squares = MissedWeight * 0.25f;
            for (int age = 0; age < _stored && MsBefore(timeMs, age) < 4f * ReportErrorMs; age++)
            {
                float weight = Normal.Density(MsBefore(timeMs, age) / ReportErrorMs);
                float apart = age - _untaken - between;
                total += weight;
                sum += weight * apart;
                squares += weight * apart * apart;
            }

            float mean = sum / total;
            variance += Floats.Abs((squares / total) - (mean * mean));
            return between + mean;
        }

        /// <summary>The expected number of vehicles that, at the cycle's end, are still on a drive of about this long.</summary>
        public float Within(float seconds, out float variance, out float slope)
        {
            float count = 0f;
            float blur = 2f * TravelSpread * seconds;
            float longest = (1f + TravelSpread) * seconds;
            variance = 0f;
            slope = 0f;
            for (int at = _newest + Size, end = at - _stored; end < at; at--)
            {
                float chance = (longest - ((_endMs - _timesMs[at % Size]) / 1000f)) / blur;
                if (chance < 0f)
                {
                    return count;
                }

                if (chance < 1f)
                {
                    variance += chance * (1f - chance);
                    slope += 1f / blur;
                }

                count += chance < 1f ? chance : 1f;
            }

            // If the drive reaches back beyond the pulses that are kept, their rate is assumed.
            float kept = 1f + (MsBefore(_endMs, Size - 1) / 1000f);
            return _stored == Size && 0f < kept && kept < seconds ? Size * seconds / kept : count;
        }

        /// <summary>Drops the pulses of an hour ago, long before their times could wrap and look new.</summary>
        public void EndCycle(long timeMs)
        {
            InCycle = 0;
            _endMs = (int)timeMs;
            while (_untaken < _stored && 3600000 < MsBefore(timeMs, _stored - 1))
            {
                _stored--;
            }
        }

        private int MsBefore(long timeMs, int age) => (int)timeMs - _timesMs[(_newest + Size - age) % Size];
    }
}
