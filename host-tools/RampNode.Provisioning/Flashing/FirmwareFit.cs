using RampNode.Core.Running;
using RampNode.Provisioning.Nodes;
using RampNode.Provisioning.Sites;

namespace RampNode.Provisioning.Flashing;

/// <summary>Whether the release of the firmware that a board will run can do what its site file asks.</summary>
internal static class FirmwareFit
{
    /// <summary>The assembly whose version is the firmware's.</summary>
    public const string CoreAssembly = "RampNode.Core";

    /// <summary>Firmware ignores settings that it does not know, so the node would run, but not as the site file says.</summary>
    public static string? Problem(Version? firmware, Site site) => OldFirmware.Problem(site, $"{firmware}");

    public static IEnumerable<string> Warnings(Version? firmware, Site site, bool isKept)
    {
        if (firmware is null)
        {
            // nanoff lists no assemblies, and reports no error, if one of the board's answers is late.
            yield return isKept
                ? "The board did not say which RampNode firmware it runs. If it has none, or 0.1.0, flash without --config-only."
                : "The image holds no RampNode firmware.";
        }
        else if (firmware.ToString() == OldFirmware.FirstRelease && site.Broker.Tls)
        {
            yield return $"Firmware {firmware} does not read the CA certificate that is flashed, so it will reach the broker " +
                $"only if the runtime's own store holds that CA. A whole flash with firmware {Node.FirmwareVersion} mends this.";
        }
        else if (!isKept && firmware.ToString() != Node.FirmwareVersion)
        {
            yield return $"The image holds firmware {firmware}, and this rampnode belongs with {Node.FirmwareVersion}.";
        }
    }
}
