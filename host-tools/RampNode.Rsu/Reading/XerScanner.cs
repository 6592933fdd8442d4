using System.Text;
using RampNode.Rsu.Reading.Uper;
using static RampNode.Rsu.Reading.BsmFields;

namespace RampNode.Rsu.Reading;

/// <summary>
/// Picks BSMs out of XER, bare or in the ODE's envelope. A feed is many documents end to end, some cut short, and an XML parser
/// would stop at the first fault. So this follows the tags alone, and never expands an entity.
/// </summary>
internal sealed class XerScanner(Intake intake)
{
    private const string CutShort = "its coreData element is not closed";
    private const int MaxTagBytes = 256;
    private const int MaxDepth = 64;

    private static readonly string TooDeep = $"it is nested over the limit of {MaxDepth} levels";
    private static readonly string TooLong = $"it has a tag or a text over the limit of {Intake.MaxChars} characters";

    private readonly byte[] _tag = new byte[MaxTagBytes];
    private readonly byte[] _text = new byte[3 * UperFrame.MaxBytes];
    private BsmFields _fields = new();
    private int _tagLength;
    private int _textLength;
    private int _dashes;
    private bool _isInTag;
    private bool _hasBrokenLimit;
    private long _tokenLength;
    private long _depth;
    private bool _frameIsEmpty;
    private long _line = 1;
    private long _coreLine;

    /// <summary>How many elements are open, from coreData inwards.</summary>
    private int _coreDepth;

    private bool IsInComment => _tag.AsSpan(0, _tagLength).StartsWith("!--"u8);

    /// <summary>Input that breaks a limit before its first message is no feed, and is read no further.</summary>
    public void Read(Stream stream)
    {
        byte[] block = new byte[1 << 16];
        long before = intake.Messages;
        for (int count; (count = stream.Read(block)) > 0;)
        {
            Read(block.AsSpan(0, count));
            if (_hasBrokenLimit && intake.Messages == before)
            {
                return;
            }
        }

        End();
    }

    /// <summary>Zero bytes are passed over, which makes ASCII of UTF-16 and UTF-32.</summary>
    public void Read(ReadOnlySpan<byte> bytes)
    {
        foreach (byte next in bytes)
        {
            _line += next == '\n' ? 1 : 0;
            if (++_tokenLength == Intake.MaxChars + 1)
            {
                SkipOverLimit(TooLong);
            }

            if (next == '<' && !(_isInTag && IsInComment))
            {
                _isInTag = true;
                _tokenLength = _tagLength = 0;
            }
            else if (next == '>' && _isInTag && (_dashes >= 2 || !IsInComment))
            {
                _isInTag = false;
                _tokenLength = 0;
                OnTag(_tag.AsSpan(0, _tagLength));
            }
            else if (next != 0 && _isInTag)
            {
                // Of a long tag, the start and the last byte are kept.
                _tagLength = Math.Min(_tagLength + 1, MaxTagBytes);
                _tag[_tagLength - 1] = next;
                _dashes = next == '-' ? _dashes + 1 : 0;
            }
            else if (next != 0)
            {
                AddText(next);
            }
        }
    }

    /// <summary>No more of this record is coming.</summary>
    public void End()
    {
        if (_coreDepth > 0)
        {
            intake.Skip(_coreLine, CutShort);
            (_fields, _coreDepth) = (new BsmFields(), 0);
        }
    }

    /// <summary>White space at the start is left out, and any other run of it becomes one space.</summary>
    private void AddText(byte next)
    {
        bool followsWord = _textLength > 0 && _text[_textLength - 1] > ' ';
        if (_textLength < _text.Length && (next > ' ' || followsWord))
        {
            _text[_textLength++] = Math.Max(next, (byte)' ');
        }
    }

    private void SkipOverLimit(string reason)
    {
        intake.Skip(_line, reason);
        _hasBrokenLimit = true;
        _coreDepth = 0;
        Forget();
    }

    private void OnTag(ReadOnlySpan<byte> tag)
    {
        if (tag is [] or [(byte)'!' or (byte)'?', ..] or [.., (byte)'/'])
        {
            return;
        }

        bool closes = tag[0] == '/';
        var name = tag[(closes ? 1 : 0)..];
        name = name.IndexOfAny(" \t\r\n"u8) is >= 0 and var end ? name[..end] : name;
        name = name[(name.IndexOf((byte)':') + 1)..];
        if (closes)
        {
            _depth = Math.Max(0, _depth - 1);
            Close(name, _text.AsSpan(0, _textLength).TrimEnd((byte)' '));
        }
        else
        {
            Open(name);
        }

        _textLength = 0;
    }

    private void Open(ReadOnlySpan<byte> name)
    {
        if (Is(name, "coreData"u8))
        {
            Begin();
            (_coreDepth, _coreLine) = (1, _line);
            _frameIsEmpty = false;
        }
        else if (Is(name, "MessageFrame"u8) || Is(name, "metadata"u8))
        {
            Begin();
            _frameIsEmpty = true;
        }
        else if (++_depth == MaxDepth + 1)
        {
            SkipOverLimit(TooDeep);
        }
        else if (_coreDepth > 0 && !Is(name, "position"u8))
        {
            _coreDepth++;
        }

        // Text before a tag that opens is no part of XER, but a logger may have written its time there.
        if (_textLength > 0 && _coreDepth <= 1)
        {
            intake.Received = Stamp.Find(Encoding.ASCII.GetString(_text, 0, _textLength), out _) ?? intake.Received;
        }
    }

    /// <summary>The depth counts from here, since the last record may have been cut short with its elements open.</summary>
    private void Begin()
    {
        End();
        _depth = 0;
    }

    private void Close(ReadOnlySpan<byte> name, ReadOnlySpan<byte> text)
    {
        if (_coreDepth > 0 && Is(name, "coreData"u8))
        {
            _coreDepth = 0;
            EndRecord(_fields.Problem);
        }
        else if (_coreDepth > 1 && !Is(name, "position"u8))
        {
            // Deeper down, accelSet has a lat and a long of its own.
            _fields.Set(_coreDepth-- == 2 ? Section.CoreData : Section.Envelope, name, text);
        }
        else if (_frameIsEmpty && Is(name, "MessageFrame"u8))
        {
            EndRecord(NotABsm);
        }
        else if (!text.IsEmpty && (Is(name, "bytes"u8) || Is(name, "unsecuredData"u8)))
        {
            byte[] packet = HexLines.ToBytes(Encoding.ASCII.GetString(text));
            if (!UperFrame.ReadAll(packet, intake, _fields.Stamp))
            {
                intake.Skip(_line, UperBytes.NoFrame);
            }

            Forget();
        }
        else if (name.EndsWith("At"u8))
        {
            _fields.Set(Section.Metadata, name, text);
        }
    }

    private void EndRecord(string? problem)
    {
        if (problem is null)
        {
            intake.Add(_fields.ToBsm(), _fields.Stamp);
        }
        else
        {
            intake.Skip(_line, problem);
        }

        Forget();
    }

    private void Forget() => (_fields, _frameIsEmpty) = (new BsmFields(), false);
}
