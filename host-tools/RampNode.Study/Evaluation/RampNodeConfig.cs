using RampNode.Core.Configuration;
using RampNode.Core.Estimation;
using RampNode.Core.Output;

namespace RampNode.Study.Evaluation;

/// <summary>A node for the simulated ramp, set up as <c>rampnode init</c> sets up a new site. Nothing is calibrated.</summary>
internal static class RampNodeConfig
{
    public static NodeConfig For(Scenario scenario, double alpha, OutputMode mode)
    {
        int lanes = scenario.RampLanes;
        int on = Math.Max(1, (int)scenario.SetPointVehicles);
        var tuning = new Tuning
        {
            Estimator = EstimatorKind.Matching,
            Capacity = scenario.Capacity,
            QueueHighOn = on,
            QueueHighOff = on * 5 / 6,
        };
        tuning.SetWithoutRsu();
        if (alpha > 0)
        {
            var design = RampEstimators.Design(scenario, alpha, []);
            tuning.Alpha = design.Alpha;
            (tuning.RobustL1, tuning.RobustL2) = (design.RobustGain.L1, design.RobustGain.L2);
            (tuning.TunedL1, tuning.TunedL2) = (design.TunedGain.L1, design.TunedGain.L2);
        }

        return new NodeConfig
        {
            Site = "study",
            CycleMs = Scenario.CycleSeconds * 1000,
            HasRsu = alpha > 0,
            Tuning = tuning,
            Output = new OutputSettings { HasEstimator = true, Mode = mode, MaxWaitSeconds = scenario.MaxWaitSeconds },
            Layout = new RampLayout
            {
                Lanes = lanes,
                LengthMetres = (int)Math.Round(scenario.RampLengthMetres),
                MidPosition = (float)scenario.MidPosition,
            },
            Pins = new PinSettings
            {
                Entry = [.. Enumerable.Range(0, lanes)],
                StopBar = [.. Enumerable.Range(lanes, lanes)],
                Mid = [.. Enumerable.Range(2 * lanes, lanes)],
            },
        };
    }
}
