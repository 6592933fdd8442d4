# Alerts on the metrics of `rampnode monitor --web`. After a change, run: promtool test rules rampnode.rules.test.yml
# A lost broker raises one alert and not one for each ramp, and a site with no RSU raises none for that.
groups:
  - name: rampnode-monitor
    rules:
      - alert: RampNodeMonitorDown
        expr: up{job="rampnode"} == 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "The RampNode monitor does not answer"
          description: "Nothing is being watched or recorded. Check the service rampnode-monitor."

      - alert: RampNodeBrokerLost
        expr: rampnode_monitor_connected == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "The RampNode monitor has no connection to its broker"
          description: "The nodes go on counting and buffer their reports. Check the broker."

      - alert: RampNodeUnreadableMessages
        expr: increase(rampnode_monitor_refused_total[15m]) > 0
        labels: { severity: info }
        annotations:
          summary: "The RampNode monitor got messages that it cannot read"
          description: "The foot of the monitor's page names the topic and the reason."

  - name: rampnode-nodes
    rules:
      - alert: RampNodeNotReporting
        expr: >-
          max without (kind) (rampnode_problem{kind=~"offline|silent|unheard|noReports"})
          and on (job, instance) rampnode_monitor_connected == 1
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.site }} is not reporting"
          description: "Check the cabinet's power and network."

      - alert: RampNodeNotTrusted
        expr: >-
          max without (kind) (rampnode_problem{kind=~"untrusted|fallback"})
          unless on (job, instance, site) rampnode_problem{kind="loopsSilent"}
        for: 15m
        labels: { severity: critical }
        annotations:
          summary: "The queue at {{ $labels.site }} is not trusted"
          description: "The meter may be getting the fallback call. The monitor's page says why."

      - alert: RampNodeDetectorFault
        expr: >-
          rampnode_detector_ok == 0
          and on (job, instance, site) rampnode_problem{kind="detectorFault"}
          unless on (job, instance, site) rampnode_problem{kind="loopsSilent"}
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "Detector {{ $labels.lane }} at {{ $labels.site }} has failed"
          description: "Check its detector card and its loop."

      # A closed ramp looks the same, so this is one warning in place of the two alerts above.
      - alert: RampNodeLoopsSilent
        expr: rampnode_problem{kind="loopsSilent"}
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "No loop at {{ $labels.site }} sees any traffic"
          description: "Unless the ramp is closed, check the detector rack's power and the loops' common wire."

      - alert: RampNodeDoubtedInput
        expr: rampnode_doubt
        for: 1h
        labels: { severity: warning }
        annotations:
          summary: "The estimator at {{ $labels.site }} doubts its input {{ $labels.input }}"
          description: "The monitor's page says what to check."

      - alert: RampNodeNoCvCounts
        expr: rampnode_problem{kind="noCv"}
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.site }} gets no CV counts"
          description: "Check the RSU and the service rampnode-rsu."

      - alert: RampNodeSuspectLoop
        expr: rampnode_suspect
        for: 1h
        labels: { severity: warning }
        annotations:
          summary: "Loop {{ $labels.loop }} at {{ $labels.site }} seems to miscount"
          description: "Check its sensitivity at the next visit."

      - alert: RampNodeCvShareOff
        expr: rampnode_problem{kind="cvShare"}
        for: 1h
        labels: { severity: warning }
        annotations:
          summary: "The CV share at {{ $labels.site }} is far from its setting"
          description: "The queue is biased. Check the RSU, or calibrate and push."

      - alert: RampNodeRestarting
        expr: resets(rampnode_uptime_seconds[1h]) >= 3
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.site }} keeps restarting"
          description: "The monitor's page gives the reason if the node restarted itself. Otherwise check its power."

      - alert: RampNodeLowMemory
        expr: >-
          max_over_time(rampnode_free_memory_bytes[15m]) < 8192
          or max_over_time(rampnode_native_free_bytes[15m]) < 16384
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.site }} is short of memory"
          description: "The node may restart itself or fail to reconnect."

      - alert: RampNodeLosingCycles
        expr: increase(rampnode_missing_cycles_total[1h]) > 0
        labels: { severity: info }
        annotations:
          summary: "Reports from {{ $labels.site }} were lost"
          description: "An outage outlasted the node's buffer or the broker's, so the records have a gap."

  - name: rampnode-traffic
    rules:
      - alert: RampNodeRampFull
        expr: >-
          rampnode_queue_vehicles >= 0.95 * rampnode_capacity_vehicles
          and rampnode_trusted == 1
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "The queue fills {{ $labels.site }}"
          description: "It may be spilling into the street. Check that the controller answers the call."

      - alert: RampNodeLongCall
        expr: rampnode_problem{kind="longCall"}
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.site }} has been calling its meter for hours"
          description: "The mainline has lost its protection. If the ramp has no queue, check its loops."

      - alert: RampNodeLongWait
        expr: >-
          rampnode_wait_seconds > rampnode_wait_limit_seconds
          and rampnode_trusted == 1
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "The wait at {{ $labels.site }} stays above its limit"
          description: "Check that the controller answers the call."
