using RampNode.VirtualBoard;
using RampNode.VirtualBoard.Machine;

namespace nanoFramework.Runtime.Native;

internal static class Power
{
    public static void RebootDevice()
    {
        Interpreter.Current.Board.Restart();
        _ = Strand.Running;
    }
}

internal static class GC
{
    /// <summary>The free heap, in bytes.</summary>
    public static uint Run(bool compactHeap)
    {
        if (compactHeap)
        {
            // The network stack points into the managed string, which has now moved.
            Interpreter.Current.TimeServer = null;
        }

        return (uint)Math.Max(0, VirtualEsp32.HeapBytes - Interpreter.Current.LeakedBytes);
    }
}
