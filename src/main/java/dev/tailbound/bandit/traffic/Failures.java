package dev.tailbound.bandit.traffic;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.evidence.Summary;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An arm's calls that were reported as failed. The evidence holds only their losses, so its share of failures is read
 * from its top end. That way the share follows every restart and half-life of the evidence.
 */
public final class Failures {
    public static final Notes.Tag<Failures> NOTE = new Notes.Tag<>("failures", Failures.class, Failures::new);

    private long count;
    private long turnedAway;
    private double lowestLoss = Double.POSITIVE_INFINITY;

    /** For reading only. */
    public static Failures of(Notes notes, int arm) {
        return requireNonNullElse(notes.find(arm, NOTE), new Failures());
    }

    /** The same for the first so many arms together. */
    public static Failures ofAll(Notes notes, int arms) {
        Failures all = new Failures();
        IntStream.range(0, arms).forEach(arm -> all.addAll(of(notes, arm)));
        return all;
    }

    public long count() {
        return count;
    }

    public void add(Outcome failure) {
        count++;
        turnedAway += failure.wasTurnedAway() ? 1 : 0;
        lowestLoss = Math.min(lowestLoss, failure.loss());
    }

    public void addAll(Failures other) {
        count += other.count;
        turnedAway += other.turnedAway;
        lowestLoss = Math.min(lowestLoss, other.lowestLoss);
    }

    /** Null without losses. */
    public @Nullable Double shareOfEvidence(Summary losses) {
        return share(losses, count - turnedAway);
    }

    /** The same for losses that were served, which include those of calls that were turned away. */
    public @Nullable Double shareOfServed(Summary losses) {
        return share(losses, count);
    }

    private @Nullable Double share(Summary losses, long most) {
        // A failure's centroid may have been merged with a slightly lower one.
        double line = lowestLoss - 0.01 * Math.abs(lowestLoss) - Double.MIN_NORMAL;
        return losses.size() == 0
                ? null
                : (Double)
                        (most == 0
                                ? 0
                                : Math.min((double) most, losses.weightAbove(line))
                                        / losses.weightAbove(Double.NEGATIVE_INFINITY));
    }
}
