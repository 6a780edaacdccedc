package dev.tailbound.bandit.routing;

import com.fasterxml.jackson.annotation.JsonFormat;
import java.util.ArrayList;
import java.util.List;

/** What one arm has used of its limit. */
final class LimitUsage {
    /** An arm may run ahead of its share by one call and this many rounds' worth, so that a share does not force a strict rotation. */
    private static final double SLACK_ROUNDS = 10;

    /** What is owed beyond this many calls is let go, so that a minimum never comes as a burst. */
    private static final double MOST_OWED = 3;

    /** A rate's window expires in this many parts. That bounds the note, and wastes under 2% of the rate. */
    private static final int PARTS = 64;

    /** Oldest first. */
    private List<Calls> calls = new ArrayList<>();

    private double aheadOfMaximum;
    private double owed;
    private long restsUntil;
    private long overLimitIn;

    @JsonFormat(shape = JsonFormat.Shape.ARRAY)
    record Calls(long latestAt, long count) {}

    boolean awaitsRetryAfter(long now) {
        return now < restsUntil;
    }

    boolean hasRoom(Limit limit, long pending, long now) {
        Limit.Rate rate = limit.maxRate();
        boolean hasRate = rate == null || callsSince(now - rate.per().toMillis()) < rate.calls();
        boolean hasShare = limit.maxShare() == null
                || (limit.maxShare() > 0 && aheadOfMaximum <= (SLACK_ROUNDS + 1) * limit.maxShare());
        return !awaitsRetryAfter(now)
                && hasRate
                && hasShare
                && (limit.maxInFlight() == null || pending < limit.maxInFlight());
    }

    /** The calls that it would be short of its minimum after one more round without it. */
    double owedAfterARound(Limit limit) {
        return limit.leastShare() == 0 ? 0 : owed + limit.leastShare();
    }

    long overLimitIn() {
        return overLimitIn;
    }

    /** For a round in which the arm was eligible. */
    void noteRound(Limit limit, boolean isServed, boolean isOwed) {
        int served = isServed ? 1 : 0;
        double mostAhead = 2 * (SLACK_ROUNDS * limit.mostShare() + 1);
        aheadOfMaximum = Math.max(0, Math.min(mostAhead, aheadOfMaximum + served - limit.mostShare()));
        owed = isOwed ? Math.max(-SLACK_ROUNDS, Math.min(MOST_OWED, owed + limit.leastShare() - served)) : owed;
    }

    void noteCall(Limit.Rate rate, long now) {
        long window = rate.per().toMillis();
        Calls last = calls.isEmpty() ? null : calls.get(calls.size() - 1);
        if (last != null && now / (window / PARTS) <= last.latestAt() / (window / PARTS)) {
            calls.set(calls.size() - 1, new Calls(Math.max(now, last.latestAt()), last.count() + 1));
        } else {
            // A turn that waited for the lock has an earlier time, and must still see its whole window.
            calls.removeIf(old -> old.latestAt() < now - 2 * window);
            calls.add(new Calls(now, 1));
        }
    }

    void restUntil(long time) {
        restsUntil = Math.max(restsUntil, time);
    }

    void noteOverLimit(long round) {
        overLimitIn = round;
    }

    private long callsSince(long time) {
        long count = 0;
        for (int i = calls.size() - 1; i >= 0 && calls.get(i).latestAt() >= time; i--) {
            count += calls.get(i).count();
        }
        return count;
    }
}
