using RampNode.Core.Configuration;
using RampNode.Core.Detection;
using RampNode.Core.Estimation;
using RampNode.Core.Messages;

namespace RampNode.Core.Running
{
    /// <summary>The three estimators, which always run side by side.</summary>
    internal sealed class EstimatorBank
    {
        private const int MaxWaitSeconds = 9999;

        private readonly CycleInput _input = new CycleInput();
        private readonly PaperFilters _paper;

        public EstimatorBank(NodeConfig config)
        {
            _paper = new PaperFilters(config.Tuning, config.InitialQueue);
            Matching = new MatchingEstimator(config.Alpha, config.Tuning.Capacity, config.Tuning.Balance, config.Layout);
        }

        public MatchingEstimator Matching { get; }

        public StationOrder Order { get; private set; } = new StationOrder();

        /// <summary>Whether, in the last cycle, the stations were in the wrong order or nothing at all saw the traffic.</summary>
        public bool AreLoopsMisread =>
            Order.IsWrong || (_input.LoopFailed && _input.FailedStation == Station.None && !_input.HasMid && !_input.HasCv);

        public void ForgetLearnt()
        {
            Matching.ForgetLearnt();
            Order = new StationOrder();
        }

        public void Retune(NodeConfig config)
        {
            _paper.Retune(config.Tuning);
            Matching.Retune(config.Alpha, config.Tuning.Capacity, config.Tuning.Balance);
        }

        /// <summary>Steps on the report's inputs and fills in its states and estimates.</summary>
        public void EndCycle(long endMs, QueueMessage report)
        {
            report.CopyInputsTo(_input);
            _paper.Step(_input, report);
            bool wasSwapped = Order.IsWrong;
            Order.Add(_input);
            if (wasSwapped && !Order.IsWrong)
            {
                // All that it learnt meanwhile was of a ramp that does not exist.
                Matching.ForgetLearnt();
            }

            Matching.EndCycle(endMs, _input);
            report.Matching = Matching.Queue;
            report.MatchingSd = Matching.StandardDeviation;
            report.Wait = Floats.Scaled(Floats.Limit(Matching.Wait, 0f, MaxWaitSeconds), 1);
            report.Suspect = Matching.Suspect;
            report.SuspectLane = Matching.SuspectLane;
        }
    }
}
