using System;
using System.Net.NetworkInformation;
using RampNode.Core.Configuration;

namespace RampNode.Esp32.Networking
{
    /// <summary>Ethernet or Wi-Fi. The runtime starts it from its stored settings, and retries it by itself.</summary>
    internal sealed class NetworkAdapter
    {
        private const string NoAddress = "0.0.0.0";

        private readonly NetworkSettings _settings;
        private bool _isAddressApplied;
        private long _applyAtMs;
        private long _applyAgainMs = 1000;

        public NetworkAdapter(NetworkSettings settings)
        {
            _settings = settings;
        }

        /// <summary>Why nothing can be sent yet, or null.</summary>
        public string? Obstacle(long nowMs)
        {
            string name = _settings.Wifi ? "Wi-Fi" : "Ethernet";
            try
            {
                NetworkInterface? adapter = Find();
                return adapter == null || adapter.IPv4Address == NoAddress ? "waiting for an IP address on " + name
                    : adapter.IsDhcpEnabled ? null
                    : !ApplyFixedAddress(adapter, nowMs) ? name + " cannot be set up: its chip may have failed to start"
                    : NetworkInterface.GetIsNetworkAvailable() ? null
                    : "waiting for a link on " + name;
            }
            catch (Exception error)
            {
                return name + " cannot be set up: " + error.Message;
            }
        }

        private NetworkInterface? Find()
        {
            NetworkInterfaceType type = _settings.Wifi ? NetworkInterfaceType.Wireless80211 : NetworkInterfaceType.Ethernet;
            foreach (NetworkInterface adapter in NetworkInterface.GetAllNetworkInterfaces())
            {
                if (adapter.NetworkInterfaceType == type)
                {
                    return adapter;
                }
            }

            return null;
        }

        /// <summary>
        /// The runtime reports a stored address as the adapter's, link or no link, but tries to apply it before the adapter
        /// exists. Giving it again does apply it. Each attempt writes to the flash, even one that fails, so the waits between
        /// attempts double without limit.
        /// </summary>
        private bool ApplyFixedAddress(NetworkInterface adapter, long nowMs)
        {
            if (!_isAddressApplied && nowMs >= _applyAtMs)
            {
                try
                {
                    adapter.EnableStaticIPv4(adapter.IPv4Address, adapter.IPv4SubnetMask, adapter.IPv4GatewayAddress);
                    _isAddressApplied = true;
                }
                catch (Exception)
                {
                    _applyAtMs = nowMs + _applyAgainMs;
                    _applyAgainMs *= 2;
                }
            }

            return _isAddressApplied;
        }
    }
}
