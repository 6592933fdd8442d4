namespace RampNode.Rsu.Tracking;

/// <summary>Finds the track that stopped where and when a new one began: the same vehicle under its old id.</summary>
internal sealed class Handover(Track track, SensorCheck sensors, Corridor corridor)
{
    private const double LongestSeconds = 10;
    private const int OverlapMs = 150;

    /// <summary>Less than the spacing of cars in a queue. It widens with the time since the old id was heard.</summary>
    private const double NearMetres = 5;
    private const double WidestMetres = 15;
    private const double AsideMetres = 6;
    private const double SpeedChange = 8;

    /// <summary>In a sparse feed, an id that is overdue by up to this much may be any vehicle that turns up ahead.</summary>
    private const int LongestOverdueMs = 40_000;

    /// <summary>An id that has missed more turns than this has stopped sending, so a new id is another vehicle.</summary>
    private const double MostMissedIntervals = 8;

    /// <summary>After this many of its intervals, an id should have been heard twice.</summary>
    private const double OverdueIntervals = 2.5;

    /// <summary>This far outside the loops, and one step, a vehicle's past makes no difference to the counts.</summary>
    private const double NoHistoryMetres = 10;

    private readonly Motion _motion = track.Motion;
    private readonly Sighting _first = track.First;

    private bool IsSparse => _motion.Leap is not null;

    /// <param name="nowMs">By the bridge's clock.</param>
    public Track? Predecessor(IEnumerable<Track> tracks, long nowMs)
    {
        double margin = NoHistoryMetres + (IsSparse ? 2 * track.Interval * Math.Abs(_motion.Speed) : 0);
        bool isOutside = _first.Place.Along < -NoHistoryMetres || _first.Place.Along > corridor.LengthMetres + margin;
        bool goesOn = _motion.IsAskew || _motion.Along >= _first.Place.Along - WidestMetres;
        if (isOutside || !goesOn)
        {
            return null;
        }

        var stopped = tracks.Where(other => other.Passage is not null && other.LastMs <= _first.TimeMs + OverlapMs);
        var overdue = stopped.Where(other => !other.Passage!.HasLeft && SecondsSince(other) > OverdueIntervals * other.Interval);

        // Failing a close fit, of the vehicles that have fallen silent behind it, the first in the queue is the likeliest.
        return stopped.Where(other => CloseFit(other) is not null).MinBy(CloseFit)
            ?? overdue.Where(other => other.IsHidden(nowMs) && MayHaveCreptFrom(other.Motion))
                .MinBy(other => (other.Passage!.Number ?? long.MaxValue, -other.Motion.Along))
            ?? overdue.Where(MayHaveLeaptFrom).MaxBy(other => other.Motion.Along);
    }

    private double SecondsSince(Track other) => (track.LastMs - other.LastMs) / 1000.0;

    private double AsideOf(Motion other) => Math.Abs(_motion.Offset - other.Offset);

    /// <summary>How far the new track began from where the earlier would have been; null if they cannot be one vehicle.</summary>
    private double? CloseFit(Track earlier)
    {
        // A track heard often is best placed by now, and one heard seldom by its first position.
        double along = IsSparse ? _first.Place.Along : _motion.Along;
        double seconds = IsSparse ? (_first.TimeMs - earlier.LastMs) / 1000.0 : SecondsSince(earlier);
        bool hasFirstSpeed = _first.Speed >= 0 && !sensors.DoubtsSpeeds && !_motion.IsAskew;
        double speed = IsSparse && hasFirstSpeed ? _first.Speed : _motion.Speed;

        double expected = earlier.Motion.Along + (seconds * (earlier.Motion.Speed + speed) / 2);
        double distance = double.Hypot(along - expected, AsideOf(earlier.Motion));
        double allowed = Math.Min(NearMetres + (seconds * seconds), WidestMetres + (2 * track.Interval));
        bool isSoon = seconds <= LongestSeconds + (2 * track.Interval);
        bool isNear = distance <= allowed && AsideOf(earlier.Motion) <= AsideMetres;
        bool keepsSpeed = Math.Abs(speed - earlier.Motion.Speed) <= SpeedChange + track.Interval;
        return isSoon && isNear && keepsSpeed ? distance : null;
    }

    /// <summary>For a vehicle that has been waiting unheard.</summary>
    private bool MayHaveCreptFrom(Motion waiting)
    {
        bool isInLane = !_motion.IsAskew && !corridor.IsOtherRoad(_first.Place.Offset) && AsideOf(waiting) <= NearMetres;
        bool isAhead = _first.Place.Along >= waiting.Along - NearMetres;
        bool beganFast = _first.Speed > track.SpeedNearAStop && !sensors.HidesSlowVehicles;
        return isInLane && isAhead && !beganFast;
    }

    /// <summary>For a vehicle that is heard seldom, and has missed a turn.</summary>
    private bool MayHaveLeaptFrom(Track overdue)
    {
        long gapMs = _first.TimeMs - overdue.LastMs;
        if (!IsSparse || gapMs > Math.Min(LongestOverdueMs, MostMissedIntervals * 1000 * overdue.Interval))
        {
            return false;
        }

        double metres = _first.Place.Along - overdue.Motion.Along;
        double reach = (Math.Max(_motion.Speed, overdue.Motion.Speed) + Track.CreepingSpeed) * gapMs / 1000;
        bool isInLane = !_motion.IsAskew && !overdue.Motion.IsAskew && AsideOf(overdue.Motion) <= AsideMetres;
        return isInLane && metres >= -NearMetres && metres <= reach;
    }
}
