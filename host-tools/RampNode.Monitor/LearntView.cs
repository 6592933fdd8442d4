using RampNode.Core.Estimation;

namespace RampNode.Monitor;

/// <summary>A node's <see cref="LearntRamp"/>, with null for what is not known.</summary>
internal sealed record LearntView(
    float? Balance, float? MidBalance, float? Storage, float? DriveSeconds, float? EntryPulseSeconds, float? MidPulseSeconds)
{
    /// <summary>Null for a node whose firmware does not tell.</summary>
    public static LearntView? Of(LearntRamp ramp) => ramp.Balance == 0 ? null : new(
        ramp.Balance, Known(ramp.MidBalance), Known(ramp.Storage), Known(ramp.DriveSeconds), Known(ramp.EntryPulseSeconds),
        Known(ramp.MidPulseSeconds));

    private static float? Known(float value) => value == 0 ? null : value;
}
