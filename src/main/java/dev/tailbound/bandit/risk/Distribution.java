package dev.tailbound.bandit.risk;

/** A distribution of losses, as far as the risk measures need to know it. */
public interface Distribution {
    double mean();

    double variance();

    /** The same with one more atom above all others. A fitted distribution has its tail already, and stays as it is. */
    default Distribution withAtom(double value, double weight) {
        return this;
    }

    /** The mean of the tail. */
    double cvar(Tail tail);

    /** {@code ln E[exp(gamma * loss)] / gamma}, for a positive gamma. */
    double entropic(double gamma);
}
