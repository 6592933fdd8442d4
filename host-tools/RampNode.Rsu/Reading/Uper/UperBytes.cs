namespace RampNode.Rsu.Reading.Uper;

/// <summary>Reads UPER frames that follow one another in a binary file or pipe.</summary>
internal static class UperBytes
{
    public const string NoFrame = "it holds no whole Basic Safety Message in UPER";

    private const int BlockBytes = 1 << 16;

    public static void Read(Stream stream, Intake intake)
    {
        byte[] block = new byte[BlockBytes];
        long blockStart = 0, lastEnd = 0;
        int kept = 0;
        bool hasWrappers = false;
        for (bool more = true; more;)
        {
            int count = stream.Read(block.AsSpan(kept));
            more = count > 0;
            var rest = block.AsSpan(0, kept + count);
            hasWrappers |= blockStart == 0 && rest is [0x03, 0x80 or 0x81, ..];
            UperFrame frame;
            for (; (frame = UperFrame.Find(rest, more)).Length > 0; rest = rest[frame.End..])
            {
                SkipTo(blockStart + frame.Start);
                intake.Add(frame.Message);
                lastEnd = blockStart += frame.End;
            }

            rest[frame.Start..].CopyTo(block);
            (blockStart, kept) = (blockStart + frame.Start, rest.Length - frame.Start);
        }

        SkipTo(blockStart);

        // Between messages that are wrapped in IEEE 1609.2 lie their headers and signatures, which are no loss.
        void SkipTo(long place)
        {
            if (place > lastEnd && !hasWrappers)
            {
                intake.Skip(lastEnd + 1, "what starts there is a header, another kind of message or a damaged one", "byte");
            }
        }
    }
}
