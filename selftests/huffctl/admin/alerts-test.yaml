# SPDX-License-Identifier: GPL-2.0
#
# For "promtool test rules".
rule_files:
  - ../../../userspace/report/huffcomp-alerts.yaml
evaluation_interval: 1m

tests:
  - name: a healthy machine, and one with a setting that is pending
    interval: 1m
    input_series:
      - {series: 'huffcomp_problem{instance="a",id="swap_full"}', values: 0x40}
      - {series: 'huffcomp_problem{instance="a",id="stock_zram"}', values: 0x40}
      - {series: 'huffcomp_pending{instance="a",id="level"}', values: 1x40}
      - {series: 'huffcomp_decompress_latency_seconds_bucket{instance="a",le="1.6383e-05"}', values: 0+995x40}
      - {series: 'huffcomp_decompress_latency_seconds_bucket{instance="a",le="0.004194303"}', values: 0+1000x40}
      - {series: 'huffcomp_decompress_latency_seconds_bucket{instance="a",le="+Inf"}', values: 0+1000x40}
      - {series: 'node_textfile_mtime_seconds{instance="a",file="huffcomp.prom"}', values: 0+60x40}
    promql_expr_test:
      - {expr: ALERTS, eval_time: 40m, exp_samples: []}

  - name: failed writes page someone soon, and stop doing so
    interval: 1m
    input_series:
      - {series: 'huffcomp_problem{instance="a",id="zram_io_errors"}', values: 1x9 0x30}
    alert_rule_test:
      - alertname: HuffcompSwapInDanger
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: critical, instance: a, id: zram_io_errors}
            exp_annotations:
              summary: a has zram_io_errors; run huffctl there for the cause and a remedy
      - {alertname: HuffcompSwapInDanger, eval_time: 11m, exp_alerts: []}

  - name: each lasting problem raises one alert
    interval: 1m
    input_series:
      - {series: 'huffcomp_problem{instance="a",id="zram_algorithm"}', values: 1x40}
      - {series: 'huffcomp_problem{instance="a",id="swap_too_small"}', values: 1x40}
    alert_rule_test:
      - {alertname: HuffcompProblem, eval_time: 10m, exp_alerts: []}
      - alertname: HuffcompProblem
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a, id: zram_algorithm}
            exp_annotations:
              summary: a has zram_algorithm; run huffctl there for the cause and a remedy
    promql_expr_test:
      - {expr: count(ALERTS), eval_time: 20m, exp_samples: [{labels: '{}', value: 2}]}

  - name: slow calls, and a timer that has stopped
    interval: 1m
    input_series:
      - {series: 'huffcomp_decompress_latency_seconds_bucket{instance="a",le="0.001048575"}', values: 0+950x40}
      - {series: 'huffcomp_decompress_latency_seconds_bucket{instance="a",le="0.004194303"}', values: 0+1000x40}
      - {series: 'huffcomp_decompress_latency_seconds_bucket{instance="a",le="+Inf"}', values: 0+1000x40}
      - {series: 'node_textfile_mtime_seconds{instance="a",file="/var/lib/prometheus/node-exporter/huffcomp.prom"}', values: 60x40}
      - {series: 'node_textfile_mtime_seconds{instance="a",file="apt.prom"}', values: 60x40}
    alert_rule_test:
      - alertname: HuffcompSlowDecompression
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a}
            exp_annotations:
              summary: On a, one page in a hundred takes over 1 ms to decompress
      - alertname: HuffcompMetricsStale
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a, file: /var/lib/prometheus/node-exporter/huffcomp.prom}
            exp_annotations:
              summary: huffcomp-metrics.timer has stopped writing on a
