using RampNode.Core.Configuration;
using RampNode.Design;
using RampNode.Files;

namespace RampNode.Provisioning.Sites;

/// <summary>Loads, creates and updates site files. A file is written whole or not at all, and only when it is valid.</summary>
public static class SiteFile
{
    public const string DefaultPath = "site.json";

    /// <summary>What is written. Each version has only added keys, so one reader takes them all.</summary>
    internal const int Version = 3;

    private const int MaxChars = 64 * 1024;

    /// <summary>The cycle lengths that a node can run.</summary>
    public static Interval CycleSeconds { get; } =
        new("cycleSeconds", NodeConfig.MinCycleMs / 1000.0, NodeConfig.MaxCycleMs / 1000.0);

    /// <param name="redesignGains">Pass over the stored gains, which may no longer be stable, and design both afresh.</param>
    public static Site Load(string path, bool redesignGains = false) =>
        Parse(InputFile.ReadAllText(path, MaxChars), path, redesignGains);

    /// <summary>Writes a commented file, in place of any that is there.</summary>
    public static void Create(string path, Site site)
    {
        if (SiteRules.FirstProblem(site) is var (_, problem))
        {
            throw new InputException($"{problem} Nothing was written.");
        }

        AtomicFile.WriteAllText(path, SiteWriter.Format(site, FolderOf(path)));
    }

    /// <summary>Sets the values, designs both gains for them, and returns the new site. Comments and layout stay.</summary>
    public static Site Update(string path, SiteChanges changes)
    {
        string text = InputFile.ReadAllText(path, MaxChars);
        try
        {
            (text, var site) = Edit(text, path, changes);
            bool hasWindowsLineEnds = File.ReadAllBytes(path).Contains((byte)'\r');
            AtomicFile.WriteAllText(path, hasWindowsLineEnds ? text.Replace("\n", "\r\n") : text);
            return site;
        }
        catch (InputException error)
        {
            throw new InputException($"{error.Message} The file was not changed.", error);
        }
    }

    private static (string Text, Site Site) Edit(string original, string path, SiteChanges changes)
    {
        SiteReader.CheckVersion(JsonFile.Parse(original, path));
        string text = changes.ByKey.Where(change => change.Value is not null)
            .Aggregate(original, (edited, change) => JsonEditor.Set(edited, change.Key, SiteWriter.Json(change.Value)));
        Site designed;
        try
        {
            designed = Parse(text, path, redesignGains: true);
        }
        catch (InputException)
        {
            // Keys that were added have moved the lines, so a mistake of the user's own is told from the file as it is.
            Parse(original, path, redesignGains: true);
            throw;
        }

        text = JsonEditor.Set(text, "gain.robust", SiteWriter.Json(designed.RobustGain));
        text = JsonEditor.Set(text, "gain.tuned", SiteWriter.Json(designed.TunedGain));
        return (text, Parse(text, path, redesignGains: false));
    }

    private static Site Parse(string text, string path, bool redesignGains) =>
        new SiteReader(FolderOf(path), redesignGains).Read(JsonFile.Parse(text, path));

    private static string FolderOf(string path) => Path.GetDirectoryName(Path.GetFullPath(path))!;
}
