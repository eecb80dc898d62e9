# SPDX-License-Identifier: GPL-2.0
#
# Prometheus alert rules for what huffcomp-metrics.timer writes.
groups:
  - name: huffcomp
    rules:
      - alert: HuffcompSwapInDanger
        expr: >-
          huffcomp_problem{id=~"swap_missing|swap_too_small|swap_full|zram_memory_limit|zram_io_errors|decode_errors"} == 1
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} has {{ $labels.id }}; run huffctl there for the cause and a remedy"

      - alert: HuffcompProblem
        expr: >-
          huffcomp_problem{id!~"swap_missing|swap_too_small|swap_full|zram_memory_limit|zram_io_errors|decode_errors"} == 1
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} has {{ $labels.id }}; run huffctl there for the cause and a remedy"

      # Needs "huffctl set timing on". Healthy calls take microseconds.
      - alert: HuffcompSlowDecompression
        expr: >-
          histogram_quantile(0.99, rate(huffcomp_decompress_latency_seconds_bucket[10m])) > 0.001
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "On {{ $labels.instance }}, one page in a hundred takes over 1 ms to decompress"

      # The exporter goes on serving an old file, which would silence the rules above.
      - alert: HuffcompMetricsStale
        expr: time() - node_textfile_mtime_seconds{file=~"(.*/)?huffcomp.prom"} > 600
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "huffcomp-metrics.timer has stopped writing on {{ $labels.instance }}"
