using RampNode.Study.Sensing;

namespace RampNode.Study.Metering;

/// <summary>
/// The queue flags of URMS in its count mode. Each metered lane sums its queue detector's counts less its own passage loop's.
/// Its flag is set above the upper limit, and cleared below the lower one, which is one less.
/// </summary>
internal sealed class CountedLanes(int lanes, int upperLimit)
{
    private readonly int[] _queues = new int[lanes];
    private readonly bool[] _flags = new bool[lanes];

    public int LongestQueue => _queues.Max();

    public double FlaggedShare => (double)_flags.Count(isSet => isSet) / lanes;

    /// <param name="pulses">The pin's, which reach every lane.</param>
    public void EndCycle(int pulses, IReadOnlyList<LoopCycle> passage)
    {
        for (int lane = 0; lane < lanes; lane++)
        {
            _queues[lane] += pulses - passage[lane].Count;
            _flags[lane] = _flags[lane] ? _queues[lane] >= upperLimit - 1 : _queues[lane] > upperLimit;
        }
    }
}
