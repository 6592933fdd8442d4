using System;
using System.IO;
using System.Reflection;
using System.Security.Cryptography.X509Certificates;
using nanoFramework.Hardware.Esp32;

namespace RampNode.Esp32.Networking
{
    /// <summary>The CA by which the node knows its broker, and what to tell a technician when a TLS handshake fails.</summary>
    internal sealed class BrokerTrust
    {
        private const string FileName = "ca.pem";
        private const int MaxBytes = 8 * 1024;

        // Mbed TLS's flags for what is wrong with a certificate.
        private const int OutOfDate = 0x01 | 0x200;
        private const int OtherName = 0x04;
        private const int NotTrusted = 0x08;

        // The runtime's own codes, which it gives in the same field. A lack of memory brings either.
        private const int ParseFailed = 7;
        private const int SetupFailed = 9;

        /// <summary>A handshake takes about 38 KB at its peak.</summary>
        private const int LeastNativeKb = 40;

        private byte[]? _pem;

        /// <summary>Why a handshake has just failed. Call it once the client has given its memory back.</summary>
        public static string Advice(Exception error)
        {
            NativeMemory.GetMemoryInfo(NativeMemory.MemoryType.All, out _, out uint freeBytes, out _);
            int faults = CertificateFaults(error.InnerException);
            return (faults & NotTrusted) != 0 ? "check the CA certificate: the broker's own is not signed by it"
                : (faults & OtherName) != 0 ? "the broker's certificate is for another name or address"
                : (faults & OutOfDate) != 0 ? "the broker's certificate or the CA's has expired, or is not valid yet"
                : freeBytes / 1024 < LeastNativeKb
                    ? "only " + (freeBytes / 1024) + " KB of native memory is free, and TLS needs " + LeastNativeKb
                        + "; use Ethernet or a board with PSRAM"
                : "check the CA certificate, the name and dates in the broker's own, and that the port is for TLS";
        }

        /// <summary>
        /// Null when there is no file. The broker is checked all the same, against the CA in the runtime's own store.
        /// Throws if the file is damaged.
        /// </summary>
        public X509Certificate? Authority()
        {
            try
            {
                _pem ??= FlashStorage.Exists(FileName) ? ReadPem() : null;
                return _pem == null ? null : new X509Certificate(_pem);
            }
            catch (Exception)
            {
                throw new IOException(FileName + " cannot be read as a certificate of at most 8 KB; flash the config again");
            }
        }

        /// <summary>
        /// Zero if the certificate is not known to be at fault. The runtime throws a CryptographicException. It is read by name,
        /// since the System.Net whose source can be had, and against which the firmware is checked, lacks that type.
        /// </summary>
        private static int CertificateFaults(object? cause)
        {
            Type? type = cause?.GetType();
            object? field = type?.Name == "CryptographicException"
                ? type.GetField("_errorCode", BindingFlags.Instance | BindingFlags.NonPublic)?.GetValue(cause)
                : null;
            return field is int code && code > 0 && code != ParseFailed && code != SetupFailed ? code : 0;
        }

        /// <summary>Mbed TLS needs a NUL after PEM. Of a file that is too long nothing is kept, rather than some CAs.</summary>
        private static byte[] ReadPem()
        {
            byte[] text = FlashStorage.ReadPart(FileName, MaxBytes + 1);
            byte[] pem = new byte[(text.Length > MaxBytes ? 0 : text.Length) + 1];
            Array.Copy(text, pem, pem.Length - 1);
            return pem;
        }
    }
}
