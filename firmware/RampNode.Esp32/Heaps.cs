using nanoFramework.Hardware.Esp32;
using nanoFramework.Networking;

namespace RampNode.Esp32
{
    /// <summary>How much memory is free. Nothing else in the firmware may compact the managed heap.</summary>
    internal sealed class Heaps
    {
        private const int LeastFreeBytes = 8 * 1024;

        private readonly string _timeServer;

        /// <param name="timeServer">Empty for the runtime's own.</param>
        public Heaps(string timeServer)
        {
            _timeServer = timeServer;
        }

        /// <summary>Compacts the managed heap, which the runtime does by itself only once an allocation has failed.</summary>
        public long FreeManagedBytes()
        {
            long freeBytes = nanoFramework.Runtime.Native.GC.Run(true);
            if (_timeServer.Length > 0)
            {
                // The network stack keeps a pointer into this string, which may just have moved.
                Sntp.Server1 = _timeServer;
            }

            return freeBytes;
        }

        public bool IsEitherLow()
        {
            NativeMemory.GetMemoryInfo(NativeMemory.MemoryType.All, out _, out uint freeNativeBytes, out _);
            return freeNativeBytes < LeastFreeBytes || FreeManagedBytes() < LeastFreeBytes;
        }
    }
}
