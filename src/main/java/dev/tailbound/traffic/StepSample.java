package dev.tailbound.traffic;

import dev.tailbound.bandit.evidence.SampleSizes;
import dev.tailbound.log.DecisionTable.Rounds;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The rounds of one step that are read.
 *
 * @param weight how many decisions each of those stands for
 */
record StepSample(List<Rounds> runs, double weight) {
    /** This bounds the time and the memory of a request, whatever the size of the log. */
    private static final int MOST_READ = 30_000;

    /** Neighbouring rounds share a page of the table, so a short run costs little more than one row. */
    private static final int RUN = 15;

    /** The rounds are the first of each step, and then the one that follows the last step. */
    static List<StepSample> between(List<Long> firstRounds) {
        List<Rounds> steps = IntStream.range(1, firstRounds.size())
                .mapToObj(next -> new Rounds(firstRounds.get(next - 1), firstRounds.get(next) - 1))
                .toList();
        int[] sizes = SampleSizes.shareOut(
                MOST_READ,
                steps.stream()
                        .mapToInt(step -> (int) Math.min(step.count(), MOST_READ + 1))
                        .toArray());
        return IntStream.range(0, sizes.length)
                .mapToObj(step -> of(steps.get(step), sizes[step]))
                .toList();
    }

    /** One run from each equal part of the step. Its place there is random, so that no rhythm of the calls can hide from it. */
    private static StepSample of(Rounds step, int size) {
        if (step.count() <= size) {
            return new StepSample(List.of(step), 1);
        }
        int parts = size / RUN;
        Random places = new Random(step.first());
        List<Rounds> runs = IntStream.range(0, parts)
                .mapToObj(part -> {
                    long start = step.first() + step.count() * part / parts;
                    long end = step.first() + step.count() * (part + 1) / parts;
                    long first = places.nextLong(start, end - RUN + 1);
                    return new Rounds(first, first + RUN - 1);
                })
                .toList();
        return new StepSample(runs, (double) step.count() / (parts * RUN));
    }
}
