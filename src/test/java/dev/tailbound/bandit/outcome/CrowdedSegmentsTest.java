package dev.tailbound.bandit.outcome;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.bandit.world.Answer;
import dev.tailbound.bandit.world.Bandit;
import dev.tailbound.bandit.world.Caller;
import dev.tailbound.bandit.world.Play;
import dev.tailbound.bandit.world.Provider;
import dev.tailbound.bandit.world.Router;
import dev.tailbound.bandit.world.Worlds;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CrowdedSegmentsTest {
    private static final int ALONE = 0;

    /** A curve can appear with an ordinary call, or at the moment when the overload looks like an incident. Some of these seeds have each. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
    void aSegmentThatIsAloneForgetsItsCrowdedCallsWhenACurveAppears(long seed) {
        Bandit bandit = new Bandit(3, 900, seed);
        List<Long> evidenceAtTheCurve = new ArrayList<>();
        List<Provider> arms = Worlds.withBackups(Worlds::small).arms().get();
        Router watching = new Router() {
            @Override
            public Routed route(Caller caller, double now) {
                Routed routed = bandit.route(caller, now);
                return new Routed(routed.arm(), (at, outcome) -> {
                    boolean hadACurve = bandit.loads().hasCurve(0);
                    routed.report().accept(at, outcome);
                    CallerView segment =
                            !hadACurve && bandit.loads().hasCurve(0) ? bandit.view(Caller.inSegment(ALONE)) : null;
                    if (segment != null && segment.isAlone()) {
                        evidenceAtTheCurve.add(segment.own().losses().arm(0).count());
                    }
                });
            }

            @Override
            public void endBatch() {
                bandit.endBatch();
            }
        };

        // The calls are far apart at first, and the segment's are half as long, so it goes alone before any arm is
        // crowded.
        new Play(watching, seed)
                .inBatchesOf(1)
                .by(random -> Caller.inSegment(random.nextInt(4)))
                .spacedBy((now, random) -> (now < 200_000 ? 500 : 8) * random.nextExponential())
                .play(2000, call -> {
                    Answer answer = arms.get(call.arm()).call(call.now(), call.random());
                    return Answer.late(answer.loss() / (call.caller().segment() == ALONE ? 2 : 1), answer.took());
                });

        assertThat(evidenceAtTheCurve).isNotEmpty().containsOnly(0L);
    }
}
