using System.Collections.Concurrent;
using RampNode.Core.Configuration;
using RampNode.Design;
using RampNode.Scorecard.Generator;
using RampNode.Scorecard.Trials;
using RampNode.Traffic.Calibration;
using RampNode.Traffic.Replay;
using RampNode.Traffic.Simulation;

namespace RampNode.Scorecard.HardCases;

/// <summary>
/// A hard case's ten runs, from a log and on the node: each share of CVs twice, and each run with its own seed.
/// </summary>
/// <param name="Node">Empty for a fault that only a log can have.</param>
internal sealed record HardRuns(Scores[] Log, Scores[] Node)
{
    private static readonly double[] Alphas = [0.05, 0.1, 0.25, 0.5, 0.9];
    private static readonly ConcurrentDictionary<string, Lazy<HardRuns>> Done = new();

    public static (double Alpha, int Seed)[] Draws { get; } = [.. Alphas.Concat(Alphas).Select((alpha, i) => (alpha, 1001 + i))];

    /// <summary>Each case is run once, however many ask.</summary>
    public static HardRuns Of(string name) => Done.GetOrAdd(name, new Lazy<HardRuns>(() => Run(HardCase.All[name]))).Value;

    /// <summary>Bought probe data: the errors of six runs on the node, which is told that 5% are connected.</summary>
    public static double[] WithLateCvs(HardCase hard, double alpha, int lateSeconds)
    {
        var settings = EstimatorSettings.Design(new P1Conditions(0.05), hard.Ramp.Capacity, RampCalibration.Of([]));
        return [.. Enumerable.Range(2001, 6)
            .Select(seed => OnNode(hard, hard.Sense(alpha, seed), settings, lateSeconds).Matching.Rmse)];
    }

    private static HardRuns Run(HardCase hard)
    {
        var (logs, nodes) = (new List<Scores>(), new List<Scores>());
        foreach (var (alpha, seed) in Draws)
        {
            var traffic = hard.Sense(alpha, seed);
            var log = hard.Log(traffic);
            var settings = EstimatorSettings.Design(
                new P1Conditions(Math.Min(1, alpha * hard.AlphaFactor), CycleSeconds: hard.CycleSeconds),
                Math.Round(hard.Ramp.Capacity * hard.CapacityFactor),
                RampCalibration.Of(log.Select(row => row.Input)));
            logs.Add(Scores.OfLog(settings, log));
            nodes.AddRange(hard.CanBefallNode(traffic) ? [OnNode(hard, traffic, settings, lateSeconds: 0)] : []);
        }

        return new HardRuns([.. logs], [.. nodes]);
    }

    private static Scores OnNode(HardCase hard, SensedTraffic traffic, EstimatorSettings settings, int lateSeconds)
    {
        var config = new NodeConfig
        {
            CycleMs = hard.CycleSeconds * 1000,
            Pins = new PinSettings { Entry = new int[hard.Ramp.Lanes], StopBar = new int[hard.Ramp.Lanes] },
            Detectors = new DetectorSettings { ActiveLow = false },
            Tuning = new Tuning
            {
                Alpha = settings.Alpha,
                Capacity = (int)settings.Capacity,
                RobustL1 = settings.RobustGain.L1,
                RobustL2 = settings.RobustGain.L2,
                TunedL1 = settings.TunedGain.L1,
                TunedL2 = settings.TunedGain.L2,
                Balance = settings.Balance,
            },
        };
        var recording = new Recording([traffic.EntryPulses, [], traffic.StopBarPulses], traffic, new Census([]));
        var period = new Period(hard.StartSeconds, hard.StartSeconds + (hard.Cycles * hard.CycleSeconds));
        return Scores.OfNode(NodeRun.Play(config, recording, period, lateSeconds)
            .Select(cycle => (cycle.Report, traffic.TrueQueueAt(cycle.EndSeconds))));
    }
}
