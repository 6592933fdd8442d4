// nanoFramework.System.Net.
namespace RampNode.VirtualBoard.Api;

/// <summary>TLS has failed. The runtime stores a code in a field of this name.</summary>
internal sealed class CryptographicException(int errorCode) : Exception(string.Empty)
{
    private readonly int _errorCode = errorCode;

    public int ErrorCode => _errorCode;
}
