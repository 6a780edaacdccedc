# Every replica reports the same values for an experiment, so each rule takes the maximum.
groups:
  - name: tailbound
    rules:
      - alert: TailboundNoArmWithinBudget
        expr: max by (experiment) (tailbound_experiment_feasibility_probability) < 0.05
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "No arm of {{ $labels.experiment }} is within budget"
          description: The least risky arm is being served. Add a better arm, or raise tau.
      - alert: TailboundServedRiskOverBudget
        # Early exploration visits arms over budget, so a young experiment is left alone.
        expr: |
          max by (experiment) (tailbound_experiment_served_risk) > max by (experiment) (tailbound_experiment_budget)
            and max by (experiment) (tailbound_experiment_losses) >= 1000
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "The losses served by {{ $labels.experiment }} are over budget"
          description: Their risk over the experiment's life is above tau. See on the dashboard which arms cause it.
      - alert: TailboundLossesNotArriving
        expr: |
          max by (experiment) (delta(tailbound_experiment_decisions[15m])) > 0
            and max by (experiment) (delta(tailbound_experiment_losses[15m]) - delta(tailbound_experiment_timed_out[15m])) < 0.5
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.experiment }} makes decisions, but no losses are reported"
          description: Nothing is being learned. Check the callers that report losses.
