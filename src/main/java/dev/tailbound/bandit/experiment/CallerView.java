package dev.tailbound.bandit.experiment;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.Draws;
import dev.tailbound.bandit.load.LoadEffects;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.rule.Standings;
import dev.tailbound.bandit.segment.Segment;
import dev.tailbound.bandit.traffic.Call;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An experiment's learners as one caller meets them. The segment is null for a caller that has none. It is good for one command. */
public record CallerView(Learners learners, @Nullable Segment segment) {
    /** Whether the caller's segment differs from the others, and so goes by its own evidence. */
    public boolean isAlone() {
        return segment != null && segment.isAlone();
    }

    public Learner common() {
        return learners.common();
    }

    /** The segment's learner, or else the common one. */
    public Learner own() {
        return segment == null ? common() : segment.own();
    }

    /** The learner whose evidence decides for this caller. */
    public Learner decider() {
        return isAlone() ? own() : common();
    }

    public Traffic traffic() {
        return own().traffic();
    }

    public Goal goal() {
        return own().settings().goal();
    }

    public boolean hasTheTauOf(Learner learner) {
        return goal().budget(0).tau() == learner.settings().budget().tau();
    }

    public ArmHealth health() {
        return new ArmHealth(this);
    }

    /** The arms by the evidence, which has only calls that were not crowded. */
    public Standings standings() {
        return decider().standings().under(goal());
    }

    /** The same, with each crowded arm as its next call would find it. */
    public Standings standingsAtLoad() {
        return learners.loads().hasCurves() ? loadEffects().standingsAtLoad() : standings();
    }

    /** The same, with each arm that has a load curve judged by the calls that it has lately had. */
    public Standings standingsAsServed() {
        return learners.loads().hasCurves()
                ? loadEffects().standingsAsServed(decider().notes(), decider().rounds())
                : standings();
    }

    public LoadEffects loadEffects() {
        return learners.loads().effectsOn(standings());
    }

    /** The source is {@link Draws.Inputs#draw}, or a cache in front of it. */
    public Assessment assess(int draws, Function<Draws.Inputs, Draws> source) {
        return new Assessment(
                standingsAsServed(),
                new Assessment.Sampling(draws, decider().settings().seed(), source));
    }

    /** Gives the next round to this arm. */
    public Call serve(int arm, Call.Kind kind, Call.@Nullable Coin coin) {
        if (segment != null) {
            own().countDecision(arm);
        }
        int load = common().countDecision(arm);
        learners.rests().noteDecision(arm);
        return new Call(arm, common().rounds(), segment == null ? 0 : own().rounds(), kind, load, coin);
    }

    /** For a call that has just happened without a decision. It is dated as if it were the next round's. */
    public Call observed(int arm) {
        return new Call(arm, common().rounds() + 1, own().rounds() + 1, Call.Kind.OBSERVED, 0, null);
    }
}
