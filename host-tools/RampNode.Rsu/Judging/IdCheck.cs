using RampNode.Rsu.Tracking;

namespace RampNode.Rsu.Judging;

/// <summary>Watches how the ids near the ramp come back: how soon, from how far, or never.</summary>
internal sealed class IdCheck
{
    private const int Slots = 8191;
    private const int LongestIntervalMs = 130_000;

    /// <summary>A longer stretch in which every id was new says nothing of the feed that follows it.</summary>
    private const int LongestNewStretch = 100;

    /// <summary>No vehicle goes faster, even with a GPS error of this size added.</summary>
    private const double GreatestSpeed = 70;
    private const double GreatestErrorMetres = 20;

    private readonly Heard[] _last = new Heard[Slots];
    private readonly RunningMean _new = new();
    private readonly RunningMean _impossible = new();
    private readonly RunningMean _logInterval = new();
    private long _firstNewMs;

    public long Messages => _new.Count;

    /// <summary>Messages whose id had been heard before.</summary>
    public long Returns => _impossible.Count;

    /// <summary>The typical seconds between a vehicle's positions; 0 until an id has come back.</summary>
    public double Interval { get; private set; }

    /// <summary>Messages since an id last came back.</summary>
    public long NewInARow { get; private set; }

    public long NewForMs { get; private set; }

    public double NewShare => _new.Value;

    /// <summary>The share of returns that came from further away than a vehicle can go.</summary>
    public double ImpossibleShare => _impossible.Value;

    public void Add(in Sighting sighting)
    {
        ref var last = ref _last[sighting.Id % Slots];
        var heard = new Heard(sighting.Id, sighting.TimeMs, sighting.Place.FromLoopA);
        long stepMs = heard.TimeMs - last.TimeMs;
        if (last.Id != heard.Id || Math.Abs(stepMs) > LongestIntervalMs)
        {
            last = heard;

            // At the edge of the bridge's reach, it is usual for a passing vehicle to be heard only once.
            if (sighting.Place.IsNear)
            {
                NoteNew(heard.TimeMs);
            }

            return;
        }

        double metres = Math.Abs(heard.FromLoopA - last.FromLoopA);
        bool isRepeat = stepMs <= 0 && metres <= GreatestErrorMetres;
        if (!isRepeat)
        {
            NoteReturn(stepMs, metres);
            last = stepMs >= 0 ? heard : last;
        }
    }

    private void NoteNew(long timeMs)
    {
        if (NewInARow == 0)
        {
            _firstNewMs = timeMs;
        }

        _new.Add(1);
        NewInARow++;
        NewForMs = timeMs - _firstNewMs;
    }

    private void NoteReturn(long stepMs, double metres)
    {
        if (NewInARow > LongestNewStretch)
        {
            _new.Forget();
        }

        _new.Add(0);
        NewInARow = NewForMs = 0;
        _impossible.Add(metres > GreatestErrorMetres + (GreatestSpeed * Math.Abs(stepMs) / 1000) ? 1 : 0);
        if (stepMs > 0)
        {
            _logInterval.Add(Math.Log(stepMs / 1000.0));
            Interval = Math.Exp(_logInterval.Value);
        }
    }

    private readonly record struct Heard(ulong Id, long TimeMs, float FromLoopA);
}
