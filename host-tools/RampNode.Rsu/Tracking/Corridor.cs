namespace RampNode.Rsu.Tracking;

/// <summary>
/// Decides who is within the ramp's width. GPS error puts some of the ramp's vehicles beyond its edge, and they are let in,
/// except on a side where traffic has been seen to run alongside.
/// </summary>
internal sealed class Corridor(RampLine ramp)
{
    /// <summary>80 km/h: next to a busy lane, a vehicle this fast is taken to be in that lane.</summary>
    public const double FreewaySpeed = 22;

    private const double StrictMarginMetres = 0.6;
    private const double CautiousMarginMetres = 1.2;
    private const double LenientMarginMetres = 3;

    /// <summary>
    /// Beside slow traffic in the very next lane, GPS error puts vehicles on the wrong side of any line. With the line this far
    /// inside the edge, about as many of the ramp's are lost as others are let in.
    /// </summary>
    private const double JammedMarginMetres = -0.7;
    private const double NextLaneMetres = 2.4;
    private const double JammedShare = 0.25;
    private const double FewVehicles = 2;

    private const double OtherRoadMarginMetres = 4.5;
    private const double WidestLaneMetres = 6;

    /// <summary>
    /// GPS error can carry traffic from this far beyond the edge into the lenient margin, and no ramp vehicle further out.
    /// </summary>
    private const double VergeMetres = 7.5;

    /// <summary>GPS error alone puts about one vehicle on each verge for every fifty within the width.</summary>
    private const double BusyShare = 0.2;

    /// <summary>The tallies remember about the last 200 vehicles.</summary>
    private const double Memory = 0.995;

    private readonly double[] _onVerge = [0, 0];
    private readonly double[] _inNextLane = [0, 0];
    private double _within;

    public double LengthMetres => ramp.LengthMetres;

    public bool HasOneLane => ramp.WidthMetres < WidestLaneMetres;

    /// <summary>Slow traffic runs in the very next lane at loop A.</summary>
    public bool IsBesideJam => IsJammed(0) || IsJammed(1);

    public double BeyondEdge(double offset) => Math.Abs(offset) - (ramp.WidthMetres / 2);

    public bool Holds(RampPlace place) => place.Along >= 0 && place.Along < LengthMetres && BeyondEdge(place.Offset) < 0;

    public bool IsOtherRoad(double offset) => BeyondEdge(offset) > OtherRoadMarginMetres;

    public bool IsBeyondVerge(double offset) => BeyondEdge(offset) > VergeMetres;

    /// <param name="cameByLoopA">Only such a vehicle gets the benefit of the doubt.</param>
    public bool Admits(double offset, double speed, bool cameByLoopA) =>
        BeyondEdge(offset) <= (cameByLoopA ? Margin(Side(offset)) : StrictMarginMetres)
        && (speed < FreewaySpeed || (cameByLoopA && !BarsFast(0, offset) && !BarsFast(1, offset)));

    /// <summary>Notes where a vehicle that passed loop A in the ramp's direction ran.</summary>
    public void Survey(double offset, double speed)
    {
        if (IsBeyondVerge(offset))
        {
            return;
        }

        _within *= Memory;
        for (int side = 0; side < 2; side++)
        {
            _onVerge[side] *= Memory;
            _inNextLane[side] *= Memory;
        }

        _inNextLane[Side(offset)] +=
            speed < FreewaySpeed && BeyondEdge(offset) is > StrictMarginMetres and <= NextLaneMetres ? 1 : 0;
        if (BeyondEdge(offset) <= CautiousMarginMetres)
        {
            _within++;
        }
        else
        {
            _onVerge[Side(offset)]++;
        }
    }

    private static int Side(double offset) => offset < 0 ? 0 : 1;

    /// <summary>A line that is drawn off the middle puts vehicles just beyond the edge too, but few any further out.</summary>
    private bool IsJammed(int side) =>
        _inNextLane[side] > (JammedShare * _within) + FewVehicles && _onVerge[side] > _inNextLane[side];

    private bool HasTraffic(int side) => _onVerge[side] > BusyShare * _within;

    /// <summary>One or two on the verge may be the ramp's own, with poor receivers, and bar none within the width.</summary>
    private bool BarsFast(int side, double offset) =>
        HasTraffic(side) && (_onVerge[side] > FewVehicles || BeyondEdge(offset) > 0);

    /// <summary>Neither side is trusted to be empty until a few vehicles have shown it.</summary>
    private double Margin(int side) => IsJammed(side) ? JammedMarginMetres
        : HasTraffic(side) ? StrictMarginMetres
        : _onVerge[side] + 1 > BusyShare * _within ? CautiousMarginMetres
        : LenientMarginMetres;
}
