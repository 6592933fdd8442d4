using RampNode.Traffic.Simulation;

namespace RampNode.Scorecard.Generator;

/// <summary>All that reaches a cabinet, and the truth beside it. Each fault gives a spoilt copy.</summary>
/// <param name="Pulses">The entrance's, the mid-ramp loops' and the stop bar's, each in order of time.</param>
/// <param name="Cvs">The connected vehicles alone; null with no RSU.</param>
internal sealed record Recording(IReadOnlyList<Pulse>[] Pulses, SensedTraffic? Cvs, Census Truth)
{
    public const int Entry = 0;
    public const int Mid = 1;
    public const int StopBar = 2;

    private const int HeartbeatSeconds = 5;
    private const double PulseModeSeconds = 0.125;

    /// <summary>When one more CV stands on the shoulder, and goes on sending.</summary>
    public Period ParkedCv { get; init; }

    public CvUpdate? CvAt(double seconds) => Cvs?.CvAt(seconds) is { } totals
        ? totals with
        {
            TotalIn = totals.TotalIn + (ParkedCv.ToSeconds > 0 && seconds >= ParkedCv.FromSeconds ? 1 : 0),
            OnRamp = totals.OnRamp + (ParkedCv.Contains(seconds) ? 1 : 0),
        }
        : null;

    /// <summary>What the RSU sends: each change, and a heartbeat.</summary>
    public IEnumerable<CvUpdate> CvMessages(double fromSeconds, double toSeconds) => Cvs is null ? [] :
        Enumerable.Range(1, (int)(toSeconds - fromSeconds) / HeartbeatSeconds)
            .Select(beat => fromSeconds + (beat * HeartbeatSeconds))
            .Concat(Cvs.CvUpdates.Select(update => update.Seconds).Where(new Period(fromSeconds, toSeconds).Contains))
            .Order().Select(CvAt).OfType<CvUpdate>();

    /// <summary>A false pulse of 60 ms comes every 20 s.</summary>
    public Recording WithFalsePulses(int station, Period during)
    {
        var noise = Enumerable.Range(0, (int)(during.ToSeconds - during.FromSeconds) / 20)
            .Select(i => during.FromSeconds + (20 * i)).Select(at => new Pulse(at, at + 0.06));
        return With(station, Pulses[station].Concat(noise).OrderBy(pulse => pulse.OnSeconds));
    }

    /// <summary>The card gives the same short pulse for every vehicle, however long it stays.</summary>
    public Recording InPulseMode(int station, Period during) => With(station, Pulses[station].Select(pulse =>
        during.Contains(pulse.OnSeconds) ? pulse with { OffSeconds = pulse.OnSeconds + PulseModeSeconds } : pulse));

    public Recording WithDead(int station, Period during) =>
        With(station, Pulses[station].Where(pulse => !during.Contains(pulse.OnSeconds)));

    public Recording WithEndsSwapped(Period during) =>
        With(Entry, Spliced(Entry, StopBar, during)).With(StopBar, Spliced(StopBar, Entry, during));

    private IEnumerable<Pulse> Spliced(int own, int other, Period during) =>
        Pulses[own].Where(pulse => !during.Contains(pulse.OnSeconds))
            .Concat(Pulses[other].Where(pulse => during.Contains(pulse.OnSeconds)))
            .OrderBy(pulse => pulse.OnSeconds);

    private Recording With(int station, IEnumerable<Pulse> pulses) =>
        this with { Pulses = [.. Pulses.Select((kept, at) => at == station ? [.. pulses] : kept)] };
}
