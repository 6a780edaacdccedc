package dev.tailbound.bandit.experiment;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.load.Loads;
import dev.tailbound.bandit.rest.Rests;
import dev.tailbound.bandit.routing.Quotas;
import dev.tailbound.bandit.rule.LearnerSettings;
import dev.tailbound.bandit.segment.MemorySegmentStore;
import dev.tailbound.bandit.segment.Segment;
import dev.tailbound.bandit.segment.Segments;
import dev.tailbound.bandit.traffic.Failures;
import org.jspecify.annotations.Nullable;

/**
 * All that one experiment has learned. There is a common learner, and one for each segment. Loads, quotas and rests are kept once,
 * because an arm has them whoever calls it. Not thread-safe.
 */
public final class Learners {
    private final Learner common;
    private final Segments segments;
    private final Loads loads;

    /** They know nothing, and are kept only in memory. */
    public Learners(LearnerSettings settings) {
        this(new Segments(new Learner(settings), new MemorySegmentStore(), 0, 0, arm -> null));
    }

    public Learners(Segments segments) {
        this.common = segments.common();
        this.segments = segments;
        this.loads = new Loads(common.standings(), common.traffic(), common.unanswered(), common.watches());
    }

    public Learner common() {
        return common;
    }

    public Segments segments() {
        return segments;
    }

    public Loads loads() {
        return loads;
    }

    public Quotas quotas() {
        return new Quotas(common);
    }

    public Rests rests() {
        return new Rests(common);
    }

    /** Whether callers have reported any call as failed. */
    public boolean hasFailures() {
        return common.notes().mayHave(Failures.NOTE);
    }

    /** The view of a caller without a segment. */
    public CallerView everyone() {
        return new CallerView(this, null);
    }

    /** Creates the segment if it is new. If there is no room for it, the caller is treated as having no segment. */
    public CallerView use(@Nullable String segment) {
        return use(segment, common.rounds());
    }

    /** The same, where a new segment owns the decisions under its name after that round. */
    public CallerView use(@Nullable String segment, long createdAfter) {
        return new CallerView(this, segment == null ? null : segments.findOrCreate(segment, createdAfter));
    }

    /** For settling the decision of this round. If its segment has been deleted since, it counts only in the common learner. */
    public CallerView ofDecision(@Nullable String name, long round) {
        Segment segment = name == null ? null : segments.find(name);
        return new CallerView(this, segment != null && round > segment.createdAfter() ? segment : null);
    }

    /** For reading only. A segment that does not exist is shown as it would start. */
    public CallerView peek(@Nullable String segment) {
        return new CallerView(this, segment == null ? null : segments.peek(segment));
    }

    /** Forgets what is known of the arm, in every segment too. */
    public void reset(int arm) {
        common.reset(arm);
        loads.reset(arm);
        rests().reset(arm);
        segments.noteRestart(arm, true);
    }

    /** For an arm whose evidence holds calls that have turned out to be crowded. The segments' evidence holds them too. */
    public void restartAtLowLoad(int arm) {
        common.restartFrom(arm, metric -> loads.evidenceAtLowLoad(arm, metric));
        segments.noteRestart(arm, true);
    }

    public void markStored() {
        common.markStored();
        segments.markStored();
    }
}
