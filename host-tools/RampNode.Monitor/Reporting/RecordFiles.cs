using System.Text.RegularExpressions;
using RampNode.Files;
using RampNode.Files.Packing;

namespace RampNode.Monitor.Reporting;

/// <param name="Site">The ramp that its name suggests, for rows that name none.</param>
/// <param name="WasNamed">It must be read. A file that was only found may be of another kind.</param>
/// <param name="Bytes">Its part of the work.</param>
internal sealed record RecordFile(RereadableFile File, string Site, bool WasNamed, long Bytes);

/// <summary>The files behind the names that the user gave: in folders, patterns, archives and workbooks.</summary>
internal sealed partial class RecordFiles : IDisposable
{
    private readonly List<RereadableFile> _opened = [];
    private readonly List<RecordFile> _files = [];

    public IReadOnlyList<RecordFile> All => _files;

    /// <summary>What was found and cannot be opened.</summary>
    public Findings Skipped { get; } = new();

    /// <summary>The files on the disk that are being read.</summary>
    public IEnumerable<string> Paths => _opened.Select(file => file.Name);

    public long Bytes => _files.Sum(file => file.Bytes);

    /// <summary>Whether a file among the records is known to be of no use, and needs no warning.</summary>
    public Func<string, bool> IsPassedOver { get; init; } = _ => false;

    public void Add(string path, Func<Stream> openStandardInput, CancellationToken cancellation)
    {
        if (path == "-")
        {
            Add(new RereadableFile(openStandardInput(), "standard input", cancellation), wasNamed: true);
            return;
        }

        bool isFolder = Directory.Exists(path);
        foreach (string match in isFolder ? Below(path) : InputFile.Expand(path, ""))
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                if (!IsPassedOver(match))
                {
                    Add(new RereadableFile(match, cancellation), wasNamed: !isFolder);
                }
            }
            catch (Exception error) when (isFolder && error is InputException or IOException or UnauthorizedAccessException)
            {
                Skipped.Add(new FilePlace(match, 0), "it cannot be opened, and was left out.");
            }
        }
    }

    public void Dispose() => _opened.ForEach(file => file.Dispose());

    /// <summary>A pipe or a device has no length, and opening one could wait for ever.</summary>
    private static List<string> Below(string folder) => Directory
        .EnumerateFiles(folder, "*", new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 8 })
        .Where(path => Extensions().IsMatch(path) && !Archive.IsLitter(path))
        .Where(path => new FileInfo(path) is not { Length: 0, LinkTarget: null })
        .Order(StringComparer.Ordinal)
        .ToList() is [_, ..] found
            ? found
            : throw new InputException($"{folder} holds no CSV file. Name the folder that 'monitor --record' writes to.");

    [GeneratedRegex(@"(\.(csv|gz|zip|xlsx))+$", RegexOptions.IgnoreCase)]
    private static partial Regex Extensions();

    /// <summary>The day in a record's name, with a further part's number or what a file manager adds to a copy.</summary>
    [GeneratedRegex(@"(?<=.)_[0-9]{4}-[0-9]{2}-[0-9]{2}(?!.*_[0-9]{4}-).*$")]
    private static partial Regex Day();

    private void Add(RereadableFile file, bool wasNamed)
    {
        _opened.Add(file);
        var members = Archive.Unpack(file)
            .SelectMany(member => Workbook.Sheets(member)?.Select(sheet => (member, sheet.File)) ?? [(member, member)]).ToList();
        long bytes = new FileInfo(file.Name) is { Exists: true } found ? found.Length : 0;
        _files.AddRange(members.Select(part => new RecordFile(
            part.File,
            Day().Replace(Extensions().Replace(Path.GetFileName(part.member.OwnName), ""), ""),
            wasNamed && members.Count == 1,
            1 + (bytes / members.Count))));
    }
}
