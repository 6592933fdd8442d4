using System.Device.Gpio;

namespace RampNode.VirtualBoard;

/// <summary>A virtual board's GPIO pins, seen from outside.</summary>
public sealed class VirtualPins
{
    private readonly VirtualEsp32 _board;
    private readonly Pad[] _pads = [.. Enumerable.Range(0, 55).Select(_ => new Pad())];
    private long _maskedUntilMs;

    internal VirtualPins(VirtualEsp32 board) => _board = board;

    /// <summary>A pin's number and its new level, whoever drove it.</summary>
    public event Action<int, bool>? Changed;

    /// <summary>For how long interrupts have been masked, over all boots.</summary>
    internal long MaskedMs { get; private set; }

    /// <summary>What the interpreter spends on opening a pin. With none, a boot takes no time and cycles start with it.</summary>
    internal int OpeningMs { get; set; }

    /// <summary>A pin that nothing drives follows its pull-up, and is otherwise low.</summary>
    public bool IsHigh(int pin) => _pads[pin].High;

    /// <summary>Drives an input from outside.</summary>
    public void Set(int pin, bool high)
    {
        _pads[pin].Outside = high;
        Update(pin);
    }

    /// <summary>Makes another board's input follow this pin.</summary>
    public void Wire(int pin, VirtualPins other, int otherPin, bool inverted = false)
    {
        other.Set(otherPin, IsHigh(pin) != inverted);
        Changed += (changed, high) =>
        {
            if (changed == pin)
            {
                other.Set(otherPin, high != inverted);
            }
        };
    }

    /// <summary>The pin's events stop until the firmware subscribes again: a fault reported on real boards.</summary>
    public void LoseInterrupt(int pin) => _pads[pin].Armed = false;

    /// <summary>
    /// False for a pin that the chip lacks, that its flash uses, or that is open already. The board stands in for every profile,
    /// so it has the ESP32's pins and the three more that the ESP32-P4's profile offers.
    /// </summary>
    internal bool TryOpen(int pin)
    {
        bool usable = pin is (>= 0 and <= 5) or (>= 12 and <= 19) or (>= 21 and <= 23) or (>= 25 and <= 27) or (>= 32 and <= 39)
            or 8 or 20 or 53;
        if (!usable || _pads[pin].Mode is not null)
        {
            return false;
        }

        SetMode(pin, PinMode.Input);
        return true;
    }

    internal void SetMode(int pin, PinMode mode)
    {
        if (mode == PinMode.Output && IsInputOnly(pin))
        {
            throw new ArgumentException($"GPIO {pin} is input only.");
        }

        (_pads[pin].Mode, _pads[pin].Written) = (mode, false);
        _pads[pin].IsLeftHigh = false;
        Update(pin);
    }

    internal void Arm(int pin, bool armed) => (_pads[pin].Armed, _pads[pin].Reported) = (armed, _pads[pin].High);

    /// <summary>
    /// Returns when the mask ends. The handler then reads each pin once, so an edge is late and a whole pulse is lost.
    /// </summary>
    internal long MaskInterrupts(int durationMs)
    {
        MaskedMs += durationMs;
        _maskedUntilMs = Math.Max(_maskedUntilMs, _board.Clock.NowMs) + durationMs;
        _board.Clock.At(_maskedUntilMs, () =>
        {
            for (int pin = 0; pin < _pads.Length; pin++)
            {
                Interrupt(pin);
            }
        });
        return _maskedUntilMs;
    }

    internal void Write(int pin, bool high)
    {
        _pads[pin].Written = _pads[pin].Mode == PinMode.Output ? high : throw new ArgumentException(
            $"GPIO {pin} is not an output.");
        Update(pin);
    }

    /// <param name="keepOutputs">A restart by software resets the processors, and not the pins.</param>
    internal void Release(bool keepOutputs)
    {
        _maskedUntilMs = 0;
        for (int pin = 0; pin < _pads.Length; pin++)
        {
            _pads[pin].IsLeftHigh = keepOutputs && (_pads[pin].IsLeftHigh || _pads[pin] is { Mode: PinMode.Output, High: true });
            (_pads[pin].Mode, _pads[pin].Armed) = (null, false);
            Update(pin);
        }
    }

    private static bool IsInputOnly(int pin) => pin is >= 34 and <= 39;

    private void Update(int pin)
    {
        var pad = _pads[pin];

        // The input-only pins accept InputPullUp, but have no resistor.
        bool high = pad.Mode == PinMode.Output
            ? pad.Written
            : pad.IsLeftHigh || (pad.Outside ?? (pad.Mode == PinMode.InputPullUp && !IsInputOnly(pin)));
        if (high == pad.High)
        {
            return;
        }

        pad.High = high;
        Interrupt(pin);
        Changed?.Invoke(pin, high);
    }

    private void Interrupt(int pin)
    {
        var pad = _pads[pin];
        if (pad.Armed && pad.High != pad.Reported && _board.Clock.NowMs >= _maskedUntilMs)
        {
            pad.Reported = pad.High;
            _board.Interpreter?.RaiseInterrupt(pin, pad.High);
        }
    }

    private sealed class Pad
    {
        public PinMode? Mode { get; set; }

        public bool? Outside { get; set; }

        public bool Written { get; set; }

        public bool IsLeftHigh { get; set; }

        public bool Armed { get; set; }

        public bool Reported { get; set; }

        public bool High { get; set; }
    }
}
