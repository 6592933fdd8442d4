namespace RampNode.Core.Estimation.Matching
{
    /// <summary>The mean of a value over the last few cycles, and how far the value strays from it.</summary>
    internal sealed class RecentLevel
    {
        private const int MostCycles = 6;

        public float Cycles { get; private set; }

        public float Mean { get; private set; }

        public float Variance { get; private set; }

        public void Clear() => Cycles = Mean = Variance = 0f;

        public void Add(float value)
        {
            float apart = value - Mean;
            float square = 0f < Cycles ? apart * apart : 0f;
            Cycles += 1f;

            // The first values count for more, so that the start at zero leaves no trace.
            float rate = Cycles < MostCycles ? 1f / Cycles : 1f / MostCycles;
            Mean += rate * apart;
            Variance += rate * (square - Variance);
        }
    }
}
