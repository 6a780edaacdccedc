package dev.tailbound.bandit.traffic;

import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.rule.Reason;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What was served, and what came of it. Nothing here is ever forgotten. */
public final class Traffic {
    private final long[] served;
    private final long[] reported;
    private final long[] timedOut;
    private final long[] imported;
    private final Evidence incurred;
    private long rounds;
    private @Nullable Boolean lastDraw;

    /**
     * One arm's counts.
     *
     * @param losses those of its decisions, the timed-out ones included
     * @param imported losses that belong to no decision
     */
    public record Counts(long decisions, long losses, long timedOut, long imported) {
        public static final Counts NONE = new Counts(0, 0, 0, 0);

        public long pending() {
            return decisions - losses;
        }
    }

    public Traffic(int arms) {
        this(Collections.nCopies(arms, Counts.NONE), new Evidence(), null);
    }

    /** Restores what {@link #of}, {@link #incurred} and {@link #lastDraw} gave. */
    public Traffic(List<Counts> arms, Evidence incurred, @Nullable Boolean lastDraw) {
        this.served = arms.stream().mapToLong(Counts::decisions).toArray();
        this.reported = arms.stream().mapToLong(Counts::losses).toArray();
        this.timedOut = arms.stream().mapToLong(Counts::timedOut).toArray();
        this.imported = arms.stream().mapToLong(Counts::imported).toArray();
        this.incurred = incurred;
        this.rounds = Arrays.stream(served).sum();
        this.lastDraw = lastDraw;
    }

    public long rounds() {
        return rounds;
    }

    public Counts of(int arm) {
        return new Counts(served[arm], reported[arm], timedOut[arm], imported[arm]);
    }

    public Counts total() {
        return new Counts(
                rounds,
                incurred.count(),
                Arrays.stream(timedOut).sum(),
                Arrays.stream(imported).sum());
    }

    /** The decisions so far, by arm. Every decision reads it, so it is no copy: do not change it. */
    public long[] served() {
        return served;
    }

    /** The losses of all decisions, with nothing imported. */
    public Evidence incurred() {
        return incurred;
    }

    /** Whether the latest draw over all active arms had one within budget. */
    public @Nullable Boolean lastDraw() {
        return lastDraw;
    }

    public void serve(int arm) {
        served[arm]++;
        rounds++;
    }

    public void noteDraw(Reason reason) {
        if (reason == Reason.WITHIN_BUDGET || reason == Reason.LEAST_RISK) {
            lastDraw = reason == Reason.WITHIN_BUDGET;
        }
    }

    public void settle(int arm, double loss, boolean byTimeout) {
        reported[arm]++;
        timedOut[arm] += byTimeout ? 1 : 0;
        incurred.add(loss);
    }

    public void addImported(int arm, long losses) {
        imported[arm] += losses;
    }
}
