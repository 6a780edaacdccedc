package dev.tailbound.bandit.safeguard;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.Draws;
import dev.tailbound.bandit.choice.Chooser;
import dev.tailbound.bandit.choice.Request;
import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.Knowledge;
import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.evidence.Summary;
import dev.tailbound.bandit.posterior.Model;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.rule.Terms;
import dev.tailbound.bandit.segment.Audience;
import dev.tailbound.bandit.traffic.Call;
import dev.tailbound.bandit.traffic.Outcome;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.IntSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Plays a world against one learner with safeguards, as a caller that decides in batches. Arms are 0, 1, 2… */
public final class Rig {
    /** A delay after which a loss is never reported. */
    public static final int NEVER = Integer.MAX_VALUE / 2;

    private final Queue<Pending> waiting = new PriorityQueue<>(Comparator.comparingLong(Pending::due)
            .thenComparingLong(pending -> pending.call().round()));
    private final List<Choice> choices = new ArrayList<>();
    private final List<Double> losses = new ArrayList<>();
    private final List<Incident> incidents = new ArrayList<>();
    private final double halfLife;
    private Terms terms;
    private Learner learner;
    private IntSupplier batch = () -> 20;
    private boolean restoresEachBatch;

    /** A loss, and the rounds until it is reported. */
    public record Answer(double loss, int delay) {
        public static Answer prompt(double loss) {
            return new Answer(loss, 0);
        }
    }

    public interface World {
        /** Rounds count from 0, over all calls of {@link #play}. */
        Answer call(int arm, int round);
    }

    private record Pending(long due, Call call, double loss) {}

    public Rig(int arms, double tau, long seed) {
        this(
                new Terms(Model.EMPIRICAL, Budget.cvar(0.95, tau), seed, first(arms), true),
                arms,
                Double.POSITIVE_INFINITY);
    }

    public Rig(Terms terms, int arms, double halfLife) {
        this.terms = terms;
        this.halfLife = halfLife;
        this.learner = new Learner(
                terms,
                Knowledge.ofNothing(terms.goal().metrics(), arms, halfLife),
                new Traffic(arms),
                StoredWatches.NONE,
                new Notes());
    }

    public static int[] first(int arms) {
        return IntStream.range(0, arms).toArray();
    }

    public Rig inBatchesOf(IntSupplier size) {
        batch = size;
        return this;
    }

    /** As if every batch went to another replica. */
    public Rig restoringEachBatch() {
        restoresEachBatch = true;
        return this;
    }

    public Rig activate(int arms) {
        terms = new Terms(terms.model(), terms.budget(), terms.seed(), first(arms), terms.safeguards());
        restore();
        return this;
    }

    public Rig history(int arm, DoubleStream past) {
        Knowledge history = new Knowledge(learner.knowledge().arms(), halfLife);
        past.forEach(loss -> history.observe(arm, loss));
        learner.intake().learn(List.of(history));
        return this;
    }

    public Rig play(int rounds, World world) {
        for (int end = choices.size() + rounds; choices.size() < end; ) {
            int start = choices.size();
            for (int left = Math.min(batch.getAsInt(), end - start); left > 0; left--) {
                Chooser.Decided decided = chooser().decide();
                Choice choice = decided.choice();
                Answer outcome = world.call(choice.arm(), choices.size());
                choices.add(choice);
                losses.add(outcome.loss());
                waiting.add(new Pending(start + outcome.delay(), decided.call(), outcome.loss()));
            }
            while (!waiting.isEmpty() && waiting.peek().due() < choices.size()) {
                Pending due = waiting.remove();
                Audience.of(learner).settle(due.call(), Outcome.reported(due.loss()));
            }
            incidents.addAll(learner.changes().incidents());
            learner.markStored();
            if (restoresEachBatch) {
                restore();
            }
        }
        return this;
    }

    private void restore() {
        int[] arms = first(learner.knowledge().arms());
        Traffic traffic = learner.traffic();
        Notes notes = new Notes();
        Arrays.stream(arms).forEach(arm -> notes.restore(arm, learner.notes().toBytes(arm)));
        List<Evidence> evidence = Arrays.stream(arms)
                .mapToObj(learner.knowledge()::arm)
                .map(old -> new Evidence(
                        old.moments(), Summary.fromBytes(old.summary().toBytes()), old.asOf(), old.dropped()))
                .toList();
        learner = new Learner(
                terms,
                List.of(new Knowledge(evidence, halfLife, learner.knowledge().lowestLosses())),
                new Traffic(
                        Arrays.stream(arms).mapToObj(traffic::of).toList(),
                        traffic.incurred(),
                        traffic.lastDraw(),
                        traffic.latelyAsBytes()),
                learner.safeguards()::toBytes,
                notes);
    }

    public Chooser chooser() {
        return new Chooser(Audience.of(learner), Request.among(terms.activeArms()));
    }

    public Assessment assess() {
        return Audience.of(learner).assess(200, Draws.Recipe::draw);
    }

    public Learner learner() {
        return learner;
    }

    public List<Choice> choices() {
        return choices;
    }

    public List<Incident> incidents() {
        return incidents;
    }

    public double[] lossesFrom(int round) {
        return losses.stream().skip(round).mapToDouble(Double::doubleValue).toArray();
    }

    public long calls(int arm, int from, int to) {
        return choices.subList(from, to).stream()
                .filter(choice -> choice.arm() == arm)
                .count();
    }

    /** The arm's share of the last fifth. */
    public double lateShare(int arm) {
        int late = choices.size() / 5;
        return (double) calls(arm, choices.size() - late, choices.size()) / late;
    }

    /** The rounds from that one until the arm first gets 180 of the next 200; all that are left if it never does. */
    public int roundsUntilLead(int arm, int from) {
        return IntStream.iterate(from, at -> at + 200 <= choices.size(), at -> at + 10)
                        .filter(at -> calls(arm, at, at + 200) >= 180)
                        .findFirst()
                        .orElse(choices.size())
                - from;
    }
}
