namespace RampNode.Rsu.Tracking;

/// <summary>Follows the vehicles near the ramp, in a table of bounded size, and keeps the totals.</summary>
internal sealed class RampCounter(RampLine ramp)
{
    public const int MaxTracks = 4096;

    /// <summary>A vehicle has vanished once it is silent for this long, and for this many of its usual intervals.</summary>
    private const int VanishMs = 5000;
    private const double VanishIntervals = 3.5;

    private const int ForgetMs = 20_000;

    /// <summary>One that vanished on the ramp is remembered for longer, so that it does not enter twice.</summary>
    private const int ForgetOnRampMs = 120_000;

    /// <summary>A vehicle that waits unheard is given up once so many from behind it have left.</summary>
    private const int MostOvertaken = 6;

    /// <summary>A breakdown and its helper make two.</summary>
    private const int StalledInAHeldLane = 3;

    /// <summary>A moving vehicle first heard within this distance after loop A, and its steps, has just crossed it.</summary>
    private const double JustEnteredMetres = 10;
    private const double LongestStepSeconds = 6;
    private const double LostSteps = 2.2;
    private const double ApproachSpeed = 10;

    private readonly Dictionary<ulong, Track> _tracks = [];
    private long? _firstMs;

    public Corridor Corridor { get; } = new(ramp);

    public SensorCheck Sensors { get; } = new();

    public long In { get; private set; }

    public long Out { get; private set; }

    public int OnRamp { get; private set; }

    /// <summary>Vehicles that have been on the ramp, whether or not they were seen to enter.</summary>
    public long Admitted { get; private set; }

    /// <summary>Vehicles that drove along the ramp from loop B towards loop A.</summary>
    public long WrongWay { get; private set; }

    /// <summary>Vehicles that were counted with no position between the loops.</summary>
    public long LeaptOver { get; private set; }

    public long NearMessages { get; private set; }

    /// <summary>Repeats, and messages that a newer one overtook.</summary>
    public long StaleMessages { get; private set; }

    /// <summary>A new vehicle has found the table full.</summary>
    public bool HasOverflowed { get; private set; }

    public bool HasFoundParked { get; private set; }

    /// <summary>How long before the last message its vehicle crossed a loop, if it did.</summary>
    public int? CrossedAgoMs { get; private set; }

    public int Tracks => _tracks.Count;

    /// <summary>The vehicles on the ramp that should be heard from.</summary>
    public int Talking => _tracks.Values.Count(track => track is { Passage.IsOnRamp: true, MayBeWaiting: false });

    /// <summary>A vehicle has been heard between the loops, but not yet for long enough to be counted there.</summary>
    public bool HasUnplaced => _tracks.Values.Any(
        track => !track.HasServedProbation && track.First.Place.Along > 0 && track.First.Place.Along < ramp.LengthMetres);

    /// <param name="isTimely">Its time fits those of the other messages.</param>
    /// <param name="nowMs">By the bridge's clock.</param>
    public void Add(in Sighting sighting, bool isTimely, long nowMs)
    {
        CrossedAgoMs = null;
        _firstMs ??= nowMs;
        var track = _tracks.GetValueOrDefault(sighting.Id);
        if (sighting.Whereabouts != Whereabouts.WithinReach)
        {
            track?.HeardMs = sighting.Whereabouts == Whereabouts.NoPosition ? nowMs : track.HeardMs;
            return;
        }

        NearMessages += sighting.Place.IsNear ? 1 : 0;
        if (track is null && _tracks.Count >= MaxTracks)
        {
            HasOverflowed = true;
            return;
        }

        track ??= _tracks[sighting.Id] = new Track(Sensors, Corridor);
        if (!track.TryAdd(sighting, isTimely, nowMs))
        {
            StaleMessages += sighting.Place.IsNear ? 1 : 0;
            return;
        }

        if (track.HasServedProbation)
        {
            track.Passage ??=
                new Handover(track, Sensors, Corridor).Predecessor(_tracks.Values, nowMs)?.HandOver() ?? Begin(track, nowMs);
            Follow(track, track.Passage);
            if (track.Passage.HasComeRound)
            {
                track.Passage = new Passage(Corridor, startsAtLoopA: true);
            }
        }
    }

