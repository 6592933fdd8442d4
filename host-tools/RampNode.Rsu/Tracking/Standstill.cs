namespace RampNode.Rsu.Tracking;

/// <summary>
/// Tells a vehicle that is parked on the ramp from one that queues there. Being passed is no proof, since a carpool lane passes a
/// slow lane, and nor is standing, since a jam stands. But the slow lane creeps on, and in a jam nobody passes.
/// </summary>
internal sealed class Standstill(Corridor corridor)
{
    /// <summary>Two places in a queue, and more than GPS error moves a standing vehicle.</summary>
    private const double ProgressMetres = 12;

    /// <summary>Even 180 veh/h moves a lane that far in 40 s. Of several lanes, one may be held for longer.</summary>
    private const double OneLaneSeconds = 120;
    private const double SeveralLanesSeconds = 300;

    private const int FewestPassing = 2;

    private double _along;
    private double _seconds;
    private int _passing;

    /// <summary>It has stood for half the time that it takes to be parked.</summary>
    public bool IsStalled => !IsParked && _seconds >= LongestSeconds / 2;

    public bool IsParked { get; private set; }

    private double LongestSeconds => corridor.HasOneLane ? OneLaneSeconds : SeveralLanesSeconds;

    public void Follow(Motion motion, double seconds)
    {
        // Where it stands is taken from the position after the last that showed it moving.
        _along = _seconds == 0 ? motion.Along : _along;
        _seconds += seconds;
        bool hasMoved = Math.Abs(motion.Along - _along) > ProgressMetres;
        if (IsParked ? hasMoved && motion.IsAdvancing : hasMoved || motion.IsAdvancing)
        {
            _seconds = _passing = 0;
            IsParked = false;
        }
    }

    /// <summary>A vehicle that came onto the ramp after this one has left it.</summary>
    /// <param name="joinedAlong">Where that vehicle was first placed on the ramp.</param>
    /// <param name="isLaneHeld">So many are stalled that they are a queue, and not vehicles that have pulled over.</param>
    public void NoteDeparture(double joinedAlong, bool isLaneHeld)
    {
        _passing += joinedAlong < _along ? 1 : 0;
        IsParked |= _passing >= FewestPassing && _seconds >= LongestSeconds && !isLaneHeld;
    }
}
