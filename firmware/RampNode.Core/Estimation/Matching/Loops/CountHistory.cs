using static RampNode.Core.Estimation.Matching.Constants;

namespace RampNode.Core.Estimation.Matching
{
    /// <summary>One station's counts in the latest cycles. Each vehicle may have come at any moment of its cycle.</summary>
    internal sealed class CountHistory
    {
        /// <summary>The weight of 30 s in <see cref="Flow"/>.</summary>
        private const float FlowRate = 0.3f;

        private readonly short[] _counts;
        private int _newest;
        private int _known;

        public CountHistory(int cycles)
        {
            _counts = new short[cycles];
        }

        /// <summary>The length of a cycle.</summary>
        public float Seconds { get; private set; } = 30f;

        public float Latest => _counts[_newest];

        /// <summary>Recent vehicles a second. It stands in for the cycles before those that are kept.</summary>
        public float Flow { get; private set; }

        /// <summary>The same vehicles one by one, on a node.</summary>
        public PulseTimes Pulses { get; } = new();

        /// <summary>Whether <see cref="Pulses"/> holds those of the last cycle.</summary>
        public bool HasPulses { get; set; }

        public void Clear() => _known = 0;

        public void Add(float count, float seconds)
        {
            Seconds = seconds;
            _newest = (_newest + 1) % _counts.Length;
            _counts[_newest] = (short)Floats.Limit(count + 0.5f, 0f, short.MaxValue);
            _known += _known < _counts.Length ? 1 : 0;
            Flow += Floats.Limit(FlowRate * seconds / 30f, 1f / _known, 1f) * ((Latest / seconds) - Flow);
        }

        /// <summary>The vehicles counted in this many seconds before the end of the last cycle.</summary>
        public float Within(float seconds) => Within(seconds, out _, out _);

        /// <param name="slope">By how much the result would grow for each further second.</param>
        public float Within(float seconds, out float variance, out float slope)
        {
            float cycles = seconds / Seconds;
            float count = 0f;
            int age = 0;
            for (; 1f < cycles; cycles -= 1f)
            {
                count += At(age++);
            }

            float part = At(age);
            slope = part / Seconds;
            variance = Bunching * cycles * (1f - cycles) * part;
            return count + (cycles * part);
        }

        /// <summary>Those that are still on a drive of about this many seconds: by their pulses, where those are known.</summary>
        public float Travelling(float seconds, out float variance, out float slope) =>
            HasPulses ? Pulses.Within(seconds, out variance, out slope) : Within(seconds, out variance, out slope);

        /// <summary>The inverse of <see cref="Within(float)"/>, for zero vehicles or more, as far as counts are kept.</summary>
        public float SecondsFor(float vehicles)
        {
            for (int age = 0; age < _counts.Length; age++)
            {
                float count = age < _known ? At(age) : Floats.Limit(Flow, LeastRate, Reading.Open) * Seconds;
                if (vehicles < count)
                {
                    return Seconds * (age + (vehicles / count));
                }

                vehicles -= count;
            }

            return Seconds * _counts.Length;
        }

        private float At(int age) => age < _known ? _counts[(_newest + _counts.Length - age) % _counts.Length] : Flow * Seconds;
    }
}
