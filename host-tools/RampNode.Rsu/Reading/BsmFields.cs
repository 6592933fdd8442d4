using System.Buffers.Text;
using System.Text;

namespace RampNode.Rsu.Reading;

/// <summary>The part of a JSON or XML record in which a key stands.</summary>
internal enum Section
{
    Envelope,
    Metadata,
    CoreData,

    /// <summary>Of a ProcessedBsm, which is a GeoJSON feature.</summary>
    Geometry,
    Properties,
}

/// <summary>
/// The fields of one JSON or XML record, gathered by name. Their names tell their units: <c>latitude</c> and GeoJSON's
/// coordinates come with degrees and metres a second, and <c>lat</c> with J2735's raw integers.
/// </summary>
internal struct BsmFields()
{
    public const string NotABsm = "it is not a decoded Basic Safety Message: it has no coreData with an id";

    private const int NewestSchema = 9;
    private const int BsmMessageId = 20;

    private double _schema = double.NaN;
    private double _secMark = double.NaN;
    private double _latitude = double.NaN;
    private double _longitude = double.NaN;
    private double _speed = double.NaN;
    private double _heading = double.NaN;
    private Stamp? _generated;
    private Stamp? _received;
    private ulong? _id;
    private bool _isRaw;
    private bool _isOtherMessage;
    private bool _isNewYorkEvent;

    /// <summary>Why this record cannot be used, or null.</summary>
    public readonly string? Problem => this switch
    {
        { _schema: > NewestSchema } => "its schemaVersion is newer than 9, the newest that this rampnode reads",
        { _isNewYorkEvent: true } => "it is an event record of New York's pilot, from which places and times were removed",
        { _isOtherMessage: true } or { _id: null } => NotABsm,
        _ => null,
    };

    public readonly Stamp? Stamp => _generated ?? _received;

    public static bool Is(ReadOnlySpan<byte> key, ReadOnlySpan<byte> name) =>
        key.Length == name.Length && Ascii.EqualsIgnoreCase(key, name);

    public static double Number(ReadOnlySpan<byte> text) =>
        Utf8Parser.TryParse(text, out double value, out int length) && length == text.Length ? value : double.NaN;

    public readonly Bsm ToBsm() => _isRaw
        ? Bsm.Raw(_id.GetValueOrDefault(), _secMark, _latitude, _longitude, _speed, _heading)
        : Bsm.Scaled(_id.GetValueOrDefault(), _secMark, _latitude, _longitude, _speed, _heading);

    public void SetPosition(double latitude, double longitude) => (_latitude, _longitude) = (latitude, longitude);

    public void Set(Section section, ReadOnlySpan<byte> key, ReadOnlySpan<byte> text)
    {
        switch (section)
        {
            case Section.Envelope when Is(key, "messageId"u8):
                _isOtherMessage = Number(text) != BsmMessageId;
                break;
            case Section.Envelope when Is(key, "eventHeader"u8):
                _isNewYorkEvent = true;
                break;
            case Section.Properties when Is(key, "messageType"u8):
                _isOtherMessage = !Is(text, "BSM"u8);
                break;
            case Section.Metadata when Is(key, "schemaVersion"u8):
                _schema = Number(text);
                break;
            case Section.Metadata when Is(key, "recordGeneratedAt"u8) || Is(key, "generatedAt"u8):
            case Section.Properties when Is(key, "timeStamp"u8):
                _generated = Time(text);
                break;
            case Section.Metadata or Section.Properties when Is(key, "odeReceivedAt"u8) || Is(key, "receivedAt"u8):
            case Section.Envelope when Is(key, "timestamp"u8):
                _received = Time(text) ?? _received;
                break;
            case Section.CoreData or Section.Properties:
                SetCore(key, text);
                break;
        }
    }

    private static Stamp? Time(ReadOnlySpan<byte> text)
    {
        Span<char> chars = stackalloc char[40];
        Ascii.ToUtf16(text, chars, out int length);
        return Reading.Stamp.Parse(chars[..length]);
    }

    private void SetCore(ReadOnlySpan<byte> key, ReadOnlySpan<byte> text)
    {
        if (Is(key, "id"u8))
        {
            _id = text.IsEmpty || Is(text, "unavailable"u8) ? null : Bsm.HashId(text);
        }
        else if (Is(key, "secMark"u8))
        {
            _secMark = Number(text);
        }
        else if (Is(key, "latitude"u8) || Is(key, "lat"u8))
        {
            (_latitude, _isRaw) = (Number(text), Is(key, "lat"u8));
        }
        else if (Is(key, "longitude"u8) || Is(key, "long"u8))
        {
            _longitude = Number(text);
        }
        else if (Is(key, "speed"u8))
        {
            _speed = Number(text);
        }
        else if (Is(key, "heading"u8))
        {
            _heading = Number(text);
        }
    }
}
