package dev.tailbound.bandit.risk;

public record Gaussian(double mean, double stdDev) implements Distribution {
    @Override
    public double variance() {
        return stdDev * stdDev;
    }

    @Override
    public double cvar(Tail tail) {
        return mean + stdDev * tail.standardCvar();
    }

    @Override
    public double entropic(double gamma) {
        return mean + gamma * variance() / 2;
    }
}
