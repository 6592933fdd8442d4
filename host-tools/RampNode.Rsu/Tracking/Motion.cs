namespace RampNode.Rsu.Tracking;

/// <summary>A long step between two positions, with how the vehicle stood at its start.</summary>
internal readonly record struct Leap(RampPlace From, double Seconds, double Speed, bool WasAskew);

/// <summary>
/// A vehicle's place and speed, in metres and seconds, from a Kalman filter. It uses the speed along the ramp, and so does
/// not lag behind a moving vehicle as an average would.
/// </summary>
internal sealed class Motion(SensorCheck sensors, Corridor corridor)
{
    private const double PositionVariance = 1.5 * 1.5;
    private const double SpeedVariance = 0.5 * 0.5;
    private const double UnknownSpeedVariance = 15 * 15;
    private const double PositionVariancePerSecond = 0.5;
    private const double SpeedVariancePerSecond = 2;
    private const double OffsetVariancePerSecond = 0.15;
    private const double UnknownPlaceVariance = 100 * 100;
    private const double SpeedTrendSeconds = 1;

    /// <summary>A position this far from the expected one is passed over, unless it lasts.</summary>
    private const double JumpMetres = 10;
    private const double LongestJumpSeconds = 1;

    private const double LongestCoastSeconds = 12;
    private const double StandingSpeed = 0.5;
    private const double MovingSpeed = 1;

    /// <summary>Below this speed a GPS heading means little.</summary>
    private const double HeadingSpeed = 2;

    private const double BrakingSpeedLoss = 0.5;
    private const double AlignedCosine = 0.8;

    /// <summary>Over a longer step than this, a vehicle can do what its positions do not show.</summary>
    private const double LeapSeconds = 1.2;

    /// <summary>
    /// Where the road may bend away from the line, the offset is smoothed over only about this long. At 3 m/s² sideways, which
    /// is a sharp bend taken fast, it then trails the vehicle by under half a metre.
    /// </summary>
    private const double BendSeconds = 0.35;

    private readonly Course _course = new(sensors, corridor);
    private double _alongVariance;
    private double _covariance;
    private double _speedVariance;
    private double _offsetVariance;
    private double _recentSpeed;
    private double _jumpSeconds;
    private bool _isStarted;
    private bool _cameFromAside;

    public double Along { get; private set; }

    public double Offset { get; private set; }

    /// <summary>Along the ramp; negative against it.</summary>
    public double Speed { get; private set; }

    /// <summary>When it last moved, it was heading across the ramp or against it.</summary>
    public bool IsAskew { get; private set; }

    /// <summary>The last position, as it was reported.</summary>
    public RampPlace Place { get; private set; }

    /// <summary>Where it came from, if the last step was a long one.</summary>
    public Leap? Leap { get; private set; }

    /// <summary>It has lost speed in the last second or step.</summary>
    public bool IsBraking { get; private set; }

    public bool IsAdvancing => Speed - SpeedDoubt > MovingSpeed;

    public bool IsReversing => Speed + SpeedDoubt < -HeadingSpeed;

    /// <summary>Advancing, and not rolling up to a stop.</summary>
    public bool IsPullingAway => IsAdvancing && !IsBraking;

    private double SpeedDoubt => 2 * Math.Sqrt(_speedVariance);

    /// <param name="seconds">Since the last update.</param>
    public void Update(double seconds, in Sighting sighting)
    {
        var place = sighting.Place;
        var from = new Leap(Place, seconds, Speed, IsAskew);
        Predict(seconds);
        bool jumped = Math.Abs(place.Along - Along) > JumpMetres + (3 * Math.Sqrt(_alongVariance))
            || (Math.Abs(place.Offset - Offset) > JumpMetres && !IsAskew);
        _jumpSeconds = jumped ? _jumpSeconds + seconds : 0;
        Leap = _isStarted && seconds > LeapSeconds ? from : null;
        if (!_isStarted || seconds > LongestCoastSeconds || _jumpSeconds > LongestJumpSeconds)
        {
            Start(place);
        }
        else if (jumped)
        {
            return;
        }

        Place = place;
        if (_course.Follow(sighting))
        {
            // What was built on a wrong heading or speed is forgotten.
            Start(place);
        }

        Correct(place.Along - Along, _alongVariance, _covariance, _alongVariance + PositionVariance);
        SmoothOffset(seconds, isTurning: Steer(sighting), isApproaching: from.From.Along < 0);
        IsBraking = Speed <= _recentSpeed - BrakingSpeedLoss;
        _recentSpeed += (Speed - _recentSpeed) * Math.Min(seconds / SpeedTrendSeconds, 1);
    }

