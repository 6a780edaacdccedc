# For `promtool test rules`. Each experiment is named for the one alert that it should raise.
rule_files: [../../../../helm/tailbound/monitoring/alerts.yaml]
tests:
  - interval: 1m
    input_series:
      - {series: tailbound_ready, values: 1+0x60}
      - {series: 'tailbound_experiment_feasibility_probability{experiment="infeasible"}', values: 0.01+0x60}
      - {series: 'tailbound_experiment_feasibility_probability{experiment="healthy"}', values: 0.99+0x60}
      - {series: 'tailbound_experiment_recent_risk{experiment="risky"}', values: 500+0x60}
      - {series: 'tailbound_experiment_budget{experiment="risky"}', values: 380+0x60}
      - {series: 'tailbound_experiment_losses{experiment="risky"}', values: 5000+0x60}
      - {series: 'tailbound_experiment_recent_risk{experiment="healthy"}', values: 300+0x60}
      - {series: 'tailbound_experiment_served_risk{experiment="healthy"}', values: 900+0x60}
      - {series: 'tailbound_experiment_attention{experiment="healthy", code="arm-down"}', values: 0+0x60}
      - {series: 'tailbound_experiment_attention{experiment="hung", code="arm-silent"}', values: 1+0x60}
      - {series: 'tailbound_experiment_attention{experiment="broke", code="arm-refusing"}', values: 1+0x60}
      - {series: 'tailbound_experiment_attention{experiment="ignored", code="arm-unused"}', values: 1+0x60}
      - {series: 'tailbound_experiment_attention{experiment="pinned", code="pinned-over-budget"}', values: 1+0x60}
      - {series: 'tailbound_experiment_attention{experiment="crowded", code="too-many-segments"}', values: 1+0x60}
      - {series: 'tailbound_experiment_attention{experiment="broken", code="unreadable"}', values: 1+0x60}
      - {series: 'tailbound_experiment_attention{experiment="capped", code="over-limit"}', values: 1+0x60}
      - {series: 'tailbound_experiment_attention{experiment="swamped", code="out-of-capacity"}', values: 1+0x60}
      - {series: 'tailbound_experiment_budget{experiment="healthy"}', values: 380+0x60}
      - {series: 'tailbound_experiment_decisions{experiment="healthy"}', values: 5000+10x60}
      - {series: 'tailbound_experiment_losses{experiment="healthy"}', values: 5000+10x60}
      - {series: 'tailbound_experiment_timed_out{experiment="healthy"}', values: 0+1x60}
      - {series: 'tailbound_experiment_decisions{experiment="unreported"}', values: 0+10x60}
      - {series: 'tailbound_experiment_losses{experiment="unreported"}', values: 0+10x60}
      - {series: 'tailbound_experiment_timed_out{experiment="unreported"}', values: 0+10x60}
      - {series: 'tailbound_experiment_cancelled{experiment="unreported"}', values: 0+0x60}
      - {series: 'tailbound_experiment_cancelled{experiment="healthy"}', values: 0+0x60}
    promql_expr_test:
      - expr: count by (alertname, experiment) (ALERTS{alertstate="firing"})
        eval_time: 50m
        exp_samples:
          - {labels: '{alertname="TailboundArmOutOfOrder", experiment="hung"}', value: 1}
          - {labels: '{alertname="TailboundArmOutOfOrder", experiment="broke"}', value: 1}
          - {labels: '{alertname="TailboundArmOutOfOrder", experiment="ignored"}', value: 1}
          - {labels: '{alertname="TailboundPinnedOverBudget", experiment="pinned"}', value: 1}
          - {labels: '{alertname="TailboundNeedsTuning", experiment="crowded"}', value: 1}
          - {labels: '{alertname="TailboundExperimentUnreadable", experiment="broken"}', value: 1}
          - {labels: '{alertname="TailboundOverLimit", experiment="capped"}', value: 1}
          - {labels: '{alertname="TailboundOutOfCapacity", experiment="swamped"}', value: 1}
          - {labels: '{alertname="TailboundNoArmWithinBudget", experiment="infeasible"}', value: 1}
          - {labels: '{alertname="TailboundServedRiskOverBudget", experiment="risky"}', value: 1}
          - {labels: '{alertname="TailboundLossesNotArriving", experiment="unreported"}', value: 1}
  # Two installs share a key. In one, losses stop after 20 minutes.
  - interval: 1m
    input_series:
      - {series: tailbound_ready, values: 1+0x60}
      - {series: 'tailbound_experiment_decisions{experiment="e", job="stops"}', values: 0+10x60}
      - {series: 'tailbound_experiment_losses{experiment="e", job="stops"}', values: 0+10x20 200+0x40}
      - {series: 'tailbound_experiment_timed_out{experiment="e", job="stops"}', values: 0+0x60}
      - {series: 'tailbound_experiment_cancelled{experiment="e", job="stops"}', values: 0+0x60}
      - {series: 'tailbound_experiment_decisions{experiment="e", job="well"}', values: 0+10x60}
      - {series: 'tailbound_experiment_losses{experiment="e", job="well"}', values: 0+10x60}
      - {series: 'tailbound_experiment_timed_out{experiment="e", job="well"}', values: 0+0x60}
      - {series: 'tailbound_experiment_cancelled{experiment="e", job="well"}', values: 0+0x60}
    promql_expr_test:
      - expr: count by (alertname, job) (ALERTS{alertstate="firing"})
        eval_time: 34m
      - expr: count by (alertname, job) (ALERTS{alertstate="firing"})
        eval_time: 35m
        exp_samples:
          - {labels: '{alertname="TailboundLossesNotArriving", job="stops"}', value: 1}
  # These experiments are beyond the busiest, so they have no other gauge.
  - interval: 1m
    input_series:
      - {series: 'tailbound_experiment_attention{experiment="infeasible", code="none-within-budget"}', values: 1+0x60}
      - {series: 'tailbound_experiment_attention{experiment="risky", code="served-over-budget"}', values: 1+0x60}
      - {series: 'tailbound_experiment_attention{experiment="unreported", code="losses-not-arriving"}', values: 1+0x60}
      - {series: tailbound_ready, values: 1+0x60}
    promql_expr_test:
      - expr: count by (alertname, experiment) (ALERTS{alertstate="firing"})
        eval_time: 50m
        exp_samples:
          - {labels: '{alertname="TailboundNoArmWithinBudget", experiment="infeasible"}', value: 1}
          - {labels: '{alertname="TailboundServedRiskOverBudget", experiment="risky"}', value: 1}
          - {labels: '{alertname="TailboundLossesNotArriving", experiment="unreported"}', value: 1}
  # Each job is named for what happens to it.
  - interval: 1m
    input_series:
      - {series: 'tailbound_ready{job="stopped"}', values: 1+0x10 stale}
      - {series: 'tailbound_ready{job="no-database"}', values: 1+0x10 0+0x50}
      - {series: 'tailbound_ready{job="one-left", instance="1"}', values: 0+0x60}
      - {series: 'tailbound_ready{job="one-left", instance="2"}', values: 1+0x60}
      - {series: 'tailbound_ready{job="failing"}', values: 1+0x60}
      - {series: 'http_server_requests_seconds_count{job="one-left", status="503", uri="/actuator/health/**"}', values: 0+12x60}
      - {series: 'http_server_requests_seconds_count{job="one-left", status="201", uri="/v1"}', values: 0+100x60}
      - {series: 'http_server_requests_seconds_count{job="failing", status="500", uri="/v1"}', values: 0+2x60}
      - {series: 'http_server_requests_seconds_count{job="failing", status="201", uri="/v1"}', values: 0+100x60}
      - {series: 'http_server_requests_seconds_count{job="stranger", status="500", uri="/v1"}', values: 0+100x60}
    promql_expr_test:
      - expr: count by (alertname, job) (ALERTS{alertstate="firing"})
        eval_time: 14m
        exp_samples:
          - {labels: '{alertname="TailboundNoReadyReplica", job="stopped"}', value: 1}
          - {labels: '{alertname="TailboundNoReadyReplica", job="no-database"}', value: 1}
          - {labels: '{alertname="TailboundServerErrors", job="failing"}', value: 1}
  # It never started.
  - interval: 1m
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 3m
        exp_samples:
          - {labels: '{alertname="TailboundNoReadyReplica"}', value: 1}
