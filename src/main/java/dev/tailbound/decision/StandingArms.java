package dev.tailbound.decision;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.Draws;
import dev.tailbound.bandit.segment.Audience;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.state.ExperimentState;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Service;

/** The arm that a caller would get by what is known now, with no draw and no decision. */
@Service
public class StandingArms {
    private final JdbcTemplate jdbc;

    /** {@code isSubjects} says that it is a sticky subject's own arm. */
    public record Standing(String arm, boolean isSubjects) {}

    StandingArms(JdbcTemplate jdbc) {
        this.jdbc = jdbc;
    }

    /** Needs the snapshot that the state came from. One list may serve many experiments, so unknown names are passed over. */
    public Optional<Standing> find(ExperimentState state, Decide options) {
        Experiment experiment = state.experiment();
        Audience audience = state.segments().peek(options.segment());
        Set<String> names = options.eligibleArms() == null ? null : Set.copyOf(options.eligibleArms());
        int[] eligible = Arrays.stream(experiment.activeArms())
                .filter(arm -> names == null || names.contains(experiment.armName(arm)))
                .toArray();
        Integer pinned = experiment.pinnedArm();
        if (eligible.length == 0 || (pinned != null && Arrays.binarySearch(eligible, pinned) < 0)) {
            return Optional.empty();
        }
        if (pinned != null) {
            return Optional.of(new Standing(experiment.armName(pinned), false));
        }
        int[] working = Arrays.stream(eligible)
                .filter(arm -> !audience.isOutOfOrder(arm))
                .toArray();
        int[] fit = working.length > 0 ? working : eligible;
        int kept = keptArm(experiment, options.subject());
        if (Arrays.binarySearch(experiment.settings().stickyFailover() ? fit : eligible, kept) >= 0) {
            return Optional.of(new Standing(experiment.armName(kept), true));
        }
        Integer best = audience.assess(Assessment.DRAWS, Draws.Recipe::draw).recommendedAmong(fit);
        return Optional.of(new Standing(experiment.armName(requireNonNullElse(best, fit[0])), false));
    }

    /** -1 if there is none. */
    private int keptArm(Experiment experiment, @Nullable String subject) {
        if (subject == null || !experiment.settings().sticky()) {
            return -1;
        }
        return jdbc
                .queryForList(
                        "SELECT arm FROM subject_arm WHERE experiment_id = ? AND subject = ?",
                        Integer.class,
                        experiment.id(),
                        subject)
                .stream()
                .findFirst()
                .orElse(-1);
    }
}
