using RampNode.Provisioning.Sites;

namespace RampNode.Provisioning.Flashing;

/// <summary>How to flash, apart from what the site file says.</summary>
/// <param name="Port">The serial port, such as COM3.</param>
/// <param name="Image">The full path of the application image.</param>
public sealed record FlashOptions(string Port, string Image)
{
    /// <summary>Leave the runtime, the application and the network settings as they are.</summary>
    public bool ConfigOnly { get; init; }

    /// <summary>Erase the whole flash first.</summary>
    public bool Erase { get; init; }

    /// <summary>A nanoff target in place of the board's.</summary>
    public string? Target { get; init; }

    /// <summary>Null leaves it to <see cref="RuntimeChoice"/>, or else to nanoff, which takes the newest.</summary>
    public string? RuntimeVersion { get; init; }

    /// <summary>The full path of a folder of runtimes, for flashing without the internet.</summary>
    public string? Archive { get; init; }

    public int? Baud { get; init; }

    internal string TargetFor(Site site) => Target ?? site.Board.Target;
}
