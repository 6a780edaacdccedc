# Every replica reports the same values for an experiment, so each rule takes the maximum over replicas.
# The other labels stay, so that two installs with an experiment of the same key stay apart.
groups:
  - name: tailbound
    rules:
      - alert: TailboundNoArmWithinBudget
        expr: max without (instance, pod) (tailbound_experiment_feasibility_probability) < 0.05
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "No arm of {{ $labels.experiment }} is within budget"
          description: The least risky arm is being served. Add a better arm, or raise tau.
      - alert: TailboundServedRiskOverBudget
        # Early exploration visits arms over budget, so a young experiment is left alone.
        expr: |
          max without (instance, pod) (tailbound_experiment_served_risk) > max without (instance, pod) (tailbound_experiment_budget)
            and max without (instance, pod) (tailbound_experiment_losses) >= 1000
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "The losses served by {{ $labels.experiment }} are over budget"
          description: Their risk over the experiment's life is above tau. See on the dashboard which arms cause it.
      - alert: TailboundLossesNotArriving
        expr: |
          max without (instance, pod) (delta(tailbound_experiment_losses[2m]) - delta(tailbound_experiment_timed_out[2m])) < 0.5
            and max without (instance, pod) (delta(tailbound_experiment_decisions[10m]) - delta(tailbound_experiment_cancelled[10m])) > 0.5
        # With the window of 2 minutes, that is 15 without a loss.
        for: 13m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.experiment }} makes decisions, but no losses are reported"
          description: Nothing is being learned. Check the callers that report losses.
