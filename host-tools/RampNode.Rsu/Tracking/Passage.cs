namespace RampNode.Rsu.Tracking;

/// <summary>
/// One vehicle's way past the ramp, under however many ids. It enters once and leaves once, whatever the GPS noise does.
/// </summary>
/// <param name="startsAtLoopA">It was first heard too near loop A to have been seen before it.</param>
internal sealed class Passage(Corridor corridor, bool startsAtLoopA)
{
    /// <summary>A loop is crossed this far past it by a moving vehicle.</summary>
    private const double CrossingMetres = 1;

    /// <summary>And this far past it by any, since no GPS error carries a standing vehicle so far.</summary>
    private const double SureMetres = 8;

    private const double MouthMetres = 3;

    /// <summary>From here on, a vehicle that came by loop A has finished turning in.</summary>
    private const double SettledMetres = 15;

    /// <summary>A vehicle that falls silent this shortly before loop B has crossed it.</summary>
    private const double LastGapSeconds = 0.5;
    private const double PullAwayAcceleration = 1;

    /// <summary>By this far along a ramp, the road that it joins may have come close.</summary>
    private const double MergingMetres = 100;

    /// <summary>A way by loop A may be this much longer than the speeds at its ends would make it.</summary>
    private const double DetourShare = 1.2;
    private const double GreatestSpeed = 45;

    private Origin _origin = startsAtLoopA ? Origin.LoopA : Origin.Unknown;
    private double _meanOffset;
    private double _meanSeconds;
    private bool _isSurveyed;
    private bool _isBetweenLoops;
    private double? _returnAlong;

    private enum Origin
    {
        Unknown,
        LoopA,
        OtherRoad,
    }

    /// <summary>It has been on the ramp, whether or not it was seen to enter.</summary>
    public bool IsAdmitted { get; private set; }

    public bool HasEntered { get; private set; }

    public bool HasLeft { get; private set; }

    public bool IsOnRamp => _isBetweenLoops && !Standstill.IsParked;

    public Standstill Standstill { get; } = new(corridor);

    /// <summary>How far along the ramp it was admitted; 0 if it came by loop A.</summary>
    public double JoinedAlong { get; private set; }

    /// <summary>It has left, and is driving up to loop A again, as a test vehicle does that laps a small block.</summary>
    public bool HasComeRound { get; private set; }

    public bool RanAgainstRamp { get; private set; }

    /// <summary>It went from before loop A to after loop B between two positions.</summary>
    public bool LeaptOver { get; private set; }

    /// <summary>Its place in the order in which vehicles were admitted.</summary>
    public long? Number { get; set; }

    /// <summary>How many vehicles that were behind it have left since it was last heard.</summary>
    public int Overtaken { get; set; }

    public void Follow(Motion motion, double seconds)
    {
        Overtaken = 0;
        if (!IsAdmitted)
        {
            Assess(motion, seconds);
        }

        if (IsAdmitted && !HasLeft)
        {
            // After loop B the road may bend away from the line, which a vehicle heard seldom is first seen to have done.
            bool leaptOut = motion.Leap is { } leap && !corridor.IsBeyondVerge(leap.From.Offset)
                && motion.Along >= corridor.LengthMetres + SureMetres;
            bool isAstray = !leaptOut && (motion.IsReversing || corridor.IsBeyondVerge(motion.Offset));
            HasLeft = !isAstray && IsPast(motion.Along - corridor.LengthMetres, motion.IsPullingAway);
            _isBetweenLoops = !isAstray && !HasLeft;
            Standstill.Follow(motion, seconds);
        }
        else if (HasLeft)
        {
            WatchForReturn(motion.Place);
        }
    }

    /// <summary>The vehicle has fallen silent. It is back on the ramp if it is heard there again.</summary>
    /// <param name="interval">The seconds after which it should have been heard again.</param>
    public void Lose(Motion last, double interval)
    {
        // Bought data is often cut off at the edge of an area, and a vehicle heard seldom can start and be gone unseen.
        double reach = interval > 1
            ? interval * (Math.Max(last.Speed, 0) + (PullAwayAcceleration * interval / 2))
            : last.IsPullingAway ? last.Speed * Math.Max(interval, LastGapSeconds) : double.NegativeInfinity;
        HasLeft |= IsOnRamp && last.Along + reach >= corridor.LengthMetres;
        _isBetweenLoops = false;
    }

