package dev.tailbound.bandit.rest;

/** How some decisions ended. */
record Endings(double unused, double used) {
    static final Endings NONE = new Endings(0, 0);

    /** A run of cancellations is compared with so many decisions. */
    static final int COMPARED = 32;

    Endings plus(Endings more) {
        return new Endings(unused + more.unused, used + more.used);
    }

    Endings without(Endings part) {
        return new Endings(Math.max(0, unused - part.unused), Math.max(0, used - part.used));
    }

    /** As many decisions as are compared: first these, and then some of the others if there is room. */
    Endings filledUpWith(Endings others) {
        return atMost(COMPARED).plus(others.atMost(COMPARED - unused - used));
    }

    /** The same mix, of no more than so many decisions. */
    private Endings atMost(double count) {
        double kept = unused + used <= count ? 1 : Math.max(0, count) / Math.max(1, unused + used);
        return new Endings(kept * unused, kept * used);
    }

    /** The chance that the next so many all go unused, by Laplace's rule of succession. */
    double chanceOfARun(long length) {
        double chance = 1;
        for (int i = 1; i <= Math.round(used) + 1; i++) {
            chance *= (unused + i) / (unused + i + length);
        }
        return chance;
    }
}
