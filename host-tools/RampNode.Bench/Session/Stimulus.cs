using RampNode.Core.Messages;
using RampNode.PulseGenerator.Playback;

namespace RampNode.Bench.Session;

/// <summary>Vehicles that the RSU sees entering and leaving, at a time from the start of the stimulus.</summary>
internal readonly record struct Passage(int TimeMs, int Entered, int Left);

/// <summary>What the bench does during one of the node's cycles. It starts when the last cycle's report arrives.</summary>
internal sealed class Stimulus
{
    /// <summary>The report and the schedule may together take this long without a pulse landing in the wrong cycle.</summary>
    public const int LongestLagMs = 3500;

    /// <summary>For the generator board, with lanes numbered as on the node.</summary>
    public List<PulseTrain> Trains { get; } = [];

    public List<Passage> Passages { get; } = [];

    public bool IsRsuSilent { get; set; }

    /// <summary>The generator is to tally the node's output pin.</summary>
    public bool WatchesPin { get; set; }
}

/// <summary>The connected vehicles that a node should report for a cycle.</summary>
internal sealed record CvCounts(int In, int Out, int AtStart, int AtEnd);

/// <summary>A cycle as the node reported it, with what the bench knows of it.</summary>
/// <param name="Cv">Null when the RSU was silent at either end of the cycle.</param>
/// <param name="TrueQueue">Vehicles that the bench has sent in and not yet out.</param>
/// <param name="LagMs">How far behind the node's cycle the stimulus may have been.</param>
/// <param name="SlipMs">The part of that by which the generator stretched pulses or gaps.</param>
/// <param name="PinBefore">What the output pin did in the cycle before, if it was watched.</param>
internal sealed record PlayedCycle(
    QueueMessage Report, CvCounts? Cv, int TrueQueue, long LagMs, long SlipMs, PinTally? PinBefore, TwinCycle Twin);
