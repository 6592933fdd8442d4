namespace RampNode.Rsu.Tracking;

/// <summary>What has been heard under one temporary id. Its times are the vehicle's own, unless they say otherwise.</summary>
internal sealed class Track(SensorCheck sensors, Corridor corridor)
{
    public const double StandingSpeed = 1;
    public const double CreepingSpeed = 3.5;

    /// <summary>The ODE's privacy filter, as shipped, drops every message below 5 mph.</summary>
    private const double FilteredSpeed = 2.235;

    /// <summary>
    /// A new id is watched for this long: enough to place it, and to see whether another id stopped as it began.
    /// </summary>
    private const int ProbationMs = 800;

    /// <summary>Among messages whose clock is believed, one whose clock is far off is a very late one.</summary>
    private const int TrustedClockMs = 1500;

    /// <summary>A vehicle that waits unheard is believed in for this long.</summary>
    private const int LongestWaitMs = 600_000;

    private const double LongestInterval = 15;
    private const double IntervalGain = 0.2;

    /// <summary>In metres a second, each second.</summary>
    private const double Braking = 3;
    private const double ShortestHiddenStop = 8;

    private Sighting? _first;
    private long _trustedMs = long.MinValue / 2;
    private bool _wasStanding;

    public Motion Motion { get; private set; } = new(sensors, corridor);

    /// <summary>Null until the probation is over.</summary>
    public Passage? Passage { get; set; }

    /// <summary>By the bridge's clock, which runs on while nothing is heard.</summary>
    public long HeardMs { get; set; }

    public Sighting First => _first.GetValueOrDefault();

    public long LastMs { get; private set; } = long.MinValue / 2;

    /// <summary>The time between the last two positions.</summary>
    public double StepSeconds { get; private set; }

    /// <summary>The usual seconds between its positions; 0 until there have been two.</summary>
    public double Interval { get; private set; }

    public bool HasServedProbation => LastMs - _first?.TimeMs >= ProbationMs;

    /// <summary>It was last heard slowing, in a feed that may leave out slow vehicles, so silence means that it waits.</summary>
    public bool MayBeWaiting { get; private set; }

    /// <summary>The greatest speed from which it can be creeping by its next position.</summary>
    public double SpeedNearAStop => CreepingSpeed + (Braking * Interval);

    /// <summary>False for a repeat, or a message that a newer one overtook.</summary>
    /// <param name="isTimely">Its time fits those of the other messages.</param>
    /// <param name="nowMs">By the bridge's clock.</param>
    public bool TryAdd(in Sighting sighting, bool isTimely, long nowMs)
    {
        bool isVeryLate = !isTimely && Interval < 1 && nowMs - _trustedMs < TrustedClockMs;
        if (sighting.TimeMs <= LastMs || isVeryLate)
        {
            return false;
        }

        StepSeconds = _first is null ? 0 : (sighting.TimeMs - LastMs) / 1000.0;
        _first ??= sighting;
        LastMs = sighting.TimeMs;
        HeardMs = nowMs;
        if (isTimely)
        {
            _trustedMs = nowMs;
        }

        double alongBefore = Motion.Along;
        Motion.Update(StepSeconds, sighting);
        LookForHiddenStop(Motion.Along - alongBefore);
        Interval += Interval == 0
            ? Math.Min(StepSeconds, LongestInterval)
            : (Math.Min(StepSeconds, 3 * Interval) - Interval) * IntervalGain;
        JudgeSpeed(sighting, nowMs);
        return true;
    }

    /// <summary>It is unheard because it is slow, on the ramp or in the queue that reaches back from it.</summary>
    public bool IsHidden(long nowMs)
    {
        bool isInQueue = Passage is not { HasLeft: true } && !corridor.IsBeyondVerge(Motion.Offset);
        return isInQueue && MayBeWaiting && !sensors.ShowsStanding(nowMs) && nowMs - HeardMs < LongestWaitMs;
    }

    /// <summary>
    /// Gives up the vehicle to its new id. The time of the last message stays, so that late ones are still known as such.
    /// </summary>
    public Passage HandOver()
    {
        var passage = Passage!;
        Passage = null;
        Motion = new Motion(sensors, corridor);
        MayBeWaiting = false;
        _first = null;
        return passage;
    }

    private void LookForHiddenStop(double stepMetres)
    {
        bool wasSilent = MayBeWaiting && StepSeconds > ShortestHiddenStop + (3 * Interval);
        if (wasSilent && Passage is { IsOnRamp: true } && stepMetres < FilteredSpeed * StepSeconds)
        {
            sensors.NoteHiddenStop();
        }
    }

    private void JudgeSpeed(in Sighting sighting, long nowMs)
    {
        double speed = sensors.DoubtsSpeeds || float.IsNaN(sighting.Speed) ? Math.Abs(Motion.Speed) : sighting.Speed;

        // Twice in a row, since some vehicles report that they have stopped and then say no more.
        bool isStanding = speed < StandingSpeed && HasServedProbation;
        if (isStanding && _wasStanding && StepSeconds <= 2 * Interval)
        {
            sensors.NoteStanding(nowMs);
        }

        _wasStanding = isStanding;
        double waitingSpeed = Motion.IsBraking || sensors.HidesSlowVehicles ? SpeedNearAStop : CreepingSpeed;
        MayBeWaiting = speed <= waitingSpeed && !sensors.ShowsStanding(nowMs);
    }
}