    /// <summary>Takes in the direction and the speed. True while the vehicle moves across the ramp or against it.</summary>
    private bool Steer(in Sighting sighting)
    {
        double speed = sensors.DoubtsSpeeds ? double.NaN : sighting.Speed;
        bool hasHeading = !float.IsNaN(sighting.Turn) && !_course.DoubtsHeading;
        double cosine = Math.Cos(double.DegreesToRadians(hasHeading ? sighting.Turn : _course.Turn));
        bool isMoving = double.IsNaN(speed) ? _course.Speed >= HeadingSpeed : speed >= HeadingSpeed;
        IsAskew = (isMoving || !hasHeading) && !double.IsNaN(cosine) ? cosine < AlignedCosine : IsAskew;

        // A course from positions lags, so it can vouch for the direction but not measure it.
        double share = hasHeading ? cosine : cosine >= AlignedCosine ? 1 : double.NaN;
        if ((speed < StandingSpeed ? 0 : speed * share) is var measured and not double.NaN)
        {
            Correct(measured - Speed, _covariance, _speedVariance, _speedVariance + SpeedVariance);
        }

        return IsAskew && isMoving;
    }

    /// <summary>Smoothing would trail a vehicle that turns in, or comes by a road that the line does not follow.</summary>
    private void SmoothOffset(double seconds, bool isTurning, bool isApproaching)
    {
        _cameFromAside |= isApproaching && corridor.IsOtherRoad(Offset);
        if (isTurning || (isApproaching && Leap is not null))
        {
            _offsetVariance = UnknownPlaceVariance;
        }
        else if (isApproaching && (_cameFromAside || seconds > BendSeconds))
        {
            _offsetVariance += PositionVariance * Math.Pow(seconds / BendSeconds, 2);
        }

        double gain = _offsetVariance / (_offsetVariance + PositionVariance);
        Offset += gain * (Place.Offset - Offset);
        _offsetVariance *= 1 - gain;
    }

    private void Start(RampPlace place)
    {
        _isStarted = true;
        _jumpSeconds = 0;
        (Along, Offset) = (place.Along, place.Offset);
        Speed = _recentSpeed = 0;
        _alongVariance = _offsetVariance = UnknownPlaceVariance;
        (_covariance, _speedVariance) = (0, UnknownSpeedVariance);
    }

    private void Predict(double seconds)
    {
        Along += Speed * seconds;
        _alongVariance += seconds * ((2 * _covariance) + (seconds * _speedVariance) + PositionVariancePerSecond);
        _alongVariance += seconds * seconds * seconds * SpeedVariancePerSecond / 3;
        _covariance += seconds * (_speedVariance + (seconds * SpeedVariancePerSecond / 2));
        _speedVariance += seconds * SpeedVariancePerSecond;
        _offsetVariance += seconds * OffsetVariancePerSecond;
    }

    /// <param name="withAlong">The covariance of what was measured with the place.</param>
    /// <param name="withSpeed">Its covariance with the speed.</param>
    private void Correct(double surprise, double withAlong, double withSpeed, double surpriseVariance)
    {
        Along += withAlong / surpriseVariance * surprise;
        Speed += withSpeed / surpriseVariance * surprise;
        _alongVariance -= withAlong * withAlong / surpriseVariance;
        _covariance -= withAlong * withSpeed / surpriseVariance;
        _speedVariance -= withSpeed * withSpeed / surpriseVariance;
    }
}
