using System.Buffers.Binary;
using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using RampNode.Files;
using RampNode.Traffic.Logs.Counts;

namespace RampNode.Traffic.Logs.Formats;

/// <summary>
/// One detector's day from midnight in equal bins, as IRIS keeps it and MnDOT serves it: 801.v30 holds 30 s counts, and 801.c30
/// occupancy in scans, at 60 a second. Each is binary, or a JSON list with null for a missing bin. 801.o30 is in tenths
/// of a per cent. As JSON it may be in those or in per cent.
/// </summary>
internal sealed partial class IrisBinsFormat : CountFormat
{
    private const int MaxChars = 1 << 20;

    /// <summary>IRIS stores any longer interval in bins of this length.</summary>
    private const int LongestStoredBinSeconds = 30;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
    };

    public override string Name => "a day of one detector's counts from IRIS";

    public override bool Holds(LogSample sample) =>
        Extension().IsMatch(sample.FileName) || (sample.Start is ['[', ..] && List().IsMatch(sample.Start));

    public override RampLog Open(IReadOnlyList<RereadableFile> files, LogOptions options, CancellationToken cancellation) =>
        DetectorFile.OpenNamed(files, options, (named, how) => base.Open(named, how, cancellation));

    public override void Read(RereadableFile file, CountScan scan)
    {
        string name = Path.GetFileName(file.OwnName).ToLowerInvariant();
        var place = new FilePlace(file.Name, Line: 0);
        var extension = Extension().Match(name);
        char kind = extension.Success ? extension.Groups["kind"].Value[0]
            : name.Contains("speed") || name.Contains("headway") || name.Contains("length") ? 's'
            : name.Contains("occ") ? 'o'
            : 'v';
        if (kind == 's')
        {
            scan.Findings.Add(place, "the file holds neither counts nor occupancy, and was not read.");
            return;
        }

        bool isBinary = extension.Success && !extension.Groups["json"].Success;
        double?[] bins = isBinary ? ReadBinary(file, kind) : ReadJson(file);
        int seconds = BinSeconds(extension, bins.Length, file.Name);
        var (detector, day) = (scan.Detectors.Find(DetectorFile.Detector(file.OwnName)), DetectorFile.Day(file));
        scan.StateSeconds(seconds, place);
        bool isOpen = kind == 'o' && !isBinary && scan.Options.Occupancy is not null;
        double full = isOpen ? 1 : UnitOf(kind, isBinary, bins).Full(seconds);
        for (int bin = 0; bin < bins.Length; bin++)
        {
            double? volume = kind == 'v' && bins[bin] <= CountScan.MaxVolume ? bins[bin] : null;
            double? occupancy = kind == 'v' ? null : bins[bin] / full;
            if (scan.Tally(detector, volume))
            {
                var time = scan.Place(day.AddSeconds(bin * seconds), order: null, place);
                scan.Keep(detector, time, volume, occupancy, line: 0, isOpen);
            }
        }
    }

    private static OccupancyUnit UnitOf(char kind, bool isBinary, double?[] bins) =>
        kind == 'c' ? OccupancyUnit.Scans
        : isBinary || (bins.Any(bin => bin > 100) && bins.All(bin => double.IsInteger(bin ?? 0))) ? OccupancyUnit.Permille
        : OccupancyUnit.Percent;

    /// <summary>A whole day shows its own bins. One that is still being written has only its name to go by.</summary>
    private static int BinSeconds(Match extension, int bins, string file)
    {
        int? named = extension.Success ? int.Parse(extension.Groups["seconds"].Value, CultureInfo.InvariantCulture) : null;
        int? whole = bins > 0 && TimeSpan.SecondsPerDay % bins == 0 ? (int)TimeSpan.SecondsPerDay / bins : null;
        int? seconds = whole == LongestStoredBinSeconds
            ? whole
            : named ?? (whole <= TimeSpan.SecondsPerMinute * 15 ? whole : null);
        return seconds is { } known && (long)known * bins <= TimeSpan.SecondsPerDay + TimeSpan.SecondsPerHour
            ? known
            : throw new InputException($"{file} has {bins} values, which is not a day: that has 2880 of 30 s. "
                + "For part of a day from midnight, name the file as in 801.v30.json.");
    }

    private static double?[] ReadBinary(RereadableFile file, char kind)
    {
        byte[] bytes = file.Start(MaxChars);
        return kind == 'v'
            ? [.. bytes.Select(count => (double?)(sbyte)count)]
            : [.. from pair in bytes.Chunk(2) where pair.Length == 2 select (double?)BinaryPrimitives.ReadInt16BigEndian(pair)];
    }

    private static double?[] ReadJson(RereadableFile file)
    {
        using var reader = file.OpenText();
        char[] text = new char[MaxChars];
        try
        {
            return JsonSerializer.Deserialize<double?[]>(text.AsSpan(0, reader.ReadBlock(text)), Json) ?? [];
        }
        catch (JsonException error)
        {
            throw InputException.At(
                file.Name, (error.LineNumber ?? 0) + 1, "the file must be a list of numbers and nulls, such as [5,3,null,8].");
        }
    }

    [GeneratedRegex(@"\.(?<kind>[vcos])(?<seconds>[1-9][0-9]{0,2})(?<json>\.json)?$")]
    private static partial Regex Extension();

    [GeneratedRegex(@"^\[\s*(null|-?[0-9.]+)\s*,")]
    private static partial Regex List();
}
