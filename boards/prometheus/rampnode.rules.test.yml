# For promtool test rules. Each case checks that nothing fires too early, and then exactly which alerts fire.
rule_files:
  - rampnode.rules.yml

tests:
  - name: "a monitor that stops answering"
    interval: 1m
    input_series:
      - { series: 'up{job="rampnode"}', values: 1x4 0x20 }
      - { series: 'up{job="other"}', values: 0x25 }
    promql_expr_test:
      - { eval_time: 9m, expr: &firing 'count without (alertstate, severity, kind) (ALERTS{alertstate="firing"})', exp_samples: [] }
      - eval_time: 10m
        expr: *firing
        exp_samples:
          - { labels: '{alertname="RampNodeMonitorDown", job="rampnode"}', value: 1 }

  - name: "a lost broker raises one alert, not one for each ramp"
    interval: 1m
    input_series:
      - { series: 'rampnode_monitor_connected', values: 0x20 }
      - { series: 'rampnode_problem{site="a", kind="silent"}', values: 1x20 }
      - { series: 'rampnode_problem{site="b", kind="silent"}', values: 1x20 }
    promql_expr_test:
      - { eval_time: 1m, expr: *firing , exp_samples: [] }
      - eval_time: 10m
        expr: *firing
        exp_samples:
          - { labels: '{alertname="RampNodeBrokerLost"}', value: 1 }

  - name: "unreadable messages"
    interval: 1m
    input_series:
      - { series: 'rampnode_monitor_refused_total', values: 3x9 4x10 }
    promql_expr_test:
      - { eval_time: 9m, expr: *firing , exp_samples: [] }
      - eval_time: 11m
        expr: *firing
        exp_samples:
          - { labels: '{alertname="RampNodeUnreadableMessages"}', value: 1 }

  - name: "a node that goes silent and then offline is one outage"
    interval: 1m
    input_series:
      - { series: 'rampnode_monitor_connected', values: 1x20 }
      - { series: 'rampnode_problem{site="a", kind="silent"}', values: 1x2 stale }
      - { series: 'rampnode_problem{site="a", kind="offline"}', values: _x3 1x17 }
      - { series: 'rampnode_problem{site="brief", kind="offline"}', values: 1x2 stale }
    promql_expr_test:
      - { eval_time: 4m, expr: *firing , exp_samples: [] }
      - eval_time: 5m
        expr: *firing
        exp_samples:
          - { labels: '{alertname="RampNodeNotReporting", site="a"}', value: 1 }

  - name: "an estimate that stays untrusted, but not one that settles after a restart"
    interval: 1m
    input_series:
      - { series: 'rampnode_problem{site="a", kind="untrusted"}', values: 1x20 }
      - { series: 'rampnode_problem{site="b", kind="fallback"}', values: 1x20 }
      - { series: 'rampnode_problem{site="restarted", kind="untrusted"}', values: 1x1 stale }
    promql_expr_test:
      - { eval_time: 14m, expr: *firing , exp_samples: [] }
      - eval_time: 15m
        expr: *firing
        exp_samples:
          - { labels: '{alertname="RampNodeNotTrusted", site="a"}', value: 1 }
          - { labels: '{alertname="RampNodeNotTrusted", site="b"}', value: 1 }

  - name: "a failed detector, but not the last word of a node that has gone"
    interval: 1m
    input_series:
      - { series: 'rampnode_detector_ok{site="a", lane="in2"}', values: 0x9 }
      - { series: 'rampnode_detector_ok{site="a", lane="in1"}', values: 1x9 }
      - { series: 'rampnode_problem{site="a", kind="detectorFault"}', values: 1x9 }
      - { series: 'rampnode_detector_ok{site="gone", lane="in1"}', values: 0x9 }
    promql_expr_test:
      - { eval_time: 4m, expr: *firing , exp_samples: [] }
      - eval_time: 5m
        expr: *firing
        exp_samples:
          - { labels: '{alertname="RampNodeDetectorFault", site="a", lane="in2"}', value: 1 }

  - name: "a silent RSU, but not a site that has none"
    interval: 1m
    input_series:
      - { series: 'rampnode_problem{site="a", kind="noCv"}', values: 1x20 }
      - { series: 'rampnode_has_rsu{site="loops-only"}', values: 0x20 }
    promql_expr_test:
      - { eval_time: 14m, expr: *firing , exp_samples: [] }
      - eval_time: 15m
        expr: *firing
        exp_samples:
          - { labels: '{alertname="RampNodeNoCvCounts", site="a"}', value: 1 }

  - name: "a suspect loop and a wrong CV share"
    interval: 1m
    input_series:
      - { series: 'rampnode_suspect{site="a", loop="mid2"}', values: 1x70 }
      - { series: 'rampnode_problem{site="b", kind="cvShare"}', values: 1x70 }
    promql_expr_test:
      - { eval_time: 59m, expr: *firing , exp_samples: [] }
      - eval_time: 60m
        expr: *firing
        exp_samples:
          - { labels: '{alertname="RampNodeSuspectLoop", site="a", loop="mid2"}', value: 1 }
          - { labels: '{alertname="RampNodeCvShareOff", site="b"}', value: 1 }

  - name: "three restarts in an hour, but not one"
    interval: 1m
    input_series:
      - { series: 'rampnode_uptime_seconds{site="a"}', values: 0+60x4 0+60x4 0+60x4 0+60x9 }
      - { series: 'rampnode_uptime_seconds{site="once"}', values: 0+60x4 0+60x20 }
    promql_expr_test:
      - { eval_time: 14m, expr: *firing , exp_samples: [] }
      - eval_time: 16m
        expr: *firing
        exp_samples:
          - { labels: '{alertname="RampNodeRestarting", site="a"}', value: 1 }

  - name: "memory that stays low, but not a dip before a collection"
    interval: 1m
    input_series:
      - { series: 'rampnode_free_memory_bytes{site="a"}', values: 5000x20 }
      - { series: 'rampnode_native_free_bytes{site="b"}', values: 9000x20 }
      - { series: 'rampnode_free_memory_bytes{site="dip"}', values: 5000x4 30000 5000x15 }
    promql_expr_test:
      - { eval_time: 14m, expr: *firing , exp_samples: [] }
      - eval_time: 16m
        expr: *firing
        exp_samples:
          - { labels: '{alertname="RampNodeLowMemory", site="a"}', value: 1 }
          - { labels: '{alertname="RampNodeLowMemory", site="b"}', value: 1 }

  - name: "cycles that go missing"
    interval: 1m
    input_series:
      - { series: 'rampnode_missing_cycles_total{site="a"}', values: 0x9 12x10 }
    promql_expr_test:
      - { eval_time: 9m, expr: *firing , exp_samples: [] }
      - eval_time: 11m
        expr: *firing
        exp_samples:
          - { labels: '{alertname="RampNodeLosingCycles", site="a"}', value: 1 }

  - name: "a full ramp and a long wait, unless the estimate is not trusted"
    interval: 1m
    input_series:
      - { series: 'rampnode_queue_vehicles{site="a"}', values: 31x20 }
      - { series: 'rampnode_capacity_vehicles{site="a"}', values: 32x20 }
      - { series: 'rampnode_wait_seconds{site="a"}', values: 300x20 }
      - { series: 'rampnode_wait_limit_seconds{site="a"}', values: 240x20 }
      - { series: 'rampnode_trusted{site="a"}', values: 1x20 }
      - { series: 'rampnode_queue_vehicles{site="unsure"}', values: 31x20 }
      - { series: 'rampnode_capacity_vehicles{site="unsure"}', values: 32x20 }
      - { series: 'rampnode_wait_seconds{site="unsure"}', values: 300x20 }
      - { series: 'rampnode_wait_limit_seconds{site="unsure"}', values: 240x20 }
      - { series: 'rampnode_trusted{site="unsure"}', values: 0x20 }
    promql_expr_test:
      - { eval_time: 9m, expr: *firing , exp_samples: [] }
      - eval_time: 10m
        expr: *firing
        exp_samples:
          - { labels: '{alertname="RampNodeRampFull", site="a"}', value: 1 }
          - { labels: '{alertname="RampNodeLongWait", site="a"}', value: 1 }

  - name: "loops that are all silent raise one warning, as the ramp may only be closed"
    interval: 1m
    input_series:
      - { series: 'rampnode_problem{site="a", kind="loopsSilent"}', values: 1x20 }
      - { series: 'rampnode_problem{site="a", kind="untrusted"}', values: 1x20 }
      - { series: 'rampnode_problem{site="a", kind="detectorFault"}', values: 1x20 }
      - { series: 'rampnode_detector_ok{site="a", lane="in1"}', values: 0x20 }
    promql_expr_test:
      - { eval_time: 14m, expr: *firing , exp_samples: [] }
      - eval_time: 20m
        expr: *firing
        exp_samples:
          - { labels: '{alertname="RampNodeLoopsSilent", site="a"}', value: 1 }

  - name: "a doubt that lasts, and a call of hours"
    interval: 1m
    input_series:
      - { series: 'rampnode_doubt{site="a", input="cvs"}', values: 1x70 }
      - { series: 'rampnode_doubt{site="brief", input="cvs"}', values: 1x30 stale }
      - { series: 'rampnode_problem{site="b", kind="longCall"}', values: _x60 1x10 }
    promql_expr_test:
      - { eval_time: 59m, expr: *firing , exp_samples: [] }
      - eval_time: 61m
        expr: *firing
        exp_samples:
          - { labels: '{alertname="RampNodeDoubtedInput", site="a", input="cvs"}', value: 1 }
          - { labels: '{alertname="RampNodeLongCall", site="b"}', value: 1 }
