package dev.tailbound.bandit.choice;

import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.bandit.routing.Quotas;
import dev.tailbound.bandit.rule.Standings;
import dev.tailbound.bandit.traffic.Call;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** One round on its way through the steps, each of which may narrow it. */
final class Shortlist {
    final CallerView caller;
    final Request request;
    final Quotas quotas;

    /** With each crowded arm as this round would find it. */
    final Standings standingsAtLoad;

    final Purpose purpose;

    /** The arms that take part in the draw, and those that may get a probe. Both are ascending, and never empty. */
    int[] contenders;

    int[] probeable;

    /** The eligible arms that are passed over for a limit; and whether that would have left none. */
    int[] full = {};

    boolean isOverLimit;

    /** The arms that are passed over because they gave no answer. */
    int[] resting = {};

    /** Null unless the round could have gone to the baseline, among these arms. */
    Call.@Nullable Coin coin;

    int[] ofBaseline = {};

    /** Only a decision may change anything. A forecast is of the very next round, and advice holds for many. */
    enum Purpose {
        DECISION,
        FORECAST,
        ADVICE
    }

    Shortlist(CallerView caller, Request request, Purpose purpose) {
        this.caller = caller;
        this.request = request;
        this.quotas = caller.learners().quotas();
        this.standingsAtLoad = caller.standingsAtLoad();
        this.purpose = purpose;
        this.contenders = request.eligible();
        this.probeable = request.eligible();
    }

    boolean isLive() {
        return purpose == Purpose.DECISION;
    }

    static int[] only(int[] arms, IntPredicate fit) {
        return Arrays.stream(arms).filter(fit).toArray();
    }

    /** The arms that fit, or all of them if none does. */
    static int[] preferring(int[] arms, IntPredicate fit) {
        int[] left = only(arms, fit);
        return left.length == 0 ? arms : left;
    }

    static boolean has(int[] arms, int arm) {
        return Arrays.binarySearch(arms, arm) >= 0;
    }
}
