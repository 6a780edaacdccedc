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

    private Count all = Count.NONE;

    /** The failures that the evidence may have: not refusals, and not those from before a reset. */
    private Count inEvidence = Count.NONE;

    private record Count(long count, double lowestLoss) {
        static final Count NONE = new Count(0, Double.POSITIVE_INFINITY);

        Count plus(Count other) {
            return new Count(count + other.count, Math.min(lowestLoss, other.lowestLoss));
        }

        @Nullable
        Double shareOf(Summary losses) {
            if (losses.size() == 0) {
                return null;
            }
            // A failure's centroid may have been merged with a slightly lower one.
            double asBad =
                    count == 0 ? 0 : losses.weightAbove(lowestLoss - 0.01 * Math.abs(lowestLoss) - Double.MIN_NORMAL);
            return Math.min((double) count, asBad) / losses.weightAbove(Double.NEGATIVE_INFINITY);
        }
    }

    /** An empty note that is not kept, if the arm has none. */
    public static Failures of(Notes notes, int arm) {
        return requireNonNullElse(notes.find(arm, NOTE), new Failures());
    }

    /** The failures of the first so many arms together. */
    public static Failures ofAll(Notes notes, int arms) {
        Failures sum = new Failures();
        IntStream.range(0, arms).forEach(arm -> sum.addAll(of(notes, arm)));
        return sum;
    }

    public long count() {
        return all.count();
    }

    public void add(Outcome failure) {
        Count one = new Count(1, failure.loss());
        all = all.plus(one);
        inEvidence = failure.wasRefused() ? inEvidence : inEvidence.plus(one);
    }

    public void addAll(Failures other) {
        all = all.plus(other.all);
        inEvidence = inEvidence.plus(other.inEvidence);
    }

    public void forgetEvidence() {
        inEvidence = Count.NONE;
    }

    /** Null without losses. */
    public @Nullable Double shareOfEvidence(Summary losses) {
        return inEvidence.shareOf(losses);
    }

    /** The same for losses that were served. */
    public @Nullable Double shareOfServed(Summary losses) {
        return all.shareOf(losses);
    }
}
