using RampNode.Core.Configuration;
using RampNode.Core.Detection;

namespace RampNode.Traffic.Logs.Events;

/// <summary>What one lane measured in a cycle.</summary>
/// <param name="CallMs">How long the call that is in force at its end has lasted.</param>
internal readonly record struct LaneCycle(long Count, long OccupiedMs, bool WasFaulty, long CallMs);

/// <summary>
/// Plays one channel's events into the firmware's <see cref="LoopChannel"/>. A log is not a wire: it can lose an off-event,
/// or hold none, and every on-event is still a vehicle.
/// </summary>
internal sealed class LoggedLane
{
    /// <summary>What a detector in pulse mode gives.</summary>
    public const int PulseMs = 125;
    private const long Never = long.MaxValue;

    private readonly LoopChannel _channel;
    private readonly int _mergeGapMs;
    private readonly bool _hasOffEvents;
    private long _offDueMs = Never;
    private long _strayOffMs = Never;
    private long _aheadMs;
    private bool _isOn;
    private bool _isFaulty;
    private bool _wasFaulty;
    private (long Count, long OccupiedMs) _taken;
    private long _vehiclesNoted;

    public LoggedLane(LoggedChannel logged, LogOptions options, long startMs)
    {
        (_hasOffEvents, _mergeGapMs, _isOn) = (logged.HasOffEvents, options.MergeGapMs, logged.StartsInCall);
        _channel = new LoopChannel(
            new DetectorSettings { MinPulseMs = _hasOffEvents ? options.MinPulseMs : 0, MergeGapMs = _mergeGapMs });
        if (_isOn)
        {
            _channel.StartOccupied(startMs);
        }
    }

    /// <summary>When each vehicle arrived that has been counted since this was last cleared.</summary>
    public List<long> ArrivalsMs { get; } = [];

    public bool AwaitsOffEvent => _isOn && _hasOffEvents;

    public void On(long timeMs)
    {
        bool lostOff = AwaitsOffEvent;
        Release(Math.Min(timeMs, _offDueMs));

        // The channel's own clock steps over a gap too long to merge.
        _aheadMs += lostOff ? _mergeGapMs : 0;
        _channel.SetOccupied(_isOn = true, timeMs + _aheadMs);
        NoteVehicle();

        // Sorting puts an off-event before an on-event of the same time. With no call to end, it belongs after it.
        _offDueMs = !_hasOffEvents ? timeMs + PulseMs : _strayOffMs == timeMs ? timeMs : Never;
        EndPulseDueBy(timeMs);
    }

    public void Off(long timeMs)
    {
        _strayOffMs = _isOn ? Never : timeMs;
        Release(timeMs);
    }

    /// <summary>The controller says that the detector has failed, or that it is restored.</summary>
    public void SetFaulty(bool isFaulty) => (_isFaulty, _wasFaulty) = (isFaulty, _wasFaulty || isFaulty);

    /// <summary>The log breaks off: whatever stood on the loop will have gone.</summary>
    public void Interrupt(long timeMs) => Release(timeMs);

    public LaneCycle EndCycle(long endMs)
    {
        EndPulseDueBy(endMs);
        _channel.AdvanceTo(endMs + _aheadMs);
        NoteVehicle();
        long callMs = _channel.IsCalling ? endMs + _aheadMs - _channel.CallStartMs : 0;
        var cycle = new LaneCycle(_channel.Count - _taken.Count, _channel.OccupiedMs - _taken.OccupiedMs, _wasFaulty, callMs);
        (_taken, _wasFaulty) = ((_channel.Count, _channel.OccupiedMs), _isFaulty);
        return cycle;
    }

    private void EndPulseDueBy(long timeMs)
    {
        if (_offDueMs <= timeMs)
        {
            Release(_offDueMs);
        }
    }

    private void Release(long timeMs)
    {
        _channel.SetOccupied(_isOn = false, timeMs + _aheadMs);
        _offDueMs = Never;
        NoteVehicle();
    }

    private void NoteVehicle()
    {
        if (_vehiclesNoted < _channel.Count)
        {
            _vehiclesNoted = _channel.Count;
            ArrivalsMs.Add(_channel.CallStartMs - _aheadMs);
        }
    }
}
