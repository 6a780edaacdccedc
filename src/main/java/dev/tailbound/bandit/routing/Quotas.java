package dev.tailbound.bandit.routing;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.traffic.Outcome;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;

/** The accounts of the arms that have a limit or were told to rest, across all segments. */
public record Quotas(Learner common) {
    private static final Notes.Tag<Accounts> NOTE = new Notes.Tag<>("quotas", Accounts.class, Accounts::new);
    private static final int LATELY = 1000;

    /** One note for all, since each decision changes the account of every eligible arm. */
    private static final class Accounts {
        @SuppressWarnings("NonApiType") // It is read back as this type, which keeps the stored order.
        private TreeMap<Integer, LimitUsage> byArm = new TreeMap<>();
    }

    /** False when every arm is sure to have room. */
    public boolean apply(Routing routing) {
        return !routing.limits().isEmpty() || common.notes().mayHave(NOTE);
    }

    public boolean hasRoom(int arm, Routing routing, long now) {
        return account(arm).hasRoom(routing.limitOf(arm), common.unanswered().pending(arm), now);
    }

    public boolean isResting(int arm, long now) {
        return account(arm).isResting(now);
    }

    /** Whether it has lately been served beyond its limit, and still has no room. */
    public boolean isOverLimit(int arm, Routing routing, long now) {
        long round = account(arm).overLimitIn();
        return round > 0 && common.traffic().rounds() - round < LATELY && !hasRoom(arm, routing, now);
    }

    /** The arm among these that is furthest behind its minimum, if any is by a whole call; or -1. */
    public int mostOwed(IntPredicate among, Routing routing) {
        int neediest = -1;
        double most = 1 - 1e-9;
        for (Map.Entry<Integer, Limit> limited : routing.limits().entrySet()) {
            double owed = account(limited.getKey()).owedAfterARound(limited.getValue());
            if (owed > most && among.test(limited.getKey())) {
                neediest = limited.getKey();
                most = owed;
            }
        }
        return neediest;
    }

    public void noteDecision(int served, IntPredicate isEligible, IntPredicate works, Routing routing, long now) {
        routing.limits().forEach((arm, limit) -> {
            if ((limit.maxShare() != null || limit.minShare() != null) && isEligible.test(arm)) {
                changing(arm).noteRound(limit, arm == served, limit.minShare() != null && works.test(arm));
            }
        });
        noteCall(served, routing, now);
    }

    /** Also for a call that had no decision. */
    public void noteCall(int arm, Routing routing, long now) {
        Limit.Rate rate = routing.limitOf(arm).maxRate();
        if (rate != null) {
            changing(arm).noteCall(rate, now);
        }
    }

    public void noteOverLimit(int arm) {
        changing(arm).noteOverLimit(common.traffic().rounds());
    }

    public void noteOutcome(int arm, Outcome outcome, long now) {
        if (outcome.retryAfter() != null) {
            changing(arm).restUntil(now + (long) Math.ceil(1000 * outcome.retryAfter()));
        }
    }

    private LimitUsage account(int arm) {
        Accounts all = common.notes().find(Notes.WHOLE, NOTE);
        LimitUsage account = all == null ? null : all.byArm.get(arm);
        return account != null ? account : new LimitUsage();
    }

    private LimitUsage changing(int arm) {
        common.changes().markWhole();
        return common.notes().open(Notes.WHOLE, NOTE).byArm.computeIfAbsent(arm, absent -> new LimitUsage());
    }
}