    /// <summary>Takes silent vehicles off the ramp, and later forgets them.</summary>
    public void Expire(long nowMs)
    {
        foreach (var (id, track) in _tracks)
        {
            long silentMs = nowMs - track.HeardMs;
            double overdueMs = silentMs - (VanishIntervals * 1000 * track.Interval);
            if (silentMs < VanishMs || overdueMs < 0)
            {
                continue;
            }

            bool isHidden = track.IsHidden(nowMs);
            if (track.Passage is { IsOnRamp: true } passage && (!isHidden || passage.Overtaken >= MostOvertaken))
            {
                Tally(passage, -1);
                if (track.MayBeWaiting && !Sensors.ShowsStanding(nowMs))
                {
                    passage.Abandon();
                }

                passage.Lose(track.Motion, track.Interval);
                Tally(passage, 1);
            }

            if (!isHidden && overdueMs >= (track.Passage is { IsAdmitted: true, HasLeft: false } ? ForgetOnRampMs : ForgetMs))
            {
                _tracks.Remove(id);
            }
        }
    }

    private void Follow(Track track, Passage passage)
    {
        var (entered, left, motion) = (In, Out, track.Motion);
        Tally(passage, -1);
        passage.Follow(motion, track.StepSeconds);
        Tally(passage, 1);
        if ((In > entered || Out > left) && motion.Leap is { } leap)
        {
            // A vehicle that stood for part of the step crossed faster than its mean speed.
            double speed = Math.Max((motion.Speed + leap.Speed) / 2, (motion.Along - leap.From.Along) / leap.Seconds);
            double metres = motion.Along - (Out > left ? ramp.LengthMetres : 0);
            CrossedAgoMs = (int)(1000 * Math.Clamp(metres / Math.Max(speed, 1), 0, Math.Min(leap.Seconds, 2 * track.Interval)));
        }

        if (Out > left)
        {
            NoteDeparture(passage);
        }
    }

    /// <summary>Tells those that were on the ramp before the vehicle that has just left it.</summary>
    private void NoteDeparture(Passage departed)
    {
        var onRamp = _tracks.Values.Select(track => track.Passage).OfType<Passage>().Where(other => other.IsOnRamp).ToList();
        bool isLaneHeld = onRamp.Count(other => other.Standstill.IsStalled) >= StalledInAHeldLane;
        foreach (var other in onRamp.Where(other => other.Number < departed.Number))
        {
            Tally(other, -1);
            other.Overtaken++;
            other.Standstill.NoteDeparture(departed.JoinedAlong, isLaneHeld);
            HasFoundParked |= other.Standstill.IsParked;
            Tally(other, 1);
        }
    }

    private Passage Begin(Track track, long nowMs)
    {
        var (first, motion) = (track.First.Place, track.Motion);
        bool hasJustEntered = motion.IsAdvancing && first.Along < JustEnteredMetres;
        if (motion.Leap is { } leap && !Corridor.IsOtherRoad(first.Offset) && motion.Place.Along > first.Along)
        {
            // Once the feed has run a while, the vehicle cannot have been there all along, and a position may have been lost.
            var (seconds, speed) = (Math.Min(track.Interval, LongestStepSeconds), Math.Max(leap.Speed, motion.Speed));
            bool isNew = nowMs - _firstMs > (LostSteps + 1) * 1000 * seconds && speed < Corridor.FreewaySpeed
                && !Sensors.HidesSlowVehicles;
            double unseen = seconds * (isNew ? LostSteps * Math.Max(speed, ApproachSpeed) : speed);
            hasJustEntered |= first.Along < JustEnteredMetres + unseen && (isNew || motion.IsAdvancing);
        }

        return new Passage(Corridor, hasJustEntered);
    }

    /// <summary>Takes a passage out of the totals before it changes, and puts it back after.</summary>
    private void Tally(Passage passage, int sign)
    {
        In += passage.HasEntered ? sign : 0;
        Out += passage.HasLeft ? sign : 0;
        OnRamp += passage.IsOnRamp ? sign : 0;
        Admitted += passage.IsAdmitted ? sign : 0;
        WrongWay += passage.RanAgainstRamp ? sign : 0;
        LeaptOver += passage.LeaptOver ? sign : 0;
        passage.Number ??= passage.IsAdmitted ? Admitted : null;
    }
}
