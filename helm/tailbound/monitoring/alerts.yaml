# Every replica reports the same values for an experiment, so each rule takes the maximum over replicas.
# The other labels stay, so that two installs with an experiment of the same key stay apart.
# Only the busiest experiments have every gauge, but any that needs attention has that one.
groups:
  - name: tailbound
    rules:
      - alert: TailboundNoReadyReplica
        # A service that has stopped has no series, so it is known by those of the last day.
        expr: |
          (group by (namespace, job) (last_over_time(tailbound_ready[1d])) unless group by (namespace, job) (tailbound_ready == 1))
            or on () absent(tailbound_ready)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "No replica of Tailbound is ready: {{ $labels.job }}"
          description: The service is down, cannot be scraped, or has no database to write to. Callers use their fallback.
      - alert: TailboundServerErrors
        # Other Spring services have a metric of the same name.
        expr: |
          sum by (namespace, job) (rate(http_server_requests_seconds_count{status=~"5..", uri!~"/actuator.*"}[5m]))
            / sum by (namespace, job) (rate(http_server_requests_seconds_count{uri!~"/actuator.*"}[5m])) > 0.01
            and on (namespace, job) tailbound_ready
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "Over 1% of Tailbound's replies are 5xx: {{ $labels.job }}"
          description: Look at the database, the queue's depth and the service's log.
      - alert: TailboundNoArmWithinBudget
        expr: |
          max without (instance, pod) (tailbound_experiment_feasibility_probability) < 0.05
            or max without (instance, pod, code) (tailbound_experiment_attention{code="none-within-budget"}) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "No arm of {{ $labels.experiment }} is within budget"
          description: The least risky arm is being served. Add a better arm, or raise tau.
      - alert: TailboundServedRiskOverBudget
        # Early exploration visits arms over budget, so a young experiment is left alone.
        expr: |
          max without (instance, pod) (tailbound_experiment_recent_risk) > max without (instance, pod) (tailbound_experiment_budget)
            and max without (instance, pod) (tailbound_experiment_losses) >= 1000
            or max without (instance, pod, code) (tailbound_experiment_attention{code="served-over-budget"}) > 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "The losses served by {{ $labels.experiment }} are over budget"
          description: The risk of the latest few thousand is above tau. See on the dashboard which arms cause it.
      - alert: TailboundLossesNotArriving
        expr: |
          max without (instance, pod) (delta(tailbound_experiment_losses[2m]) - delta(tailbound_experiment_timed_out[2m])) < 0.5
            and max without (instance, pod) (delta(tailbound_experiment_decisions[10m]) - delta(tailbound_experiment_cancelled[10m])) > 0.5
            or max without (instance, pod, code) (tailbound_experiment_attention{code="losses-not-arriving"}) > 0
        # With the window of 2 minutes, that is 15 without a loss.
        for: 13m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.experiment }} makes decisions, but no losses are reported"
          description: Nothing is being learned. Check the callers that report losses.
      - alert: TailboundArmOutOfOrder
        expr: max without (instance, pod) (tailbound_experiment_attention{code=~"arm-down|arm-silent|arm-refusing|arm-unused"}) > 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "An arm of {{ $labels.experiment }} is out of order: {{ $labels.code }}"
          description: Traffic has left it, unless it is pinned or sticky. The dashboard says which, and since when.
      - alert: TailboundOutOfCapacity
        expr: max without (instance, pod) (tailbound_experiment_attention{code="out-of-capacity"}) > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "The arms of {{ $labels.experiment }} cannot keep up"
          description: Every arm that works is too crowded to be within budget. Add capacity, or send fewer calls.
      - alert: TailboundOverLimit
        expr: max without (instance, pod) (tailbound_experiment_attention{code="over-limit"}) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.experiment }} gets more calls than its limits allow"
          description: Every eligible arm is at a limit, so one is served beyond its own. Raise a limit, or add an arm.
      - alert: TailboundPinnedOverBudget
        expr: max without (instance, pod) (tailbound_experiment_attention{code="pinned-over-budget"}) > 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.experiment }} is pinned to an arm that is over budget"
          description: Nothing can move the traffic until the pin is removed.
      - alert: TailboundExperimentUnreadable
        expr: max without (instance, pod) (tailbound_experiment_attention{code="unreadable"}) > 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "The stored state of {{ $labels.experiment }} cannot be read"
          description: Its callers may be getting errors. The service's log has the cause. Restore a backup, or rebuild the experiment from its log.
      - alert: TailboundNeedsTuning
        expr: |
          max without (instance, pod)
            (tailbound_experiment_attention{code=~"metric-not-reported|segment-needed|saturated-tail|too-many-segments"}) > 0
        for: 30m
        labels: {severity: info}
        annotations:
          summary: "{{ $labels.experiment }} needs attention: {{ $labels.code }}"
          description: Its status says what to change.
