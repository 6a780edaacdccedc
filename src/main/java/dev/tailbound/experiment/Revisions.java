package dev.tailbound.experiment;

import dev.tailbound.platform.database.Transactions;
import dev.tailbound.platform.http.ExperimentKey;
import dev.tailbound.platform.http.Problem;
import dev.tailbound.platform.http.ProblemType;
import dev.tailbound.platform.text.UserText;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Changes an experiment under the lock that its decisions take, so a change holds on every replica once it returns. */
@Service
record Revisions(ExperimentRows rows, ChangeLog changes, Transactions transactions) {
    /** Retired arms keep their evidence, so they count too. */
    private static final int MAX_ARMS_EVER = 2000;

    Experiment apply(String key, Patch patch, @Nullable String ifMatch) {
        ExperimentKey.checked(key);
        return transactions.write(() -> {
            ExperimentRow row = locked(key);
            checkPrecondition(row, ifMatch);
            Experiment current = row.toExperiment();
            Revision before = Revision.of(current);
            Revision after = patch.applyTo(before);
            checkArms(current, after);
            Predicate<String> isKnown =
                    name -> current.positionOf(name) != null || after.arms().contains(name);
            after.settings().checkAgainst(after.arms(), isKnown);
            if (!after.equals(before)) {
                row.revise(after);
                rows.flush();
                changes.recordInTransaction(
                        current,
                        row.rounds(),
                        ExperimentView.of(row.toExperiment()).changesSince(ExperimentView.of(current)));
            }
            return row.toExperiment();
        });
    }

    void delete(String key, @Nullable String ifMatch) {
        ExperimentKey.checked(key);
        transactions.write(() -> {
            checkPrecondition(locked(key), ifMatch);
            return rows.deleteAndListForPurge(key);
        });
    }

    private ExperimentRow locked(String key) {
        return rows.findLockedByKey(key).orElseThrow(() -> ExperimentKey.notFound(key));
    }

    private static void checkPrecondition(ExperimentRow row, @Nullable String ifMatch) {
        Set<String> matching = Set.of("*", row.entityTag());
        if (ifMatch != null
                && Stream.of(ifMatch.split(",", -1)).map(String::strip).noneMatch(matching::contains)) {
            throw ProblemType.PRECONDITION_FAILED.because(
                    "If-Match is not the experiment's current ETag. Read the experiment again, and retry.");
        }
    }

    private static void checkArms(Experiment current, Revision after) {
        String pinned = after.pinnedArm();
        if (pinned != null && !after.arms().contains(pinned)) {
            throw current.positionOf(pinned) == null
                    ? Problem.at(
                            "/pinnedArm",
                            "pinnedArm names " + UserText.quoted(pinned) + ", which is not an arm of this experiment.")
                    : ProblemType.ARM_CONFLICT.because("The pinned arm " + UserText.quoted(pinned)
                            + " must be active. List it in arms, or set pinnedArm to null.");
        }
        if (current.arms().size()
                        + after.arms().stream()
                                .filter(name -> current.positionOf(name) == null)
                                .count()
                > MAX_ARMS_EVER) {
            throw Problem.at(
                    "/arms",
                    "An experiment may have " + MAX_ARMS_EVER
                            + " arms over its life, the retired ones included. Create a new one.");
        }
    }
}
