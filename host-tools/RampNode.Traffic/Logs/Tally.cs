namespace RampNode.Traffic.Logs;

/// <summary>What all the values of one column or detector come to. It tells what they are in, where no heading does.</summary>
internal sealed class Tally
{
    /// <summary>The odds against chance at which multiples of one number are believed to be flows.</summary>
    private const double Odds = 1e9;

    private double _max;
    private bool _hasFractions;
    private long _positive;
    private long _overHundred;

    /// <summary>The greatest common divisor of the whole values.</summary>
    private long _divisor;

    public long Values { get; private set; }

    public double Sum { get; private set; }

    /// <summary>As occupancies: some are above 1, or all are whole numbers.</summary>
    public bool IsInPercent => _max > 1 || (_max > 0 && !_hasFractions);

    /// <summary>As occupancies: whole numbers, too many of which are over 100 to be a logger's slips.</summary>
    public static bool AreScans(IReadOnlyCollection<Tally> columns) => !columns.Any(column => column._hasFractions)
        && columns.Sum(column => column._overHundred) >= Math.Max(3, 0.05 * columns.Sum(column => column._positive));

    /// <summary>As lanes' volumes: each has on average more than a vehicle a second, which only a flow in veh/h can be.</summary>
    public static bool AreTooMuchForCounts(IReadOnlyCollection<Tally> lanes, double cycleSeconds) =>
        lanes.Count > 0 && lanes.All(lane => lane.Sum > lane.Values * cycleSeconds);

    /// <summary>As lanes' volumes: they vary, and only ever by this flow of one vehicle in an interval.</summary>
    public static bool AreMultiplesOf(IReadOnlyCollection<Tally> lanes, double flow) => double.IsInteger(flow)
        && lanes.All(lane => !lane._hasFractions && lane._divisor % flow == 0) && lanes.Any(lane => lane._max > lane._divisor)
        && Math.Pow(flow, lanes.Sum(lane => lane._positive)) >= Odds;

    /// <summary>Loggers write a negative number for what they lack.</summary>
    /// <param name="hasUnit">The value says what it is in, and so tells nothing of the others.</param>
    public void Add(double? value, bool hasUnit = false)
    {
        if (value is not (>= 0 and { } known))
        {
            return;
        }

        (Values, Sum) = (Values + 1, Sum + known);
        if (known > 0 && !hasUnit)
        {
            _max = Math.Max(_max, known);
            _positive++;
            _overHundred += known > 100 ? 1 : 0;
            _hasFractions |= !double.IsInteger(known);
            for (long rest = (long)known; _divisor != 1 && rest != 0;)
            {
                (_divisor, rest) = (rest, _divisor % rest);
            }
        }
    }
}
