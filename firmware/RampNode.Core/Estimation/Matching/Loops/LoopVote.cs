using static RampNode.Core.Estimation.Matching.Constants;

namespace RampNode.Core.Estimation.Matching
{
    /// <summary>
    /// Decides how far loop A is off. The filters give the ratios of the stations, but not which one is right. Each station
    /// is a witness to the true flow, and so are the CV flow over α and the <see cref="QuietCount"/>. The vote averages over
    /// five cases, each weighed by how well the witnesses then agree: all stations are good, one of three is bad, or all are
    /// rough.
    /// </summary>
    internal sealed class LoopVote
    {
        /// <summary>The vote is taken afresh only once a balance has moved by this much, or after some cycles.</summary>
        private const float BalanceStep = 0.01f;
        private const int MostCyclesUnjudged = 8;

        /// <summary>The density below which a witness is more likely false than not.</summary>
        private const float FalseWitness = 1e-6f;

        // The cases. Those between these two are the stations, each as the bad one.
        private const int AllGood = (int)Station.None;
        private const int AllRough = (int)Station.StopBar + 1;

        private int _cyclesUnjudged;

        // One case, as its witnesses are fused: its weight, and the mean and variance of loop A's bias.
        private float _weight;
        private float _bias;
        private float _variance;

        public QuietCount Quiet { get; } = new();

        /// <summary>The filters' two balances, as of the last vote.</summary>
        public float Balance { get; private set; }

        public float MidBalance { get; private set; }

        /// <summary>Loop A's counts for each true vehicle.</summary>
        public float Scale { get; private set; }

        /// <summary>The variance of <see cref="Scale"/>, as a share of its square.</summary>
        public float Variance { get; private set; }

        /// <summary>The variance that each count of a station must add, given its bias, in loop A's counts.</summary>
        public float Noise(float balance)
        {
            float countsPerVehicle = Scale / balance;
            float share = Floats.Limit(Floats.Abs(countsPerVehicle - 1f), 0f, 0.5f);
            return share < GoodError / 2f ? 0f : BiasNoise * share * (1f - share) * balance * balance / countsPerVehicle;
        }

        public void Start()
        {
            Balance = MidBalance = Scale = 1f;
            Variance = 0f;
            Quiet.Recall(vehicles: 0f, counts: 0f);
        }

        public bool IsDue(float balance) =>
            MostCyclesUnjudged <= ++_cyclesUnjudged || BalanceStep < Floats.Abs(balance - Balance);

        public void Judge(FilterBank bank, bool hasMid, CvShare share)
        {
            _cyclesUnjudged = 0;
            Balance = Floats.Limit(bank.Balance, FilterBank.LeastBalance, FilterBank.MostBalance);
            MidBalance = Floats.Limit(bank.Mean(State.MidBalance), FilterBank.LeastBalance, FilterBank.MostBalance);
            float exitVariance = bank.Variance(State.Balance, Balance);
            float midVariance = bank.Variance(State.MidBalance, MidBalance);
            float byExit = Bias(Balance);
            float byMid = Bias(MidBalance);
            float byQuiet = Bias((Quiet.Counts(this) + 1f) / (Quiet.Vehicles + 1f));
            float byCvs = Bias(share.Alpha / share.Measured);
            float total = 1e-30f;
            float sum = 0f;
            float squares = 0f;

            for (int supposed = AllGood; supposed <= AllRough; supposed++)
            {
                if (supposed == (int)Station.Mid && !hasMid)
                {
                    continue;
                }

                _weight = supposed == AllGood ? 1f : supposed == AllRough ? RoughOdds : BadOdds;
                _bias = 0f;
                _variance = ErrorVariance(Station.Entry, supposed);
                Fuse(byExit, exitVariance + ErrorVariance(Station.StopBar, supposed));
                if (hasMid)
                {
                    Fuse(byMid, midVariance + ErrorVariance(Station.Mid, supposed));
                }

                if (0f < Quiet.Vehicles)
                {
                    Fuse(byQuiet, Quiet.Variance);
                }

                if (0f < share.Alpha)
                {
                    // α is often a guess. If it is wrong, it may be so by any factor, and the CVs have no say.
                    float weight = WrongAlphaOdds * _weight;
                    total += weight;
                    sum += weight * _bias;
                    squares += weight * (_variance + (_bias * _bias));
                    Fuse(byCvs, share.Variance + (AlphaError * AlphaError));
                }

                total += _weight;
                sum += _weight * _bias;
                squares += _weight * (_variance + (_bias * _bias));
            }

            float bias = sum / total;
            Scale = (2f + bias) / (2f - bias);
            Variance = Floats.Abs((squares / total) - (bias * bias));
        }

        /// <summary>Close to the logarithm, so that a factor and its inverse are equally far out.</summary>
        public static float Bias(float ratio) => 2f * (ratio - 1f) / (ratio + 1f);

        private static float ErrorVariance(Station station, int supposed) =>
            supposed == AllRough ? RoughError * RoughError
            : supposed == (int)station ? BadError * BadError
            : GoodError * GoodError;

        /// <summary>One more witness says that loop A has this bias. One that is far from all the others is not heard.</summary>
        private void Fuse(float bias, float variance)
        {
            float inverse = Normal.InverseSqrt(_variance + variance);
            float density = Normal.Density((bias - _bias) * inverse);
            _weight *= (density + FalseWitness) * inverse;
            float gain = _variance / (_variance + variance) * density / (density + FalseWitness);
            _bias += gain * (bias - _bias);
            _variance *= 1f - gain;
        }
    }
}