    /// <summary>The vehicle has stood unheard for too long to be believed in.</summary>
    public void Abandon() => _isBetweenLoops = false;

    private static bool IsPast(double metres, bool isMoving) => metres >= (isMoving ? CrossingMetres : SureMetres);

    private void Assess(Motion motion, double seconds)
    {
        // The mean over the whole way keeps out a vehicle alongside whose position wanders in for a moment.
        _meanSeconds = motion.Along < CrossingMetres || motion.IsAskew ? 0 : _meanSeconds + seconds;
        _meanOffset += (motion.Offset - _meanOffset) * (_meanSeconds > seconds ? seconds / _meanSeconds : 1);
        bool isSettled = motion.Along > SettledMetres;
        _origin = motion.Leap is { } leap ? OriginAfter(leap, motion) : _origin;
        RanAgainstRamp |= motion.IsReversing && isSettled && motion.Along < corridor.LengthMetres
            && corridor.BeyondEdge(motion.Offset) < 0;
        if (isSettled && !motion.IsAskew && !motion.IsReversing)
        {
            SurveyOnce(motion);
        }

        _origin = motion.Along < MouthMetres ? Origin.LoopA
            : motion.IsReversing || (isSettled && corridor.IsOtherRoad(motion.Offset)) ? Origin.OtherRoad
            : _origin;
        bool cameByLoopA = _origin == Origin.LoopA;
        bool leaptOver = cameByLoopA && HasLeaptPastLoopB(motion);
        bool isTooFar = motion.Along >= corridor.LengthMetres && !leaptOver;
        bool isTooSoon = cameByLoopA && !IsPast(motion.Along, motion.IsAdvancing);
        if (_origin == Origin.OtherRoad || motion.IsAskew || isTooFar || isTooSoon)
        {
            return;
        }

        IsAdmitted =
            corridor.Admits(motion.Offset, motion.Speed, cameByLoopA) && corridor.Admits(_meanOffset, motion.Speed, cameByLoopA);
        if (IsAdmitted)
        {
            HasEntered = cameByLoopA;
            LeaptOver = leaptOver && motion.Leap?.From.Along < 0;
            JoinedAlong = cameByLoopA ? 0 : motion.Along;
            SurveyOnce(motion);
        }
    }

    /// <summary>Where the roads to and from a loop ramp cross, a position can seem further on than any vehicle goes.</summary>
    private bool HasLeaptPastLoopB(Motion motion)
    {
        if (motion.Leap is not { WasAskew: false, From: var from } leap || !corridor.Admits(from.Offset, motion.Speed, true))
        {
            return false;
        }

        bool isPossible = motion.Along - from.Along <= GreatestSpeed * leap.Seconds;
        return isPossible && from.Along < corridor.LengthMetres && motion.Along >= corridor.LengthMetres;
    }

    /// <summary>Whether a vehicle can have passed loop A between two positions that lie far apart.</summary>
    private Origin OriginAfter(Leap leap, Motion motion)
    {
        bool wasAside = corridor.IsOtherRoad(leap.From.Offset);
        double travelled = leap.Seconds * Math.Max(Math.Abs(leap.Speed), motion.Speed);
        bool wasOffRamp = wasAside || leap.From.Along > corridor.LengthMetres;
        bool hadTime = leap.From.FromLoopA + motion.Along <= (DetourShare * travelled) + SureMetres;
        bool passedLoopA = leap.From.Along < MouthMetres || (wasOffRamp && hadTime);
        bool ranAlongside = wasAside && !leap.WasAskew && motion.Along > Math.Max(MergingMetres, corridor.LengthMetres / 2);
        return !passedLoopA || motion.Along < MouthMetres ? _origin : ranAlongside ? Origin.OtherRoad : Origin.LoopA;
    }

    /// <summary>The road from a loop ramp crosses the road to it, so it takes some way along that road to be sure.</summary>
    private void WatchForReturn(RampPlace place)
    {
        bool isApproaching = place.Along < 0 && !corridor.IsBeyondVerge(place.Offset);
        _returnAlong = isApproaching ? _returnAlong ?? place.Along : null;
        HasComeRound = place.Along - _returnAlong >= SettledMetres;
    }

    private void SurveyOnce(Motion motion)
    {
        if (_origin == Origin.LoopA && !_isSurveyed)
        {
            _isSurveyed = true;
            corridor.Survey(motion.Offset, motion.Speed);
        }
    }
}
