using System.Globalization;
using RampNode.Core.Configuration;
using RampNode.Core.Estimation;
using RampNode.Design;
using RampNode.Files;
using RampNode.Traffic.Baselines;
using RampNode.Traffic.Calibration;
using RampNode.Traffic.Logs;
using RampNode.Traffic.Logs.Events;
using static System.FormattableString;

namespace RampNode.Traffic.Replay;

/// <summary>
/// Settles the estimators' constants. Each comes from the first that has it: the options, the site file, the node's recording,
/// and a calibration on the log.
/// </summary>
internal sealed class ReplayTuning
{
    private readonly ReplayOptions _options;
    private readonly EstimatorSettings _settings;
    private readonly Lazy<RampCalibration> _measured;

    public ReplayTuning(RampLog log, ReplayOptions options, CancellationToken cancellation)
    {
        _options = options;
        _measured = new(() => RampCalibration.Of(log.Rows(cancellation).Select(row => row.Input)));
        var stored = options.Site ?? log.RecordedTuning;
        var hasCvs = new Lazy<bool>(() => log.HasCvs(cancellation));
        var layout = Layout = LayoutOf(options, options.Site?.Layout, log.RecordedLayout);
        layout.BypassLane = PlaceOfBypass(layout.BypassLane, log.StopBarPlaces);
        Capacity = options.Capacity ?? Shortest(stored?.Capacity) ?? CapacityOf(layout);
        if (Capacity is null && log is not EventLog)
        {
            string alpha = options.Alpha is null && hasCvs.Value ? ", and --alpha, the share that is connected" : "";
            throw new InputException($"Give --capacity, the vehicles that the ramp holds{alpha}, or a site file with --site.");
        }

        double? statedAlpha = options.Alpha ?? Shortest(stored?.Alpha);
        Names = options.Estimators is [_, ..] chosen ? chosen : [DefaultFor(log, statedAlpha, hasCvs)];
        Alpha = statedAlpha ?? (hasCvs.Value ? MeasuredAlpha() : null);
        bool knowsTheRamp = log.HasMid || layout.Lanes + layout.LengthMetres > 0;
        KeepsRobustsColumns = options.Estimators.Count == 0 && !(Alpha == 0 || (Alpha is null && knowsTheRamp));
        NeedsWait = knowsTheRamp || log.HasTrueWait || options.KeepsTimeline;
        bool storedGainsFit = stored is not null && (float?)Alpha == stored.Alpha;
        FollowsRecording = storedGainsFit && options.Site is null;
        Calibration = !storedGainsFit && Runs(Estimators.Tuned) ? _measured.Value : null;
        double? balance = options.Balance ?? stored?.Balance;
        TunedBalance = (float)(balance ?? Calibration?.UsableBalance ?? 1);
        VigosBalance = balance is null && Runs(Estimators.Vigos) ? _measured.Value.UsableBalance : null;

        if (options is { Site: not null, Balance: null } && Runs(Estimators.Tuned))
        {
            LogBalance = _measured.Value is { IsDoubtful: false } measured ? measured.Balance : null;
        }

        double capacity = Capacity ?? Tuning.MaxCapacity;
        var (robust, tuned) = storedGainsFit ? (stored!.RobustGain, stored.TunedGain) : DesignGains(capacity, log.CycleSeconds);
        _settings = new EstimatorSettings((float)(Alpha ?? 0), (float)capacity, robust, tuned, (float)(balance ?? 1))
        {
            Layout = layout,
        };
    }

    /// <summary>The estimators to run.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>Earlier releases ran <c>robust</c> by default here, and its columns must keep their places.</summary>
    public bool KeepsRobustsColumns { get; }

    public RampLayout Layout { get; }

    /// <summary>The wait and the suspect loop are wanted, which only <c>matching</c> gives.</summary>
    public bool NeedsWait { get; }

    /// <summary>Null where it is of no use: for a baseline, or with no CV data.</summary>
    public double? Alpha { get; }

    /// <summary>Null for an event log that was given none.</summary>
    public double? Capacity { get; }

    /// <summary>
    /// <c>tuned</c> and <c>vigos</c> may get a balance measured on the log. The others see nothing ahead of them.
    /// </summary>
    public float TunedBalance { get; }

    /// <summary>Null unless it was measured on the log.</summary>
    public double? VigosBalance { get; }

    /// <summary>The log's own balance, where it is well known and <c>tuned</c> runs with a site's instead.</summary>
    public double? LogBalance { get; }

