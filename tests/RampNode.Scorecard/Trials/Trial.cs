using RampNode.Core.Estimation;
using RampNode.Traffic.Baselines;

namespace RampNode.Scorecard.Trials;

/// <summary>A pulse at either end of the ramp, or else a report of the RSU, as a node passes it to its estimator.</summary>
internal readonly record struct Event(long Ms, Station Station, int CvIn = 0, int CvOut = 0, int CvOnRamp = 0);

/// <summary>One cycle. The estimator sees <paramref name="Input"/> and <see cref="Events"/>, and never the truth.</summary>
internal sealed record Step(CycleInput Input, float Queue, float Wait = float.NaN)
{
    /// <summary>False while the meter is dark, when there is hardly a queue to get wrong.</summary>
    public bool IsMetered { get; init; } = true;

    /// <summary>It is the first of an afternoon, after a gap in the log.</summary>
    public bool StartsAfresh { get; init; }

    /// <summary>Null in a log of whole cycles.</summary>
    public Event[]? Events { get; init; }

    public long EndMs { get; init; }
}

/// <summary>A run of cycles with the truth, and what the user has said of the ramp.</summary>
internal sealed record Trial(string Name, float Alpha, float Capacity, RampLayout Layout, Step[] Steps)
{
    /// <summary>How much it counts in a fit.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>The same cycles as a ramp with fewer sensors would give them.</summary>
    public Trial With(Action<CycleInput> change) =>
        this with { Steps = [.. Steps.Select(step => step with { Input = Changed(step.Input, change) })] };

    /// <summary>Runs <c>matching</c> from a cold start, with no calibration.</summary>
    public Outcome Run()
    {
        var matching = new MatchingEstimator(Alpha, Capacity, balance: 1, Layout);
        var estimates = new Estimate[Steps.Length];
        for (int i = 0; i < Steps.Length; i++)
        {
            Play(Steps[i], matching);
            estimates[i] =
                new Estimate(matching.Queue, matching.StandardDeviation, matching.Wait, matching.IsTrusted, matching.Doubts);
        }

        return new Outcome(Steps, estimates);
    }

    /// <summary>Runs the textbook rival, which is given the balance of the whole log beforehand.</summary>
    public Outcome RunVigos()
    {
        var vigos = new VigosEstimator(Capacity, Steps.Sum(step => step.Input.In) / Steps.Sum(step => step.Input.Out), Layout);
        return new Outcome(Steps, Array.ConvertAll(Steps, step =>
        {
            vigos.Update(step.Input);
            return new Estimate { Queue = vigos.Queue };
        }));
    }

    private static CycleInput Changed(CycleInput input, Action<CycleInput> change)
    {
        var copy = new CycleInput();
        Array.ForEach(typeof(CycleInput).GetProperties(), property => property.SetValue(copy, property.GetValue(input)));
        change(copy);
        return copy;
    }

    private static void Play(Step step, MatchingEstimator matching)
    {
        if (step.StartsAfresh)
        {
            matching.ForgetQueue();
        }

        if (step.Events is null)
        {
            matching.Update(step.Input);
            return;
        }

        foreach (var (ms, station, cvIn, cvOut, cvOnRamp) in step.Events)
        {
            if (station == Station.Entry)
            {
                matching.VehicleEntered(ms);
            }
            else if (station == Station.StopBar)
            {
                matching.VehicleLeft(ms);
            }
            else
            {
                matching.CvReport(ms, cvIn, cvOut, cvOnRamp);
            }
        }

        matching.EndCycle(step.EndMs, step.Input);
    }
}
