using System.Xml;

namespace RampNode.Files;

/// <summary>
/// Reads XML in bounded memory. <see cref="XmlReader"/> holds each token whole and a frame for each open element, and has no
/// limit on either.
/// </summary>
public sealed class BoundedXml : IDisposable
{
    private const int MaxDepth = 64;
    private const int MaxPieceChars = 1 << 22;

    /// <summary>An element this far below the root counts as one piece with all that it holds, as a sheet's row does.</summary>
    private const int PieceDepth = 2;

    private static readonly XmlReaderSettings Settings = new() { DtdProcessing = DtdProcessing.Ignore, CloseInput = true };

    private readonly MeteredText _text;
    private readonly string _name;

    /// <param name="text">It is disposed of with this.</param>
    /// <param name="name">What messages call the file.</param>
    public BoundedXml(TextReader text, string name)
    {
        while (text.Peek() is >= 0 and var next && char.IsWhiteSpace((char)next))
        {
            text.Read();
        }

        (_text, _name) = (new MeteredText(text, name), name);
        Node = XmlReader.Create(_text, Settings);
    }

    /// <summary>The current element. Only <see cref="ReadElement"/> is to move it.</summary>
    public XmlReader Node { get; }

    /// <summary>Moves to the start of the next element, at any depth. False at the end of the file.</summary>
    public bool ReadElement()
    {
        while (Node.Read())
        {
            _text.Chars = Node.Depth <= PieceDepth ? 0 : _text.Chars;
            if (Node.NodeType == XmlNodeType.Element)
            {
                return Node.Depth < MaxDepth ? true : throw new InputException(
                    $"{_name} is nested over the limit of {MaxDepth} levels. Check that it is the right file.");
            }
        }

        return false;
    }

    public void Dispose()
    {
        Node.Dispose();
        _text.Dispose();
    }

    private sealed class MeteredText(TextReader text, string name) : TextReader
    {
        /// <summary>Those read since the current piece began.</summary>
        public int Chars { get; set; }

        public override int Read(char[] buffer, int index, int count)
        {
            count = text.Read(buffer, index, count);
            return (Chars += count) <= MaxPieceChars ? count : throw new InputException(
                $"{name} has a tag, a text or a row over the limit of {MaxPieceChars} characters. "
                + "Check that it is the right file.");
        }

        protected override void Dispose(bool disposing)
        {
            text.Dispose();
            base.Dispose(disposing);
        }
    }
}
