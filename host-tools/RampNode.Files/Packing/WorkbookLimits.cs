using System.IO.Compression;
using System.Xml;

namespace RampNode.Files.Packing;

/// <summary>Looks through a workbook's XML before ExcelDataReader does, since that library has no limits of its own.</summary>
internal static class WorkbookLimits
{
    /// <summary>Styles, merged cells and their like are all held in memory.</summary>
    private const int MaxElementsOutsideRows = 1 << 20;

    /// <summary>The roots of the parts that are read. Charts, pictures and the rest are never opened.</summary>
    private static readonly string[] Roots = ["worksheet", "sst", "styleSheet", "workbook", "Relationships"];

    public static void Check(ZipArchive zip, RereadableFile file)
    {
        foreach (var part in zip.Entries.Where(entry => Path.GetExtension(entry.Name).ToUpperInvariant() is ".XML" or ".RELS"))
        {
            using var stream = new UnpackingStream(part.Open(), file, part.Length);
            try
            {
                using var xml = new BoundedXml(new DecodingReader(stream, file.Name), file.Name);
                if (xml.ReadElement() && Roots.Contains(xml.Node.LocalName))
                {
                    Check(xml, file.Name);
                }
            }
            catch (XmlException)
            {
                // If the part is needed, the library stops at the same place.
            }
        }
    }

    private static void Check(BoundedXml xml, string name)
    {
        bool isSharedText = xml.Node.LocalName == "sst";
        (bool isInRows, int others) = (false, 0);
        while (xml.ReadElement())
        {
            isInRows = xml.Node.Depth == 1 ? isSharedText || xml.Node.LocalName == "sheetData" : isInRows;
            if (!isInRows && ++others > MaxElementsOutsideRows)
            {
                throw new InputException(
                    $"{name} is over the limit of {MaxElementsOutsideRows} styles, merged cells and the like. Save it as CSV.");
            }
        }
    }
}
