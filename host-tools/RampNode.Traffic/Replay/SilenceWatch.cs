using System.Runtime.CompilerServices;
using RampNode.Core.Estimation;
using RampNode.Traffic.Logs;

namespace RampNode.Traffic.Replay;

/// <summary>
/// Notices the end of a long time in which nothing was measured: rows were missing, or all their cells were empty.
/// </summary>
internal sealed class SilenceWatch(TimeSpan longStep)
{
    private DateTime? _lastMeasured;
    private bool _wasSilent;

    public long Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool IsEndedBy(CycleRow row)
    {
        _wasSilent |= row.AfterGap;
        if (row.Input is { LoopFailed: true, FailedStation: Station.None, HasCv: false, HasMid: false })
        {
            _wasSilent = true;
            return false;
        }

        bool isEnd = _wasSilent && (row.Time - _lastMeasured)?.Duration() >= longStep;
        (_lastMeasured, _wasSilent) = (row.Time, false);
        Count += isEnd ? 1 : 0;
        return isEnd;
    }
}
