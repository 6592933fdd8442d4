using RampNode.Rsu.Reading;

namespace RampNode.Rsu.Timing;

/// <summary>
/// Gives each message its full time, in whatever order they come. A vehicle's <c>secMark</c> is from GPS but tells only the
/// second. A record's stamp tells the minute, but can be off by any amount, or stand still. So only the change in the stamp from
/// one message to the next is used, and only to choose the minute.
/// </summary>
internal sealed class Timeline
{
    private const int ToleranceMs = 6000;
    private const int MessagesToConvince = 5;

    /// <summary>A record is stamped after its message was sent, unless a clock is off by up to this much.</summary>
    private const int MostAheadOfStampMs = 10_000;

    /// <summary>Where no stamp can tell, a longer step back is taken for a step forward into the next minute.</summary>
    private const int LongestStepBackMs = 25_000;

    /// <summary>The last message that agreed with those before it.</summary>
    private Anchor? _main;

    /// <summary>The last one that did not. It takes over once several in a row agree with it.</summary>
    private Anchor _stray;
    private int _strays;

    /// <summary>The times had a gap, and no stamp told how many whole minutes it held.</summary>
    public bool HasGuessed { get; private set; }

    /// <summary>The last secMark did not fit the messages before it.</summary>
    public bool IsAstray => _strays > 0;

    /// <summary>Null for a message with no time at all.</summary>
    public long? Place(int? secMark, long? stampMs)
    {
        if (secMark is not { } mark)
        {
            return stampMs - (_main?.SkewMs ?? 0);
        }

        long timeMs;
        if (_strays > 0 && _stray.Agrees(mark, stampMs, out timeMs))
        {
            (_stray, _strays) = (_stray.MovedTo(timeMs, stampMs), _strays + 1);
        }
        else if (_main is not { } main || (main.SkewMs is null && stampMs is not null))
        {
            long latestMs = stampMs + MostAheadOfStampMs ?? mark;
            timeMs = latestMs - ((((latestMs - mark) % Bsm.MinuteMs) + Bsm.MinuteMs) % Bsm.MinuteMs);
            (_main, _strays) = (new Anchor(timeMs, stampMs - timeMs), 0);
        }
        else if (main.Agrees(mark, stampMs, out timeMs))
        {
            (_main, _strays) = (main.MovedTo(timeMs, stampMs), 0);
        }
        else
        {
            (_stray, _strays) = (main.MovedTo(timeMs, stampMs), 1);
        }

        if (_strays == MessagesToConvince)
        {
            (_main, _strays) = (_stray, 0);
            HasGuessed |= stampMs is null;
        }

        return timeMs;
    }

    /// <summary>The message just placed is known to belong at this time, and those after it follow from there.</summary>
    public void MoveTo(long timeMs) => (_main, _strays) = (new Anchor(timeMs, null), 0);

    /// <param name="SkewMs">How far the stamp was ahead of the time.</param>
    private readonly record struct Anchor(long TimeMs, long? SkewMs)
    {
        public Anchor MovedTo(long timeMs, long? stampMs) => new(timeMs, stampMs - timeMs ?? SkewMs);

        public bool Agrees(int mark, long? stampMs, out long timeMs)
        {
            long expectedMs = stampMs - SkewMs ?? TimeMs;
            long surpriseMs = (long)Math.IEEERemainder((mark - expectedMs) % Bsm.MinuteMs, Bsm.MinuteMs);
            bool isNextMinute = surpriseMs < -LongestStepBackMs && Math.Abs(expectedMs - TimeMs) <= ToleranceMs;
            timeMs = expectedMs + surpriseMs + (isNextMinute ? Bsm.MinuteMs : 0);
            return Math.Abs(surpriseMs) <= ToleranceMs;
        }
    }
}
