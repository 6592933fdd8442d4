namespace RampNode.Core.Estimation.Matching
{
    /// <summary>
    /// A normal distribution over <see cref="State"/>, with mean x and covariance P. The sums that run for every reading
    /// are written out, because on an interpreter a loop costs twice the arithmetic inside it.
    /// </summary>
    internal sealed class Belief
    {
        /// <summary>Squared means and variances that add up to more than this are far beyond what a ramp can give.</summary>
        public const float MostSize = 1e8f;
        private const int N = State.Size;
        private const int Cells = N * (N + 1) / 2;

        /// <summary>P is kept as its upper triangle. This is the cell for each row and column.</summary>
        private static readonly byte[] Cell =
        {
            0, 1, 2, 3, 4, 5, 6, 7,
            1, 8, 9, 10, 11, 12, 13, 14,
            2, 9, 15, 16, 17, 18, 19, 20,
            3, 10, 16, 21, 22, 23, 24, 25,
            4, 11, 17, 22, 26, 27, 28, 29,
            5, 12, 18, 23, 27, 30, 31, 32,
            6, 13, 19, 24, 28, 31, 33, 34,
            7, 14, 20, 25, 29, 32, 34, 35,
        };

        /// <summary>A field, since on an interpreter a property costs a call.</summary>
        internal readonly float[] Mean = new float[N];

        private readonly float[] _p = new float[Cells];

        /// <summary>d, the direction in which <see cref="Move"/> acts. Beliefs take turns, so they share one.</summary>
        private readonly float[] _direction;

        public Belief(float[] direction)
        {
            _direction = direction;
        }

        public float Variance(int state) => Floats.Abs(_p[Cell[state * (N + 1)]]);

        public void Clear()
        {
            System.Array.Clear(Mean, 0, N);
            System.Array.Clear(_p, 0, Cells);
        }

        public void Widen(int state, float variance) => _p[Cell[state * (N + 1)]] += variance;

        /// <summary>Forgets all that was known of one state.</summary>
        public void Reset(int state, float mean, float variance)
        {
            Scale(state, 0f);
            Mean[state] = mean;
            Widen(state, variance);
        }

        /// <summary>Keeps a share of what is known of one state, and takes the rest from a prior (a Gauss–Markov step).</summary>
        public void Relax(int state, float kept, float mean, float spread)
        {
            Scale(state, kept);
            Mean[state] += (1f - kept) * mean;
            Widen(state, (1f - (kept * kept)) * spread * spread);
        }

        /// <summary>Whether every state is a number, and within reason.</summary>
        public bool IsSound()
        {
            float size = 0f;
            for (int i = 0; i < N; i++)
            {
                size += (Mean[i] * Mean[i]) + Variance(i);
            }

            return Floats.IsWithin(size, 0f, MostSize);
        }

        /// <summary>Adds loop A's count to Queue and Upper. Its error goes into Miscount too, with the opposite sign.</summary>
        public void Enter(float count, float variance)
        {
            float[] p = _p;
            Mean[State.Queue] += count;
            Mean[State.Upper] += count;
            p[0] += variance;
            p[1] += variance;
            p[2] -= variance;
            p[8] += variance;
            p[9] -= variance;
            p[15] += variance;
        }

        /// <summary>x[state] += weight · x[other], for two different states.</summary>
        public void Add(int state, float weight, int other)
        {
            float[] p = _p;
            byte[] cell = Cell;
            int to = state * N;
            int from = other * N;
            float variance = p[cell[to + state]] + (weight * p[cell[to + other]]);
            Mean[state] += weight * Mean[other];
            p[cell[to]] += weight * p[cell[from]];
            p[cell[to + 1]] += weight * p[cell[from + 1]];
            p[cell[to + 2]] += weight * p[cell[from + 2]];
            p[cell[to + 3]] += weight * p[cell[from + 3]];
            p[cell[to + 4]] += weight * p[cell[from + 4]];
            p[cell[to + 5]] += weight * p[cell[from + 5]];
            p[cell[to + 6]] += weight * p[cell[from + 6]];
            p[cell[to + 7]] += weight * p[cell[from + 7]];
            p[cell[to + state]] = variance + (weight * p[cell[to + other]]);
        }

        /// <summary>x[state] *= factor.</summary>
        public void Scale(int state, float factor)
        {
            Mean[state] *= factor;
            for (int i = state * N, end = i + N; i < end; i++)
            {
                _p[Cell[i]] *= factor;
            }

            _p[Cell[state * (N + 1)]] *= factor;
        }

        /// <summary>For a reading's weights h, gives the mean h·x and the variance h·P·h, and sets d = P·h.</summary>
        public float Project(Reading reading, out float variance)
        {
            float[] p = _p;
            float[] d = _direction;
            byte[] cell = Cell;
            int[] states = reading.States;
            float[] weights = reading.Weights;
            int terms = reading.Terms;
            float q = reading.QueueWeight;
            float mean = q * Mean[State.Queue];
            float d0 = q * p[0], d1 = q * p[1], d2 = q * p[2], d3 = q * p[3];
            float d4 = q * p[4], d5 = q * p[5], d6 = q * p[6], d7 = q * p[7];
            for (int term = 0; term < terms; term++)
            {
                int row = states[term] * N;
                float h = weights[term];
                mean += h * Mean[states[term]];
                d0 += h * p[cell[row]];
                d1 += h * p[cell[row + 1]];
                d2 += h * p[cell[row + 2]];
                d3 += h * p[cell[row + 3]];
                d4 += h * p[cell[row + 4]];
                d5 += h * p[cell[row + 5]];
                d6 += h * p[cell[row + 6]];
                d7 += h * p[cell[row + 7]];
            }

            d[0] = d0;
            d[1] = d1;
            d[2] = d2;
            d[3] = d3;
            d[4] = d4;
            d[5] = d5;
            d[6] = d6;
            d[7] = d7;
            variance = q * d0;
            for (int term = 0; term < terms; term++)
            {
                variance += weights[term] * d[states[term]];
            }

            return mean;
        }

        /// <summary>x += shift · d, and P −= narrowing · d·dᵀ.</summary>
        /// <param name="teaching">The share of their step that the storages take (a partial-update Schmidt filter).</param>
        public void Move(float shift, float narrowing, float teaching)
        {
            float[] p = _p;
            float[] x = Mean;
            float[] d = _direction;
            float d0 = d[0], d1 = d[1], d2 = d[2], d3 = d[3], d4 = d[4], d5 = d[5], d6 = d[6], d7 = d[7];
            x[0] += shift * d0;
            x[1] += shift * d1;
            x[2] += shift * d2;
            x[3] += shift * d3;
            x[4] += shift * d4;
            x[5] += shift * d5;
            shift *= teaching;
            x[6] += shift * d6;
            x[7] += shift * d7;

            float row = narrowing * d0;
            p[0] -= row * d0;
            p[1] -= row * d1;
            p[2] -= row * d2;
            p[3] -= row * d3;
            p[4] -= row * d4;
            p[5] -= row * d5;
            p[6] -= row * d6;
            p[7] -= row * d7;
            row = narrowing * d1;
            p[8] -= row * d1;
            p[9] -= row * d2;
            p[10] -= row * d3;
            p[11] -= row * d4;
            p[12] -= row * d5;
            p[13] -= row * d6;
            p[14] -= row * d7;
            row = narrowing * d2;
            p[15] -= row * d2;
            p[16] -= row * d3;
            p[17] -= row * d4;
            p[18] -= row * d5;
            p[19] -= row * d6;
            p[20] -= row * d7;
            row = narrowing * d3;
            p[21] -= row * d3;
            p[22] -= row * d4;
            p[23] -= row * d5;
            p[24] -= row * d6;
            p[25] -= row * d7;
            row = narrowing * d4;
            p[26] -= row * d4;
            p[27] -= row * d5;
            p[28] -= row * d6;
            p[29] -= row * d7;
            row = narrowing * d5;
            p[30] -= row * d5;
            p[31] -= row * d6;
            p[32] -= row * d7;
            narrowing *= teaching * (2f - teaching);
            row = narrowing * d6;
            p[33] -= row * d6;
            p[34] -= row * d7;
            row = narrowing * d7;
            p[35] -= row * d7;
        }

        /// <summary>Takes on the mean and covariance of its mixture with a share of another.</summary>
        public void Blend(Belief other, float share)
        {
            float[] own = _p;
            float[] others = other._p;
            for (int i = 0; i < Cells; i++)
            {
                own[i] += share * (others[i] - own[i]);
            }

            for (int i = 0; i < N; i++)
            {
                _direction[i] = other.Mean[i] - Mean[i];
            }

            Move(share, share * (share - 1f), 1f);
        }
    }
}
