namespace RampNode.Rsu.Judging;

/// <summary>The mean of about the last 200 values.</summary>
internal sealed class RunningMean
{
    private const double LeastGain = 0.005;

    public long Count { get; private set; }

    public double Value { get; private set; }

    public void Add(double value) => Value += (value - Value) * Math.Max(LeastGain, 1.0 / ++Count);

    public void Forget() => Value = 0;
}
