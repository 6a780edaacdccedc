package dev.tailbound.bandit.safeguard;

import dev.tailbound.bandit.traffic.Traffic;
import java.util.Arrays;

/** The watch on every metric of every arm. */
final class Watches {
    private final Watch[][] byArm;
    private final Traffic traffic;

    Watches(int arms, int metrics, Traffic traffic, StoredWatches stored) {
        this.traffic = traffic;
        this.byArm = new Watch[arms][metrics];
        for (int arm = 0; arm < byArm.length; arm++) {
            restore(arm, stored);
        }
    }

    Watch of(int arm, int metric) {
        return byArm[arm][metric];
    }

    Backlog backlog(int arm) {
        return of(arm, 0).backlog();
    }

    boolean isSilent(int arm) {
        return backlog(arm).isSilent(traffic.served()[arm], traffic.reporting());
    }

    boolean isHung(int arm) {
        return backlog(arm).isHung(traffic.served()[arm], traffic.reporting());
    }

    double outstanding(int arm) {
        return backlog(arm).outstanding(traffic.served()[arm], traffic.reporting());
    }

    /** That of the metric which is down and fell last, or else the loss's. */
    OutageHistory latestOutage(int arm) {
        OutageHistory worst = of(arm, 0).outages();
        for (Watch watch : byArm[arm]) {
            OutageHistory outages = watch.outages();
            worst = outages.isDown() && (!worst.isDown() || outages.fellAt() > worst.fellAt()) ? outages : worst;
        }
        return worst;
    }

    boolean needsFollowUp(int arm) {
        for (Watch watch : byArm[arm]) {
            if (watch.outages().needsFollowUp()) {
                return true;
            }
        }
        return false;
    }

    /** A metric with nothing stored is watched from now on. */
    void restore(int arm, StoredWatches stored) {
        Arrays.setAll(byArm[arm], metric -> {
            byte[] bytes = stored.of(arm, metric);
            return bytes == null
                    ? (metric == 0 ? Watch.startingAt(traffic.rounds(), traffic.served()[arm]) : Watch.startingAt(0, 0))
                    : Watch.fromBytes(bytes);
        });
    }
}
