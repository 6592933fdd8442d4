using RampNode.Rsu.Reading;
using RampNode.Rsu.Timing;
using RampNode.Rsu.Tracking;

namespace RampNode.Rsu.Judging;

/// <summary>Gathers the signs that the counts cannot be right. <see cref="FeedJudge"/> says what each of them means.</summary>
internal sealed class FeedSigns(RampCounter counter)
{
    /// <summary>Counts are within 2% up to 5 s between positions, and are of no use beyond 15 s.</summary>
    public const double TooSparseSeconds = 16;
    private const double SparseSeconds = 6.5;

    private const int FewMessages = 8;
    private const int SomeMessages = 50;
    private const int ManyMessages = 500;
    private const int MessagesFarAway = 10_000;
    private const int VehiclesToJudgeBy = 5;

    /// <summary>No vehicle sends this often, so messages that were timed by their arrival came in a burst.</summary>
    private const double BurstSeconds = 0.01;

    /// <summary>No id has come back for long enough to stop counting, and for long enough to be sure of the cause.</summary>
    private const int NoReturnMs = 16_000;
    private const int SurelyNoReturnMs = 65_000;

    /// <summary>Even four radios that each hear every message stay below this share.</summary>
    private const double MostlyStale = 0.8;
    private const double ImpossibleShare = 0.25;

    /// <summary>Vehicles have driven about this many ramp lengths on the ramp, and none was counted.</summary>
    private const double UncountedLengths = 10;

    private readonly IdCheck _ids = new();
    private long _messages;
    private long _untimed;
    private long _unplacedInARow;
    private long _uncountedMessages;
    private double _uncountedMetres;
    private long _counted;
    private bool _hasAnyNear;

    /// <summary>Nothing more will come, so less evidence has to do.</summary>
    public bool HasEnded { get; set; }

    /// <summary>By how much a live feed is late, as <see cref="Lateness"/> has it.</summary>
    public int DelayMs { get; set; }

    /// <summary>The messages are too old for any delay to explain.</summary>
    public bool IsWrongClock { get; set; }

    /// <inheritdoc cref="IdCheck.Interval"/>
    public double Interval => _ids.Interval;

    /// <summary>Vehicles are heard, but none twice, so there is no telling yet whether they can be followed.</summary>
    public bool IsUndecided => (_ids.NewInARow > 0 && _ids.Returns == 0) || (HasOnlyNewIds && _ids.NewForMs > NoReturnMs);

    public bool LacksSomeTimes => _untimed > 0;

    public bool LacksAllTimes => LacksSomeTimes && _untimed == _messages && !ArrivalTellsTime;

    public bool LacksPositions =>
        _unplacedInARow >= ManyMessages || (_unplacedInARow == _messages && _messages >= Enough(FewMessages));

    public bool IsTooLate => DelayMs > Lateness.LongestMs && !IsWrongClock;

    public bool NoIdReturns => HasOnlyNewIds && (_ids.NewForMs >= SurelyNoReturnMs || (HasEnded && _ids.Returns == 0));

    public bool FewIdsReturn => _ids.Messages >= ManyMessages && _ids.NewShare > 0.5 && !HasOnlyNewIds;

    public bool SharesIds => _ids.Returns >= FewMessages && _ids.ImpossibleShare > ImpossibleShare;

    public bool IsSparse => Interval > SparseSeconds && _ids.Returns >= Enough(SomeMessages);

    public bool IsTooSparse => Interval > TooSparseSeconds && _ids.Returns >= Enough(FewMessages);

    public bool IsFarAway => !_hasAnyNear && _messages >= Enough(MessagesFarAway);

    public bool DrivesBackwards => counter.Admitted == 0 && counter.WrongWay >= Enough(VehiclesToJudgeBy);

    public bool LeapsOverRamp => counter.LeaptOver >= VehiclesToJudgeBy && counter.LeaptOver > counter.In / 2;

    public bool GoesUncounted => _uncountedMetres > UncountedLengths * counter.Corridor.LengthMetres
        || (HasEnded && counter.Admitted == 0 && _uncountedMessages >= FewMessages);

    public bool IsMostlyStale => counter.NearMessages >= (HasEnded ? SomeMessages : ManyMessages)
        && counter.StaleMessages > MostlyStale * counter.NearMessages;

    private bool HasOnlyNewIds => _ids.NewInARow >= FewMessages;

    private bool ArrivalTellsTime => _ids.Messages > 0 && !IsMostlyStale && Interval is 0 or >= BurstSeconds;

    public void NoteMessage(in Bsm message, bool isNear)
    {
        _messages++;
        _untimed += message.HasTime ? 0 : 1;
        _hasAnyNear |= isNear;
    }

    public void NoteSighting(in Sighting sighting)
    {
        _unplacedInARow = sighting.Whereabouts == Whereabouts.NoPosition ? _unplacedInARow + 1 : 0;
        if (sighting.Whereabouts != Whereabouts.WithinReach)
        {
            return;
        }

        _ids.Add(sighting);
        if (counter.Admitted + counter.Out != _counted || IsUndecided)
        {
            _counted = counter.Admitted + counter.Out;
            _uncountedMetres = _uncountedMessages = 0;
        }
        else if (counter.OnRamp == 0 && counter.Corridor.Holds(sighting.Place))
        {
            _uncountedMessages++;
            _uncountedMetres += sighting.Speed >= Track.StandingSpeed ? sighting.Speed * Interval : 0;
        }
    }

    private int Enough(int cases) => HasEnded ? 1 : cases;
}
