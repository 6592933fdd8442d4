using RampNode.Traffic.Simulation;

namespace RampNode.Scorecard.Generator;

/// <summary>The distributions from which sites are drawn.</summary>
internal static class Picks
{
    public static double LogUniform(this Random random, double min, double max) =>
        Math.Exp(random.Uniform(Math.Log(min), Math.Log(max)));

    /// <summary>One of the values. The last one takes whatever chance the others leave.</summary>
    public static T Pick<T>(this Random random, params (T Value, double Chance)[] choices)
    {
        double left = random.NextDouble();
        return choices.FirstOrDefault(choice => (left -= choice.Chance) < 0, choices[^1]).Value;
    }
}
