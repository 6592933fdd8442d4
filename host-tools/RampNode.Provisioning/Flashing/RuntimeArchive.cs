using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;

namespace RampNode.Provisioning.Flashing;

/// <summary>One target's runtimes in a folder that <c>nanoff --updatearchive</c> has filled with TARGET-VERSION.zip.</summary>
internal sealed partial class RuntimeArchive(string folder, string target)
{
    private const string PartsList = "native_assemblies.csv";
    private const int MaxListBytes = 64 * 1024;

    public IEnumerable<Version> Versions => Directory.EnumerateFiles(folder, "*.zip")
        .Select(path => Path.GetFileNameWithoutExtension(path))
        .Where(name => name.StartsWith(target + "-", StringComparison.Ordinal))
        .Select(name => Version.TryParse(name[(target.Length + 1)..], out var version) ? version : null)
        .OfType<Version>();

    /// <summary>The parts that the package declares, which may be none; or null if it is absent or damaged.</summary>
    public IReadOnlyList<NativePart>? PartsOf(Version version)
    {
        try
        {
            using var package = ZipFile.OpenRead(PathOf(version));
            if (package.GetEntry(PartsList) is not { Length: <= MaxListBytes } entry)
            {
                return [];
            }

            using var list = new StreamReader(entry.Open());
            return
            [
                .. Row().Matches(list.ReadToEnd()).Select(row => new NativePart(
                    row.Groups[1].Value, uint.Parse(row.Groups[2].ValueSpan, NumberStyles.HexNumber, provider: null))),
            ];
        }
        catch (Exception error) when (error is InvalidDataException or FileNotFoundException)
        {
            return null;
        }
    }

    public void Delete(Version version) => File.Delete(PathOf(version));

    /// <summary>Returns the copy's path. It appears whole, since nanoff would take a part for the package.</summary>
    public string CopyTo(string otherFolder, Version version)
    {
        string copy = new RuntimeArchive(Directory.CreateDirectory(otherFolder).FullName, target).PathOf(version);
        File.Copy(PathOf(version), copy + ".part", overwrite: true);
        File.Move(copy + ".part", copy, overwrite: true);
        return copy;
    }

    private string PathOf(Version version) => Path.Combine(folder, $"{target}-{version}.zip");

    [GeneratedRegex(@"^([\w.]+),[0-9.]+,0x([0-9A-Fa-f]{8})\b", RegexOptions.Multiline)]
    private static partial Regex Row();
}
