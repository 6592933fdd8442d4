using System.Text;

namespace RampNode.Files.Tables;

/// <summary>Gives rows back last first, in flat memory: all but the last block wait in a temporary file.</summary>
internal sealed class ReversedRows : IDisposable
{
    private const int BlockChars = 1 << 16;

    private readonly Stack<(long Line, string Cells)> _block = [];
    private readonly Stack<(long Start, int Bytes)> _stored = [];
    private int _blockChars;
    private FileStream? _file;

    public void Push(long line, string cells)
    {
        if (_blockChars >= BlockChars)
        {
            Store();
        }

        _block.Push((line, cells));
        _blockChars += cells.Length;
    }

    public bool TryPop(out (long Line, string Cells) row)
    {
        if (_block.Count == 0 && _stored.TryPop(out var block))
        {
            byte[] bytes = new byte[block.Bytes];
            _file!.Position = block.Start;
            _file.ReadExactly(bytes);
            using var reader = new BinaryReader(new MemoryStream(bytes));
            while (reader.BaseStream.Position < bytes.Length)
            {
                _block.Push((reader.ReadInt64(), reader.ReadString()));
            }
        }

        return _block.TryPop(out row);
    }

    public void Dispose() => _file?.Dispose();

    private void Store()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes, Encoding.UTF8);
        foreach (var (line, cells) in _block.Reverse())
        {
            writer.Write(line);
            writer.Write(cells);
        }

        _file ??= TemporaryFile.Create();
        _stored.Push((_file.Position, (int)bytes.Length));
        bytes.WriteTo(_file);
        _block.Clear();
        _blockChars = 0;
    }
}