    /// <summary>What <c>tuned</c> was designed from, when that was the log itself.</summary>
    public RampCalibration? Calibration { get; }

    /// <summary>The gains are those that the node had in each cycle.</summary>
    public bool FollowsRecording { get; }

    public FilterState InitialState => new(_options.InitialQueue, _settings.Alpha * _options.InitialQueue);

    public EstimatorSettings For(string estimator) => estimator switch
    {
        Estimators.Tuned => _settings with { Balance = TunedBalance },
        Estimators.Vigos when VigosBalance is { } balance => _settings with { Balance = (float)balance },
        _ => _settings,
    };

    /// <summary>A recorded tuning, with what the options override.</summary>
    public EstimatorSettings Over(EstimatorSettings recorded) => recorded with
    {
        Capacity = (float?)_options.Capacity ?? recorded.Capacity,
        Balance = (float?)_options.Balance ?? recorded.Balance,
    };

    // 0.1f is 0.1, not 0.10000000149.
    private static double? Shortest(float? value) =>
        value is { } known ? double.Parse(known.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) : null;

    internal static RampLayout LayoutOf(ReplayOptions options, RampLayout? site, RampLayout? recorded) => new()
    {
        Lanes = options.Lanes ?? (site is { Lanes: > 0 } ? site : recorded)?.Lanes ?? 0,
        LengthMetres = (int?)(options.LengthMetres + 0.5) ?? (site is { LengthMetres: > 0 } ? site : recorded)?.LengthMetres ?? 0,
        MidPosition = (float?)options.MidPosition ?? (site is { MidPosition: > 0 } ? site : recorded)?.MidPosition ?? 0,
        BypassLane = options.BypassLane ?? (site is { BypassLane: > 0 } ? site : recorded)?.BypassLane ?? 0,
    };

    internal static double? CapacityOf(RampLayout layout) => layout is { Lanes: > 0, LengthMetres: > 0 }
        ? Math.Clamp(Math.Round(layout.Lanes * layout.LengthMetres / new RampGeometry().SpacingMetres), 1, Tuning.MaxCapacity)
        : null;

    /// <summary>Zero unless the log has that lane's count apart from the other lanes'.</summary>
    private int PlaceOfBypass(int lane, IReadOnlyList<int> places) =>
        lane == 0 || places.Count(place => place > 0) < 2 ? 0
        : lane > 0 && lane <= places.Count ? places[lane - 1]
        : _options.BypassLane is null ? 0
        : throw new InputException(Invariant($"The bypass is given as lane {lane}, but the log has {places.Count} lanes at the ")
            + Invariant($"stop bar. Give --bypass a lane from 1 to {places.Count}, in the order of --stop-bar."));

    /// <summary>The one that a record names, or else the paper's filter, unless that could only count.</summary>
    private string DefaultFor(RampLog log, double? alpha, Lazy<bool> hasCvs) => log.RecordedEstimator switch
    {
        Estimators.Robust or Estimators.Tuned or Estimators.Matching when _options.Alpha != 0 => log.RecordedEstimator,

        // The first records name none. They hold the filter's states, by which it repeats the node's figures.
        _ => alpha != 0 && (log.RecordedTuning is not null || hasCvs.Value) ? Estimators.Robust : Estimators.Matching,
    };

    public bool Runs(string estimator) => Names.Contains(estimator);

    /// <summary>A gain that will not be used is not designed.</summary>
    private (Gain Robust, Gain Tuned) DesignGains(double capacity, double cycleSeconds) =>
        Alpha is not (> 0 and var alpha) ? default : (
            Runs(Estimators.Robust) ? RobustDesign.Solve(new P1Conditions(alpha, CycleSeconds: cycleSeconds)) : default,
            Calibration is null ? default : TunedDesign.Solve(alpha, Calibration.TypicalQueueAt(alpha, capacity), cycleSeconds));

    private double? MeasuredAlpha()
    {
        bool usesAlpha = Runs(Estimators.Robust) || Runs(Estimators.Tuned) || Runs(Estimators.Matching);
        if (!usesAlpha || _measured.Value is { Alpha: null, MeanCvQueue: null or 0 })
        {
            return null;
        }

        double? alpha = _measured.Value.Alpha;
        return alpha is not null && Runs(Estimators.Tuned)
            ? Math.Max(alpha.Value, Interval.Alpha.Min)
            : throw new InputException("Give --alpha, the share of vehicles that are connected, or a site file with --site."
                + (alpha is null ? "" : Invariant($" In this log it is {alpha:0.###}.")));
    }
}
