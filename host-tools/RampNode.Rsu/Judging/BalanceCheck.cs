using RampNode.Rsu.Tracking;

namespace RampNode.Rsu.Judging;

/// <summary>Compares the vehicles that come in with those that go out, twenty at a time.</summary>
internal sealed class BalanceCheck(RampCounter counter)
{
    private const int Vehicles = 20;
    private const int FewestAtEnd = 3;

    private (long In, long Out, int OnRamp)? _start;

    /// <summary>
    /// The share of the last vehicles that came in and vanished. Negative for those that went out and had never come in.
    /// </summary>
    public double LostShare { get; private set; }

    /// <summary>The lesser of the last two shares, which chance alone seldom makes large.</summary>
    public double LastingLostShare { get; private set; }

    /// <summary>Counts from here, so that a queue which was there already is not taken for vehicles that never came in.</summary>
    public void Restart() => _start = (counter.In, counter.Out, counter.OnRamp);

    public void Update(bool atEnd)
    {
        if (_start is not { } start)
        {
            return;
        }

        var (entered, left) = (counter.In - start.In, counter.Out - start.Out);
        long most = Math.Max(entered, left);
        bool isShortRun = atEnd && most >= FewestAtEnd && Math.Max(counter.In, counter.Out) < Vehicles;
        if (most >= Vehicles || isShortRun)
        {
            // A few lost in a short run are no sign of anything.
            long lost = entered - left - (counter.OnRamp - start.OnRamp);
            double share = Math.Abs(lost) < FewestAtEnd ? 0 : (double)lost / most;
            LastingLostShare = isShortRun ? share : Math.MinMagnitude(share, LostShare);
            LostShare = share;
            Restart();
        }
    }
}
