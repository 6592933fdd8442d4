using System.Text.Json;
using static RampNode.Rsu.Reading.BsmFields;

namespace RampNode.Rsu.Reading.Json;

/// <summary>Reads the JSON of the USDOT Operational Data Environment (ODE), and jpo-geojsonconverter's ProcessedBsm.</summary>
internal static class JsonRecords
{
    private const string NotJson = "it is not a whole JSON object, or is nested over the limit of 32 levels";

    private static readonly JsonReaderOptions Lenient = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        MaxDepth = 32,
    };

    /// <summary>What may stand between records: those of a JSON array too.</summary>
    private static ReadOnlySpan<byte> Separators => " \t\r\n,[]"u8;

    /// <summary>Gives each message as soon as its last line has arrived.</summary>
    public static void Read(FeedLines lines, Intake intake)
    {
        for (var records = new RecordReader(lines, Intake.MaxChars); records.TryRead();)
        {
            intake.Received = records.Received;
            Read(records.Utf8, records.FirstLine, intake);
        }
    }

    public static void Read(ReadOnlySpan<byte> utf8, long line, Intake intake)
    {
        string? problem = null;
        try
        {
            while (!(utf8 = utf8.TrimStart(Separators)).IsEmpty && !IsComment(utf8))
            {
                var json = new Utf8JsonReader(utf8, Lenient);

                // The first test spares a large file of the wrong kind an exception for each line.
                if (utf8[0] is not ((byte)'{' or (byte)'/') || !json.Read() || json.TokenType != JsonTokenType.StartObject)
                {
                    problem = NotJson;
                    break;
                }

                string? own = ReadRecord(ref json, intake);
                problem ??= own;
                utf8 = utf8[(int)json.BytesConsumed..];
            }
        }
        catch (JsonException)
        {
            problem = NotJson;
        }

        if (problem is not null)
        {
            intake.Skip(line, problem);
        }
    }

    /// <summary>Reads from an object's opening brace to its closing one. Returns why it was of no use, or null.</summary>
    private static string? ReadRecord(ref Utf8JsonReader json, Intake intake)
    {
        var fields = new BsmFields();
        long before = intake.Messages;
        ReadObject(ref json, Section.Envelope, ref fields, intake);
        if (fields.Problem is null)
        {
            intake.Add(fields.ToBsm(), fields.Stamp);
        }

        return intake.Messages > before ? null : fields.Problem;
    }

    private static void ReadObject(ref Utf8JsonReader json, Section section, ref BsmFields fields, Intake intake)
    {
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            var key = json.ValueSpan.Trim((byte)' ');
            json.Read();
            if (json.TokenType == JsonTokenType.StartObject && Inner(section, key) is { } inner)
            {
                ReadObject(ref json, inner, ref fields, intake);
            }
            else if (json.TokenType == JsonTokenType.StartArray && section == Section.Geometry && Is(key, "coordinates"u8))
            {
                ReadPoint(json, ref fields);
                json.Skip();
            }
            else if (json.TokenType == JsonTokenType.StartArray && section == Section.Envelope && Is(key, "features"u8))
            {
                ReadFeatures(ref json, intake);
            }
            else
            {
                fields.Set(section, key, Text(json));
                json.Skip();
            }
        }
    }

    private static void ReadPoint(Utf8JsonReader json, ref BsmFields fields)
    {
        double longitude = json.Read() ? Number(Text(json)) : double.NaN;
        fields.SetPosition(json.Read() ? Number(Text(json)) : double.NaN, longitude);
    }

    private static void ReadFeatures(ref Utf8JsonReader json, Intake intake)
    {
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            if (json.TokenType == JsonTokenType.StartObject)
            {
                ReadRecord(ref json, intake);
            }

            json.Skip();
        }
    }

    private static Section? Inner(Section section, ReadOnlySpan<byte> key) => section switch
    {
        Section.Envelope when Is(key, "metadata"u8) => Section.Metadata,
        Section.Envelope when Is(key, "coreData"u8) => Section.CoreData,
        Section.Envelope when Is(key, "payload"u8) || Is(key, "data"u8) || Is(key, "value"u8)
            || Is(key, "BasicSafetyMessage"u8) || Is(key, "MessageFrame"u8) =>
            Section.Envelope,
        Section.Envelope when Is(key, "geometry"u8) => Section.Geometry,
        Section.Envelope when Is(key, "properties"u8) => Section.Properties,
        Section.CoreData when Is(key, "position"u8) => Section.CoreData,
        _ => null,
    };

    private static ReadOnlySpan<byte> Text(in Utf8JsonReader json) =>
        json.TokenType is JsonTokenType.String or JsonTokenType.Number ? json.ValueSpan.Trim((byte)' ') : [];

    private static bool IsComment(ReadOnlySpan<byte> rest) => rest.StartsWith("//"u8) || rest.StartsWith("#"u8)
        ? !rest.TrimEnd(Separators).Contains((byte)'\n')
        : rest.StartsWith("/*"u8) && rest.TrimEnd(Separators).EndsWith("*/"u8) && !rest.Contains((byte)'{');
}
