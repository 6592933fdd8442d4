using System.Security.Cryptography.X509Certificates;
using System.Text;

// nanoFramework.System.Net.
namespace RampNode.VirtualBoard.Api;

/// <summary>One certificate or several. Mbed TLS takes bytes for PEM only if the last of them is a NUL.</summary>
internal sealed class X509Certificate
{
    public X509Certificate(byte[] certificate)
    {
        try
        {
            Certificates.ImportFromPem(certificate is [.., 0] ? Encoding.ASCII.GetString(certificate.AsSpan(..^1)) : "");
        }
        catch (System.Security.Cryptography.CryptographicException)
        {
            Certificates.Clear();
        }

        if (Certificates.Count == 0)
        {
            throw new ArgumentException(string.Empty);
        }
    }

    internal X509Certificate2Collection Certificates { get; } = [];
}
