package dev.tailbound.bandit.world;

import dev.tailbound.bandit.traffic.Outcome;

/** How a call ends, and after how many milliseconds its caller says so. A cancelled call has no outcome. */
public record Answer(Outcome outcome, double took) {
    public static final double NEVER = Double.POSITIVE_INFINITY;
    public static final Answer CANCELLED = new Answer(null, 0);

    public static Answer prompt(double loss) {
        return late(loss, 0);
    }

    public static Answer late(double loss, double took) {
        return new Answer(Outcome.reported(loss), took);
    }

    public double loss() {
        return outcome.loss();
    }

    public Answer after(double time) {
        return new Answer(outcome, time);
    }
}
