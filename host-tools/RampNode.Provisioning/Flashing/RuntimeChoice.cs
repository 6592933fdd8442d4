using RampNode.Files;
using RampNode.Provisioning.Sites;

namespace RampNode.Provisioning.Flashing;

/// <summary>Finds the newest runtime that suits the image and pairs with nanoff, before the board is touched.</summary>
/// <param name="downloads">The folder that keeps the runtimes fetched so far. They serve again without the internet.</param>
public sealed class RuntimeChoice(Nanoff nanoff, string downloads, TextWriter log)
{
    /// <summary>Names a folder in place of <see cref="DefaultDownloads"/>.</summary>
    public const string DownloadsVariable = "RAMPNODE_RUNTIMES";

    public static string DefaultDownloads => Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "RampNode",
        "runtimes");

    /// <summary>
    /// The options with their runtime settled. A version that they name is kept, or refused. After a month with no new runtime,
    /// nanoff can fetch one only as it flashes, so the version may stay open, and the board's check has to judge it.
    /// </summary>
    public async Task<FlashOptions> SettleAsync(Site site, FlashOptions options, CancellationToken cancellation)
    {
        if (options.ConfigOnly)
        {
            return options;
        }

        if (options.RuntimeVersion is { } named)
        {
            return Version.TryParse(named.Split('-')[0], out var version)
                && RuntimeRules.Problem(version, await nanoff.VersionAsync(cancellation)) is { } problem
                ? throw new InputException($"Runtime {named} cannot be used: {problem}. Nothing was flashed.")
                : options;
        }

        string target = options.TargetFor(site);
        if (await ChooseAsync(target, options, cancellation) is { } chosen)
        {
            return options with { RuntimeVersion = chosen.ToString(), Archive = options.Archive ?? downloads };
        }

        log.WriteLine($"{NoneListed(target)}, so it will install the latest of any age, which is then checked on the board.");
        return options;
    }

    /// <summary>Puts the runtime that a flash would choose into an archive, and no other. Returns the package's path.</summary>
    public async Task<string> SaveAsync(Site site, FlashOptions options, string folder, CancellationToken cancellation)
    {
        string target = options.TargetFor(site);
        var chosen = await ChooseAsync(target, options, cancellation) ?? throw new InputException(
            $"{NoneListed(target)}, and can fetch an older one only as it flashes. Flash a board while online. " +
            $"nanoff then keeps the runtime in .nanoFramework/fw_cache/{target} in your home folder, which serves as --archive.");
        return new RuntimeArchive(options.Archive ?? downloads, target).CopyTo(folder, chosen);
    }

    private static string NoneListed(string target) => $"nanoff lists no runtime for {target} of the last month";

    /// <summary>Null if the server answers but lists none, and no earlier download suits.</summary>
    private async Task<Version?> ChooseAsync(string target, FlashOptions options, CancellationToken cancellation)
    {
        var nanoffVersion = await nanoff.VersionAsync(cancellation);
        string folder = options.Archive ?? Directory.CreateDirectory(downloads).FullName;
        var archive = new RuntimeArchive(folder, target);
        var image = ApplicationImage.Read(options.Image);
        var published = options.Archive is null ? await ListAsync(target, folder, cancellation) : null;
        var refusals = new List<string>();
        foreach (var version in archive.Versions.Union(published ?? []).OrderDescending().ToList())
        {
            string? problem = RuntimeRules.Problem(version, nanoffVersion);
            if (problem is null && published?.Contains(version) == true && archive.PartsOf(version) is null)
            {
                // nanoff would take the remains of a broken download for the package.
                archive.Delete(version);
                log.WriteLine($"Downloading runtime {version}.");
                await nanoff.DownloadRuntimeAsync(target, version, folder, cancellation);
            }

            if ((problem ?? Problem(image, archive.PartsOf(version))) is not { } refusal)
            {
                refusals.ForEach(newer => log.WriteLine($"Passing over runtime {newer}."));
                return version;
            }

            refusals.Add($"{version}: {refusal}");
        }

        return published is [] ? null : throw new InputException(NoneSuits(target, options.Archive, refusals));
    }

    /// <summary>A part that the package's list leaves out may still be there; the board has the last word.</summary>
    private static string? Problem(ImageContents image, IReadOnlyList<NativePart>? runtime) => runtime is null
        ? "its package is damaged or could not be downloaded"
        : image.NativeParts.Where(part => runtime.Any(other => other.Assembly == part.Assembly))
            .Select(part => part.DifferenceFrom(runtime)).FirstOrDefault(difference => difference is not null);

    private static string NoneSuits(string target, string? archive, List<string> refusals) => string.Join(
        Environment.NewLine,
        (string[])
        [
            (refusals, archive) switch
            {
                ([], null) => $"No runtime for {target} was found. Connect to the internet or use --archive.",
                ([], _) => $"'{archive}' holds no runtime for {target}. {FlashPlan.HowToFillArchive(target, archive)}",
                _ => $"No runtime for {target} suits this image and this nanoff.",
            },
            .. refusals.Select(refusal => $"  {refusal}."),
            "Nothing was flashed. Each release of RampNode comes with the runtimes of its day, for --archive; " +
            "--runtime-version names an older one to download.",
        ]);

    private async Task<IReadOnlyList<Version>?> ListAsync(string target, string folder, CancellationToken cancellation)
    {
        log.WriteLine($"Looking for a runtime for {target} that suits the image.");
        var published = await nanoff.ListRuntimesAsync(target, folder, cancellation);
        if (published is null)
        {
            log.WriteLine("nanoFramework's server cannot be reached, so only runtimes downloaded earlier can be used.");
        }

        return published;
    }
}
