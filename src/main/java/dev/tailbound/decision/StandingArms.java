package dev.tailbound.decision;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.Draws;
import dev.tailbound.bandit.choice.Assignment;
import dev.tailbound.bandit.choice.Chooser;
import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.rule.Reason;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.state.ExperimentState;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Service;

/** The arm that a caller would get by what is known now, with no draw and no decision. */
@Service
public class StandingArms {
    private final SubjectTable subjects;
    private final JdbcTemplate jdbc;

    /** {@code isSubjects} says that it is a sticky subject's own arm. */
    public record Standing(String arm, boolean isSubjects) {}

    StandingArms(SubjectTable subjects, JdbcTemplate jdbc) {
        this.jdbc = jdbc;
        this.subjects = subjects;
    }

    /** Needs the snapshot that the state came from. One list may serve many experiments, so unknown names are passed over. */
    public Optional<Standing> find(ExperimentState state, Decide options) {
        Experiment experiment = state.experiment();
        CallerView caller = state.learners().peek(options.segment());
        Set<String> names = options.eligibleArms() == null ? null : Set.copyOf(options.eligibleArms());
        int[] eligible = Arrays.stream(experiment.activeArms())
                .filter(arm -> names == null || names.contains(experiment.armName(arm)))
                .toArray();
        Integer pinned = experiment.pinnedArm();
        if (eligible.length == 0 || (pinned != null && Arrays.binarySearch(eligible, pinned) < 0)) {
            return Optional.empty();
        }
        Assignment assignment =
                options.subject() == null || !experiment.settings().sticky()
                        ? null
                        : subjects.find(experiment.id(), options.subject());
        Choice choice = new Chooser(caller, experiment.request(eligible, assignment, now(state)))
                .byEstimates(caller.assess(Assessment.DRAWS, Draws.Inputs::draw));
        return Optional.of(new Standing(experiment.armName(choice.arm()), choice.reason() == Reason.STICKY));
    }

    /** Only limits and rests go by the clock. */
    private Instant now(ExperimentState state) {
        return state.learners().quotas().mayApply(state.experiment().routing())
                ? requireNonNull(jdbc.queryForObject("SELECT now()", OffsetDateTime.class))
                        .toInstant()
                : state.writtenAt();
    }
}
