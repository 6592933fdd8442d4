using System.Globalization;
using RampNode.Core.Configuration;
using RampNode.Files;
using RampNode.Provisioning.Sites;

namespace RampNode.Provisioning.Flashing;

/// <summary>
/// The runs of nanoff that make a board a site's node. Each does one thing, since nanoff passes over some options in silence when
/// they are combined. The network comes before the config: a new node restarts on getting its config, and joins only at a boot.
/// </summary>
public static class FlashPlan
{
    public static IReadOnlyList<NanoffStep> For(Site site, FlashOptions options) => options.ConfigOnly
        ? [Check(site, options), Config(site, options)]
        :
        [
            Runtime(site, options), Check(site, options), Application(options), Network(site, options), Config(site, options),
            Restart(options),
        ];

    /// <summary>All that the steps need and this computer lacks, each with its fix.</summary>
    /// <param name="nanoff">See <see cref="Nanoff.Find"/>.</param>
    public static IReadOnlyList<string> Missing(Site site, FlashOptions options, string? nanoff)
    {
        var missing = new List<string>();
        void Try(bool isNeeded, Action check)
        {
            try
            {
                if (isNeeded)
                {
                    check();
                }
            }
            catch (InputException error)
            {
                missing.Add(error.Message);
            }
        }

        Try(isNeeded: true, () => Nanoff.Find(nanoff));
        Try(!options.ConfigOnly, () => CheckImage(site, options.Image));
        Try(site.Broker.Tls, () => CaCertificate.ReadForNode(site.Broker.CaFile!));
        if (options.Archive is { } archive && !Directory.Exists(archive))
        {
            missing.Add($"There is no archive at '{archive}'. {HowToFillArchive(options.TargetFor(site), archive)}");
        }

        return missing;
    }

    internal static string HowToFillArchive(string target, string archive) =>
        $"While online, fill it with: rampnode flash --target {target} --download \"{archive}\"";

    private static void CheckImage(Site site, string path)
    {
        var firmware = ApplicationImage.Read(path).Firmware;
        if (FirmwareFit.Problem(firmware, site) is not null)
        {
            throw new InputException(
                $"'{path}' holds firmware {firmware}, which would ignore the site file's newer settings. " +
                "Remove that file if it is left from an earlier release, or name a newer image with --image.");
        }
    }

    /// <summary>
    /// At minimal verbosity: above it, nanoff moves the cursor, and fails when its output is captured. With no backup: nanoff
    /// would spend up to minutes reading the board's storage, only to write it back to the same place.
    /// </summary>
    private static NanoffStep Runtime(Site site, FlashOptions options)
    {
        string target = options.TargetFor(site);
        string action = options.Erase ? "Erase the board and install" : "Install";
        return new NanoffStep(
            "runtime",
            $"{action} the nanoFramework runtime {target} {options.RuntimeVersion}".TrimEnd(),
            [
                "--target", target, "--serialport", options.Port, "--update", "-v", "m",
                options.Erase ? "--masserase" : "--nobackupconfig",
                .. Optional("--fwversion", options.RuntimeVersion),
                .. options.Archive is null ? Array.Empty<string>() : ["--fromarchive", "--archivepath", options.Archive],
                .. Baud(options),
            ]);
    }

    private static NanoffStep Check(Site site, FlashOptions options) =>
        new(
            "check",
            options.ConfigOnly ? "Check the board's runtime and firmware" : "Check that the runtime suits the application",
            "--nanodevice", "--serialport", options.Port, "--devicedetails", "-v", "n")
        {
            Check = new BoardCheck(site, options),
        };

    /// <summary>
    /// By --nanodevice, which asks the board for the address: by --target the image lands inside the runtime.
    /// At normal verbosity: below it, nanoff exits 0 when the deployment fails.
    /// </summary>
    private static NanoffStep Application(FlashOptions options) =>
        new(
            "application",
            "Install the application",
            "--nanodevice", "--serialport", options.Port, "--deploy", "--image", options.Image, "-v", "n")
        {
            MustConfirm = ["Deploying managed application"],
        };

    private static NanoffStep Network(Site site, FlashOptions options)
    {
        bool isWifi = site.Network.WifiSsid is not null;
        string purpose = $"Set up {(isWifi ? "Wi-Fi" : "Ethernet")} with {site.Network.Address ?? "DHCP"}";
        string[] link =
            isWifi ? ["Updating network configuration", "Updating wireless configuration"] : ["Updating network ethernet"];
        return new NanoffStep(
            "network",
            purpose,
            "--serialport", options.Port, "--networkdeployment", DeploymentFiles.Network, "-v", "n")
        {
            Files = [DeploymentFiles.Network],
            MustConfirm = link,
        };
    }

    /// <summary>
    /// Slot A alone: nanoff carries on after a file has failed, and could spoil both. The node notices the new file, restarts,
    /// and copies it to slot B.
    /// </summary>
    private static NanoffStep Config(Site site, FlashOptions options) =>
        new(
            "config",
            site.Broker.Tls ? "Write the broker's CA certificate and the config" : "Write the config",
            "--serialport", options.Port, "--filedeployment", DeploymentFiles.FileList, "-v", "n")
        {
            Files = [DeploymentFiles.FileList, .. DeploymentFiles.OnBoard(site)],
            MustConfirm = [.. DeploymentFiles.OnBoard(site).Select(name => $"Deploying file {name}")],
        };

    /// <summary>
    /// For the network settings to take effect. nanoff has no such command, but reading the chip's details ends in a reset.
    /// </summary>
    private static NanoffStep Restart(FlashOptions options) => new(
        "restart",
        "Restart the board",
        ["--platform", "esp32", "--serialport", options.Port, "--devicedetails", "-v", "n", .. Baud(options)]);

    private static string[] Baud(FlashOptions options) =>
        Optional("--baud", options.Baud?.ToString(CultureInfo.InvariantCulture));

    private static string[] Optional(string flag, string? value) => value is null ? [] : [flag, value];
}
