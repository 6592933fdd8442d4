using System.IO.Compression;

namespace RampNode.NanoffStandIn;

/// <summary>
/// nanoFramework's server. The file <c>published</c> names its runtimes, newest first, a version to a line. A file
/// <c>parts-VERSION</c>, or else <c>parts</c>, gives a runtime's native assemblies as <c>NAME,VERSION,0xCHECKSUM</c>. With a
/// file <c>quiet</c>, every runtime is over a month old.
/// </summary>
internal sealed class Repository(string folder)
{
    private const int MostListed = 3;

    public string[] Versions => Lines("published") ?? [];

    /// <summary>All that nanoff lists, or adds to an archive.</summary>
    public string[] OfTheLastMonth => Lines("quiet") is null ? Versions : [];

    public string[] PartsOf(string version) => Lines($"parts-{version}") ?? Lines("parts") ?? [];

    public IEnumerable<string> Listing() => ((string[])["ESP32_P4", "ESP32_OLIMEX", "ESP32_REV0", "ESP32_WT32_ETH01"])
        .SelectMany(target => OfTheLastMonth.Take(MostListed).Select(version => $"    {version}").Prepend($"  {target}"))
        .Prepend("Available targets:");

    /// <summary>A file of that name counts as the package, whatever is in it.</summary>
    public void Download(string version, string path)
    {
        if (!File.Exists(path))
        {
            using var package = ZipFile.Open(path, ZipArchiveMode.Create);
            using var list = new StreamWriter(package.CreateEntry("native_assemblies.csv").Open());
            list.Write(string.Join("\r\n", PartsOf(version)));
        }
    }

    private string[]? Lines(string name) =>
        Path.Combine(folder, name) is var path && File.Exists(path) ? File.ReadAllLines(path) : null;
}
