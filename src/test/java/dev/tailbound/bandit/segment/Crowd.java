package dev.tailbound.bandit.segment;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.choice.Chooser;
import dev.tailbound.bandit.choice.Request;
import dev.tailbound.bandit.posterior.Model;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.rule.Terms;
import dev.tailbound.bandit.traffic.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Plays segments against one experiment's learners, with a map for a shelf. */
final class Crowd {
    private final MemoryShelf shelf = new MemoryShelf();
    private final List<Call> calls = new ArrayList<>();
    private final List<String> incidents = new ArrayList<>();
    private final Learner common;
    private final Map<String, Double> taus;
    private final int[] arms;
    private final Random random;
    private Segments segments;
    private boolean restoresEachBatch;

    interface World {
        double loss(int segment, int arm, Random random);
    }

    record Call(int segment, int arm, double loss) {}

    Crowd(int arms, double tau, long seed, Map<String, Double> taus) {
        this.arms = IntStream.range(0, arms).toArray();
        this.taus = taus;
        this.random = new Random(7919 * seed);
        this.common = new Learner(new Terms(Model.EMPIRICAL, Budget.cvar(0.95, tau), seed, this.arms, true), arms);
        this.segments = restore(new Segments.Census(0, 0), arm -> null);
    }

    Crowd restoringEachBatch() {
        restoresEachBatch = true;
        return this;
    }

    /** Each batch comes from one of the first so many segments, at random. Returns the calls. */
    List<Call> play(int rounds, int segmentCount, int batch, World world) {
        int start = calls.size();
        while (calls.size() < start + rounds) {
            int segment = random.nextInt(segmentCount);
            List<Runnable> reports = new ArrayList<>();
            for (int i = 0; i < batch; i++) {
                Chooser.Decided decided = new Chooser(segments.use("s" + segment), Request.among(arms)).decide();
                int arm = decided.choice().arm();
                double loss = world.loss(segment, arm, random);
                calls.add(new Call(segment, arm, loss));
                reports.add(() -> segments.use("s" + segment).settle(decided.call(), Outcome.reported(loss)));
            }
            reports.forEach(Runnable::run);
            store();
        }
        return List.copyOf(calls.subList(start, calls.size()));
    }

    Segments segments() {
        return segments;
    }

    /** Each as its segment, or "all", and its direction. */
    List<String> incidents() {
        return incidents;
    }

    List<String> alone() {
        return shelf.names().stream()
                .filter(name -> segments.peek(name).isAlone())
                .sorted()
                .toList();
    }

    void store() {
        common.changes().incidents().forEach(incident -> incidents.add("all " + incident.direction()));
        segments.incidents()
                .forEach(own ->
                        incidents.add(own.segment() + " " + own.incident().direction()));
        shelf.put(segments.changedParts());
        common.markStored();
        segments.markStored();
        if (restoresEachBatch) {
            segments = restore(segments.census(), segments::commonArm);
        }
    }

    private Segments restore(Segments.Census census, IntFunction<byte[]> commonArms) {
        return new Segments(common, Double.POSITIVE_INFINITY, taus, shelf, census, commonArms);
    }
}
