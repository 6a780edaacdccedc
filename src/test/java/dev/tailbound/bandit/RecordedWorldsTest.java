package dev.tailbound.bandit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.Draws;
import dev.tailbound.bandit.choice.Chooser;
import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.bandit.world.Bandit;
import dev.tailbound.bandit.world.Caller;
import dev.tailbound.bandit.world.MixedWorld;
import dev.tailbound.bandit.world.MixedWorld.Feature;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;

/**
 * Holds the learner to what it did when the worlds were recorded, so that a redesign can show that it changes nothing. After a
 * change that is meant, record again with {@code -Dworlds.record}, and read which lines have changed.
 */
class RecordedWorldsTest {
    private static final Path RECORDED = Path.of("src/test/resources/recorded-worlds.txt");
    private static final int MIXTURES = 24;
    private static final int STRETCHES = 15;
    private static final int CALLS_PER_STRETCH = 400;

    @Test
    void everyWorldGoesAsRecorded() throws IOException {
        List<String> played = worlds().toList();
        if (Boolean.getBoolean("worlds.record")) {
            Files.write(RECORDED, played);
        }

        assertThat(comparable(played)).containsExactlyElementsOf(comparable(Files.readAllLines(RECORDED)));
    }

    /** Other processors round the last bit of a logarithm differently, which shows in stored bytes but hardly ever in a choice. */
    private static List<String> comparable(List<String> lines) {
        boolean isAsRecorded = System.getProperty("os.arch").equals("amd64");
        return lines.stream()
                .map(line -> isAsRecorded ? line : line.replaceFirst(" stored=\\w+", ""))
                .toList();
    }

    /** Each feature alone, and then random mixtures. */
    private static Stream<String> worlds() {
        Random random = new Random(1);
        List<Set<Feature>> all = new ArrayList<>();
        Stream.of(Feature.values()).forEach(feature -> all.add(EnumSet.of(feature)));
        for (int i = 0; i < MIXTURES; i++) {
            Set<Feature> mixture = EnumSet.allOf(Feature.class);
            mixture.removeIf(feature -> random.nextDouble() > chanceOf(feature));
            all.add(mixture);
        }
        return IntStream.range(0, all.size()).mapToObj(seed -> play(all.get(seed), seed));
    }

    private static double chanceOf(Feature feature) {
        return switch (feature) {
            case LOAD, OUTAGES, SEGMENTS -> 0.65;
            case NO_SAFEGUARDS -> 0.1;
            default -> 0.3;
        };
    }

    private static String play(Set<Feature> features, int seed) {
        MixedWorld world = new MixedWorld(features, seed);
        Bandit bandit = world.bandit();
        CRC32 decisions = new CRC32();
        CRC32 advice = new CRC32();
        CRC32 stored = new CRC32();
        for (int stretch = 0; stretch < STRETCHES; stretch++) {
            world.play(CALLS_PER_STRETCH).all().forEach(call -> add(decisions, call.arm() + " " + call.safeguard()));
            for (Caller caller : List.of(Caller.ANYONE, Caller.inSegment(1), Caller.inSegment(2))) {
                add(advice, adviceFor(caller, bandit, world.now()));
            }
            bandit.stored().rows().forEach(stored::update);
        }
        CRC32 incidents = new CRC32();
        bandit.noticed()
                .forEach(each -> add(
                        incidents,
                        List.of(
                                String.valueOf(each.segment()),
                                each.incident().arm(),
                                each.incident().metric(),
                                each.incident().direction(),
                                each.incident().round())));
        return "%02d decisions=%08x advice=%08x incidents=%02d:%08x stored=%08x %s"
                .formatted(
                        seed,
                        decisions.getValue(),
                        advice.getValue(),
                        bandit.noticed().size(),
                        incidents.getValue(),
                        stored.getValue(),
                        features);
    }

    /** What a status, a flag and a list of fallbacks would say. */
    private static List<Object> adviceFor(Caller caller, Bandit bandit, double now) {
        CallerView view = bandit.view(caller);
        Chooser chooser = bandit.chooser(view, caller, now);
        Assessment assessment = view.assess(20, Draws.Inputs::draw);
        return Arrays.asList(
                IntStream.range(0, MixedWorld.ARMS).mapToObj(view.health()::of).toList(),
                IntStream.range(0, MixedWorld.ARMS)
                        .mapToObj(bandit.common().unanswered()::inFlight)
                        .toList(),
                Arrays.toString(chooser.forecast(assessment)),
                chooser.byEstimates(assessment).arm(),
                chooser.recommended(assessment),
                chooser.fallbacksFor(1).toList());
    }

    private static void add(CRC32 sum, Object text) {
        sum.update(text.toString().getBytes(UTF_8));
    }
}
