using System.Globalization;
using System.Xml;
using RampNode.Files;
using RampNode.Traffic.Logs.Counts;

namespace RampNode.Traffic.Logs.Formats;

/// <summary>
/// The output of SUMO's induction loops (E1): an interval element for each loop and period. Its flow is in veh/h, so the count
/// is taken from nVehContrib.
/// </summary>
internal sealed class SumoLoopFormat : CountFormat
{
    private const double MaxSeconds = 366 * TimeSpan.SecondsPerDay;

    public override string Name => "the output of SUMO's loops";

    // In two steps, so that the XML library is loaded only for XML.
    public override bool Holds(LogSample sample) => sample.Start is ['<', ..] && HasDetectorRoot(sample.File);

    public override void Read(RereadableFile file, CountScan scan)
    {
        using var source = new BoundedXml(file.OpenText(), file.Name);
        var xml = source.Node;
        var stated = new HashSet<int>();
        try
        {
            while (source.ReadElement())
            {
                if (xml.Name != "interval")
                {
                    continue;
                }

                var place = new FilePlace(file.Name, ((IXmlLineInfo)xml).LineNumber);
                var (begin, end) = (Seconds(xml, "begin", place), Seconds(xml, "end", place));
                double volume = Number(xml, "nVehContrib", place) ?? Number(xml, "nVehEntered", place)
                    ?? Number(xml, "flow", place) * (end - begin) / TimeSpan.SecondsPerHour
                    ?? throw Error(place, "the interval has no nVehContrib. Name the output of induction loops (E1).");
                var detector = scan.Detectors.Find(xml.GetAttribute("id") ?? throw Error(place, "the interval has no id."));
                if (scan.Tally(detector, volume))
                {
                    // The last interval ends with the simulation, so only a loop's first shows its period.
                    if (stated.Add(detector.Lane))
                    {
                        scan.StateSeconds(Math.Round(end - begin, 3), place);
                    }

                    var time = scan.Place(DateTime.MinValue.AddSeconds(begin), order: null, place);
                    scan.Keep(detector, time, volume, Number(xml, "occupancy", place) / 100, place.Line);
                }
            }
        }
        catch (XmlException error)
        {
            throw InputException.At(file.Name, error.LineNumber, $"the XML is broken. Let SUMO finish its run. {error.Message}");
        }
    }

    private static bool HasDetectorRoot(RereadableFile file)
    {
        try
        {
            using var xml = new BoundedXml(file.OpenText(), file.Name);
            return xml.ReadElement() && xml.Node.LocalName == "detector";
        }
        catch (XmlException)
        {
            return false;
        }
    }

    private static InputException Error(FilePlace place, string cause) => InputException.At(place.File, place.Line, cause);

    private static double? Parse(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && Math.Abs(value) <= MaxSeconds
            ? value
            : null;

    private static double? Number(XmlReader xml, string name, FilePlace place) => xml.GetAttribute(name) is { } text
        ? Parse(text) ?? throw Error(place, $"'{name}' must be a number, not {UserText.Quote(text)}.")
        : null;

    /// <summary>With --human-readable-time, SUMO writes 1:02:03:04.5 for days, hours, minutes and seconds.</summary>
    private static double Seconds(XmlReader xml, string name, FilePlace place)
    {
        double[] units = [1, TimeSpan.SecondsPerMinute, TimeSpan.SecondsPerHour, TimeSpan.SecondsPerDay];
        string[] parts = (xml.GetAttribute(name) ?? "").Split(':', units.Length);
        double? seconds = parts.Reverse().Select((part, i) => Parse(part) * units[i]).Aggregate((a, b) => a + b);
        return seconds is >= 0 and <= MaxSeconds
            ? seconds.Value
            : throw Error(place, $"'{name}' must be a time in seconds, not {UserText.Quote(xml.GetAttribute(name))}.");
    }
}
