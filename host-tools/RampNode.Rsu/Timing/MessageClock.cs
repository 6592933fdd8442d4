namespace RampNode.Rsu.Timing;

/// <summary>
/// How far the feed has got. A time far from the others is believed only when several in a row agree, so that one wrong clock
/// or one very late message does not move it.
/// </summary>
internal sealed class MessageClock
{
    private const int NearMs = 6000;
    private const int MessagesToConvince = 5;
    private const int StepsBackToConvince = 10;

    /// <summary>After a step back of up to this much, the clock waits for the feed to catch up.</summary>
    private const int LongestWaitMs = 30_000;

    private long? _latestMs;
    private long _strayMs;
    private int _strays;
    private int _stepsBack;

    /// <summary>The feed has gone back in time, further or more often than a vehicle with a wrong clock would explain.</summary>
    public bool RunsBack { get; private set; }

    /// <summary>How far this message moves the clock on, or null if its time is not believed.</summary>
    /// <param name="idleMs">The real time that has passed since the clock last moved.</param>
    /// <param name="isSure">There is no call to wait for others to agree.</param>
    public long? Move(long timeMs, long idleMs, bool isSure)
    {
        long stepMs = timeMs - (_latestMs ??= timeMs);
        if (stepMs < -NearMs || (stepMs > idleMs + NearMs && !isSure))
        {
            _strays = Math.Abs(timeMs - _strayMs) <= NearMs ? _strays + 1 : 1;
            _strayMs = timeMs;
            if (_strays < MessagesToConvince)
            {
                return isSure ? 0 : null;
            }

            _stepsBack += stepMs < 0 && _strays == MessagesToConvince ? 1 : 0;
            RunsBack |= stepMs < -LongestWaitMs || _stepsBack >= StepsBackToConvince;
            if (stepMs is < 0 and >= -LongestWaitMs)
            {
                return 0;
            }

            _latestMs = timeMs;
        }

        _latestMs = Math.Max(timeMs, _latestMs.Value);
        _strays = 0;
        return Math.Max(stepMs, 0);
    }
}
