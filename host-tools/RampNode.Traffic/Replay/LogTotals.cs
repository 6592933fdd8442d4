using System.Runtime.CompilerServices;
using RampNode.Traffic.Logs;

namespace RampNode.Traffic.Replay;

/// <summary>What a log's cycles add up to.</summary>
public sealed class LogTotals
{
    public long Cycles { get; private set; }

    public double VehiclesIn { get; private set; }

    public double VehiclesOut { get; private set; }

    /// <summary>Null for a log with no mid-ramp counts.</summary>
    public double? VehiclesAtMid { get; private set; }

    public long CyclesWithCv { get; private set; }

    public long CyclesWithTruth { get; private set; }

    public long CyclesWithFailedLoop { get; private set; }

    internal bool HasOccupancy { get; private set; }

    public bool HasMidOccupancy { get; private set; }

    /// <summary>The counts of the cycles in which both ends were sound.</summary>
    internal (double In, double Out) Sound { get; private set; }

    /// <summary>The same for the sound cycles that had CV data, with the CVs that entered in them.</summary>
    internal (double In, double Out, double Cvs) WithCvs { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void Add(CycleRow row)
    {
        var input = row.Input;
        Cycles++;
        VehiclesIn += input.In;
        VehiclesOut += input.Out;
        CyclesWithCv += input.HasCv ? 1 : 0;
        CyclesWithTruth += row.TrueQueue is null ? 0 : 1;
        CyclesWithFailedLoop += input.LoopFailed ? 1 : 0;
        HasOccupancy |= input.HasEntryOccupancy;
        HasMidOccupancy |= input.HasMidOccupancy;
        VehiclesAtMid = input.HasMid ? VehiclesAtMid.GetValueOrDefault() + input.Mid : VehiclesAtMid;
        Sound = input.LoopFailed ? Sound : (Sound.In + input.In, Sound.Out + input.Out);
        if (input.HasCv && !input.LoopFailed)
        {
            WithCvs = (WithCvs.In + input.In, WithCvs.Out + input.Out, WithCvs.Cvs + input.CvIn);
        }
    }
}
