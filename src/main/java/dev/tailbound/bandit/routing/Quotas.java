package dev.tailbound.bandit.routing;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.traffic.Outcome;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;

/** What the arms have used of their limits, and how long each has asked to be left alone, across all segments. */
public record Quotas(Learner common) {
    private static final Notes.Tag<Usages> NOTE = new Notes.Tag<>("quotas", Usages.class, Usages::new);

    /** An excess needs attention only while it goes on, so it is remembered for less long than an incident. */
    private static final int OVER_LIMIT_MEMORY = Traffic.MEMORY / 5;

    /** One note holds all arms, since each decision changes the usage of every eligible arm. */
    private static final class Usages {
        @SuppressWarnings("NonApiType") // It is read back as this type, which keeps the stored order.
        private TreeMap<Integer, LimitUsage> byArm = new TreeMap<>();
    }

    /** False when every arm is sure to have room. */
    public boolean mayApply(Routing routing) {
        return !routing.limits().isEmpty() || common.notes().mayHave(NOTE);
    }

    public boolean hasRoom(int arm, Routing routing, long now) {
        return usageOf(arm).hasRoom(routing.limitOf(arm), common.unanswered().pending(arm), now);
    }

    public boolean awaitsRetryAfter(int arm, long now) {
        return usageOf(arm).awaitsRetryAfter(now);
    }

    /** Whether it has lately been served beyond its limit, and still has no room. */
    public boolean isOverLimit(int arm, Routing routing, long now) {
        long round = usageOf(arm).overLimitIn();
        return round > 0 && common.rounds() - round < OVER_LIMIT_MEMORY && !hasRoom(arm, routing, now);
    }

    /** The arm among these that is furthest behind its minimum, if any is by a whole call; or -1. */
    public int mostOwed(IntPredicate among, Routing routing) {
        int neediest = -1;
        double most = 1 - 1e-9;
        for (Map.Entry<Integer, Limit> limited : routing.limits().entrySet()) {
            double owed = usageOf(limited.getKey()).owedAfterARound(limited.getValue());
            if (owed > most && among.test(limited.getKey())) {
                neediest = limited.getKey();
                most = owed;
            }
        }
        return neediest;
    }

    public void noteDecision(int served, IntPredicate isEligible, IntPredicate isOwed, Routing routing, long now) {
        routing.limits().forEach((arm, limit) -> {
            if ((limit.maxShare() != null || limit.minShare() != null) && isEligible.test(arm)) {
                usageToChange(arm).noteRound(limit, arm == served, limit.minShare() != null && isOwed.test(arm));
            }
        });
        noteCall(served, routing, now);
    }

    /** Counts a call against the arm's rate. That includes calls which had no decision. */
    public void noteCall(int arm, Routing routing, long now) {
        Limit.Rate rate = routing.limitOf(arm).maxRate();
        if (rate != null) {
            usageToChange(arm).noteCall(rate, now);
        }
    }

    public void noteOverLimit(int arm) {
        usageToChange(arm).noteOverLimit(common.rounds());
    }

    public void noteOutcome(int arm, Outcome outcome, long now) {
        if (outcome.retryAfter() != null) {
            usageToChange(arm).restUntil(now + (long) Math.ceil(1000 * outcome.retryAfter()));
        }
    }

    private LimitUsage usageOf(int arm) {
        Usages all = common.notes().find(Notes.EXPERIMENT, NOTE);
        LimitUsage usageOf = all == null ? null : all.byArm.get(arm);
        return usageOf != null ? usageOf : new LimitUsage();
    }

    private LimitUsage usageToChange(int arm) {
        common.changes().markExperimentNote();
        return common.notes()
                .findOrCreate(Notes.EXPERIMENT, NOTE)
                .byArm
                .computeIfAbsent(arm, absent -> new LimitUsage());
    }
}
