package dev.tailbound.bandit.load;

import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.traffic.Call;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Each arm's decisions that have had no answer yet. Every decision, report and cancellation passes through here. Limits go by the
 * exact {@link #pending} count, safeguards by the reports that are still {@link #awaited}, and load curves by the calls that are
 * {@link #inFlight}. The three differ because callers report late, or not at all. Without safeguards only the first is kept.
 */
public final class UnansweredCalls {
    private final boolean hasSafeguards;
    private final Traffic traffic;
    private final Notes notes;
    private final IntConsumer changed;
    private final Backlog[] backlogs;

    /** {@code changed} is told of an arm that a mere decision has given something to store. */
    public UnansweredCalls(boolean hasSafeguards, Traffic traffic, Notes notes, IntConsumer changed) {
        this.hasSafeguards = hasSafeguards;
        this.traffic = traffic;
        this.notes = notes;
        this.changed = changed;
        this.backlogs = new Backlog[traffic.served().length];
        Arrays.setAll(backlogs, arm -> Backlog.startingAt(traffic.rounds(), served(arm)));
    }

    public long pending(int arm) {
        return traffic.of(arm).pending();
    }

    public double awaited(int arm) {
        return (backlogs[arm].awaitedFromEarlier() + sinceLastReport(arm)) / decisionsPerReport();
    }

    /** The reports that are still to come for the arm's decisions in these rounds. A later decision must have been answered. */
    public double awaitedBetween(int arm, long firstRound, long lastRound) {
        ArmLoad note = noteOf(arm);
        return note == null
                ? 0
                : note.inFlight.countBetween(firstRound, lastRound, traffic.rounds()) / decisionsPerReport();
    }

    public int inFlight(int arm) {
        ArmLoad note = noteOf(arm);
        long latestAnswered = traffic.reporting().latestAnswered();
        return note == null
                ? 0
                : (int) Math.min(pending(arm), note.inFlight.count(traffic.rounds(), served(arm), latestAnswered));
    }

    /** The load of the arm's next call, itself included. It is 0 while all callers are silent, which is not the arm's doing. */
    public int nextLoad(int arm) {
        return !hasSafeguards || traffic.reporting().overdue(traffic.rounds()) > 0 ? 0 : inFlight(arm) + 1;
    }

    /** The arm's decisions since its last report. */
    public long sinceLastReport(int arm) {
        return backlogs[arm].run(served(arm));
    }

    /** Whether the arm has gone far longer than usual without a report. */
    public boolean isSilent(int arm) {
        return hasSafeguards && backlogs[arm].isSilent(served(arm), decisionsPerReport());
    }

    /** Whether it is silent although a later decision has been answered, so that the silence is the arm's and not the callers'. */
    public boolean isHung(int arm) {
        long since = backlogs[arm].silentSince();
        return since > 0 && traffic.reporting().latestAnswered() > since && isSilent(arm);
    }

    public Backlog backlog(int arm) {
        return backlogs[arm];
    }

    public void restore(int arm, Backlog backlog) {
        backlogs[arm] = backlog;
    }

    /** Returns the load of the decision that the traffic counts next. */
    public int startCall(int arm) {
        if (hasSafeguards && notes.findOrCreate(arm, ArmLoad.NOTE).inFlight.catchUp(traffic.rounds(), served(arm))) {
            changed.accept(arm);
        }
        return nextLoad(arm);
    }

    /** This and the next two methods are called after the traffic has counted the event. */
    public void noteDecision(int arm) {
        if (isSilent(arm) != (backlogs[arm].silentSince() > 0)) {
            backlogs[arm] = backlogs[arm].withSilenceSince(isSilent(arm) ? traffic.rounds() : 0);
            changed.accept(arm);
        }
    }

    public void noteReport(Call call, boolean isOrdinary) {
        int arm = call.arm();
        backlogs[arm] = backlogs[arm].afterReport(
                traffic.rounds(), call.round(), isOrdinary, served(arm), decisionsPerReport());
        ArmLoad note = noteOf(arm);
        if (note != null) {
            long latestAnswered = traffic.reporting().latestAnswered();
            note.inFlight.end(call.round(), traffic.rounds(), served(arm), latestAnswered);
        }
    }

    public void noteCancellation(Call call) {
        int arm = call.arm();
        backlogs[arm] = backlogs[arm].afterCancellation(call.round());
        ArmLoad note = noteOf(arm);
        if (note != null) {
            note.inFlight.remove(call.round(), traffic.rounds(), served(arm));
        }
    }

    /** Calls from before a change in the arm must not hold back its traffic after the change. */
    public void stopAwaitingEarlierCalls(int arm) {
        backlogs[arm] = backlogs[arm].awaitingFromEarlier(0);
    }

    @Nullable
    ArmLoad noteOf(int arm) {
        return hasSafeguards ? notes.find(arm, ArmLoad.NOTE) : null;
    }

    private long served(int arm) {
        return traffic.served()[arm];
    }

    private double decisionsPerReport() {
        return traffic.reporting().decisionsPerReport();
    }
}
