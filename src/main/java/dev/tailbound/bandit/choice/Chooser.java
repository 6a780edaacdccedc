package dev.tailbound.bandit.choice;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.Forecast;
import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.rule.Reason;
import dev.tailbound.bandit.rule.Redraw;
import dev.tailbound.bandit.traffic.Call;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Chooses an arm for one caller. Decisions, fallbacks, forecasts, flags and simulations all take these steps. */
public record Chooser(CallerView caller, Request request) {
    /** In order. Each narrows the round, or ends it with a choice. The draw follows, and then {@link #afterTheDraw}. */
    private static final List<Step> BEFORE_THE_DRAW = List.of(
            Chooser::pin,
            Limiting::passOverFullArms,
            Stickiness::keep,
            BaselineShare::take,
            Limiting::keepMinimum,
            Resting::passOver,
            CommonOutage::avoid,
            Chooser::probe);

    private interface Step {
        @Nullable
        Choice apply(Shortlist round);
    }

    /** A served round. {@code assignment} is what a sticky subject has from now on. */
    public record Decided(
            Choice choice, Call call, @Nullable Assignment assignment) {}

    /** Serves the next round. The same calls always give the same choices. */
    public Decided decide() {
        Shortlist round = new Shortlist(caller, request, Shortlist.Purpose.DECISION);
        Choice forced = beforeTheDraw(round);
        Choice choice = Limiting.explain(round, forced != null ? forced : draw(round));
        boolean isRestricted =
                request.eligible().length < caller.common().settings().activeArms().length;
        Call call = caller.serve(choice.arm(), isRestricted ? Call.Kind.RESTRICTED : Call.Kind.OPEN, round.coin);
        Limiting.countServed(round, choice.arm());
        return new Decided(choice, call, Stickiness.after(round, choice));
    }

    /** Whether the next decision would keep to the limits, or is pinned. */
    public boolean hasRoom() {
        Shortlist round = new Shortlist(caller, request, Shortlist.Purpose.ADVICE);
        Limiting.passOverFullArms(round);
        return request.pinned() != null || !round.isOverLimit;
    }

    /** By arm, the chance that it gets the next round, unless that is a probe. */
    public double[] forecast(Assessment assessment) {
        Shortlist round = new Shortlist(caller, request, Shortlist.Purpose.FORECAST);
        Choice forced = beforeTheDraw(round);
        double[] chances = new double[assessment.standings().arms()];
        if (forced == null) {
            chances = Forecast.of(
                    assessment.of(round.standingsAtLoad), round.contenders, arm -> afterTheDraw(arm, round));
        } else {
            chances[forced.arm()] = 1;
        }
        return BaselineShare.mixInto(chances, round);
    }

    /** The choice with the estimates in place of the draw. Nothing is served. */
    public Choice byEstimates(Assessment assessment) {
        Shortlist round = new Shortlist(caller, request, Shortlist.Purpose.ADVICE);
        Choice forced = beforeTheDraw(round);
        int[] answering = answering(round);
        int best = requireNonNullElse(assessment.recommendedAmong(answering), answering[0]);
        return forced != null ? forced : new Choice(best, Reason.WITHIN_BUDGET);
    }

    /** The same as if there were no pin, limit or baseline. Null while no arm is warm. */
    public @Nullable Integer recommended(Assessment assessment) {
        Integer best = assessment.recommendedAmong(answering(afterAllSteps(Request.among(request.eligible()))));
        return best != null ? best : assessment.recommendedArm();
    }

    /** The other eligible arms that have room, best first. Arms that do not work, or that a step passes over, come last. */
    public Stream<Integer> fallbacksFor(int served) {
        Shortlist round = afterAllSteps(request);
        return Arrays.stream(request.eligible())
                .filter(arm -> arm != served && !round.isOverLimit && !Shortlist.has(round.full, arm))
                .boxed()
                .sorted(Comparator.<Integer, Boolean>comparing(
                                arm -> !caller.health().works(arm))
                        .thenComparing(arm -> !Shortlist.has(round.contenders, arm))
                        .thenComparing(round.standingsAtLoad.order()));
    }

    /** For advice on all the arms. A step that would end the round with one arm does not end it here. */
    private Shortlist afterAllSteps(Request of) {
        Shortlist round = new Shortlist(caller, of, Shortlist.Purpose.ADVICE);
        BEFORE_THE_DRAW.forEach(step -> step.apply(round));
        return round;
    }

    /** An arm that gives no answer looks as good as ever by its estimates, which do show any other trouble. */
    private int[] answering(Shortlist round) {
        return Shortlist.preferring(round.contenders, arm -> !caller.health().givesNoAnswer(arm));
    }

    private static @Nullable Choice beforeTheDraw(Shortlist round) {
        for (Step step : BEFORE_THE_DRAW) {
            Choice choice = step.apply(round);
            if (choice != null) {
                return choice;
            }
        }
        return null;
    }

    private Choice draw(Shortlist round) {
        int[] contenders = round.contenders;
        Learner decider = caller.decider();

        Choice drawn = decider.draw(contenders, round.standingsAtLoad);
        Redraw redraw = afterTheDraw(drawn.arm(), round);
        Choice choice = redraw == null
                ? Resting.explain(round, Crowding.explain(round, drawn))
                : decider.draw(redraw.arms(), round.standingsAtLoad).because(redraw.safeguard());
        if (contenders.length == decider.settings().activeArms().length && caller.hasTheTauOf(decider)) {
            decider.traffic().noteDraw(drawn.reason());
        }
        if (caller.own() != decider) {
            caller.traffic().noteDraw(choice.reason());
        }
        return choice;
    }

    /** The first rule that objects to the winner names the arms that draw again. */
    private @Nullable Redraw afterTheDraw(int winner, Shortlist round) {
        if (!caller.decider().settings().safeguards()) {
            return null;
        }
        RedrawRules rules = new RedrawRules(caller.decider(), round.standingsAtLoad);
        Redraw redraw = rules.forAwaitedCalls(winner, round.contenders);
        return redraw != null ? redraw : rules.forTheBudget(winner, round.contenders);
    }

    private static @Nullable Choice pin(Shortlist round) {
        Integer pinned = round.request.pinned();
        return pinned == null ? null : new Choice(pinned, Reason.PINNED);
    }

    private static @Nullable Choice probe(Shortlist round) {
        if (!round.isLive() || round.probeable.length < 2) {
            return null;
        }
        Learner decider = round.caller.decider();
        Probes probes = new Probes(decider, round.caller.standings());
        int[] withRoom = Crowding.probeableWithRoom(round);
        int probed = probes.due(withRoom);
        if (probed < 0 && Crowding.isShortOfRoom(round)) {
            probed = probes.newcomer(withRoom);
        }
        if (probed < 0) {
            return null;
        }
        decider.noteProbe(probed);
        return Choice.probe(probed);
    }
}
