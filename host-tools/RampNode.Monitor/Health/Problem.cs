namespace RampNode.Monitor.Health;

/// <summary>Whether a ramp's figures can be acted on.</summary>
internal enum Trust
{
    Trusted,

    /// <summary>The node stands by its estimate, but an input was missing or faulty.</summary>
    Doubtful,

    /// <summary>The node itself says that its estimate is not to be used.</summary>
    Untrusted,

    /// <summary>There is no current report.</summary>
    NoData,
}

/// <summary>The worst comes first. The names are published in JSON and as a metric's label.</summary>
internal enum ProblemKind
{
    Offline,
    Silent,
    Unheard,
    NoReports,
    Untrusted,
    Fallback,
    SwappedStations,
    LoopsSilent,
    DetectorFault,
    Full,
    LongWait,
    LongCall,
    NoCv,
    DoubtedInput,
    SuspectLoop,
    CvShare,
    Stalled,
    EdgesLost,
    RsuRestarted,
    Clock,
    UnknownFlag,
}

/// <param name="Text">What is wrong, in whole sentences.</param>
internal sealed record Problem(ProblemKind Kind, string Text);
