package dev.tailbound.decision;

import dev.tailbound.experiment.Catalogue;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.platform.database.Transactions;
import dev.tailbound.platform.http.JsonBodies;
import jakarta.servlet.http.HttpServletRequest;
import java.util.stream.LongStream;
import org.springframework.http.MediaType;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** Removes one subject's name from an experiment. Its losses stay, as anyone's. */
@RestController
record ErasureController(Catalogue catalogue, Transactions transactions, JdbcTemplate jdbc, JsonBodies bodies) {
    /** The log has no index on the subject, so it is gone through in short transactions. */
    private static final int ROUNDS_AT_ONCE = 50_000;

    private static final String FROM_THE_LOG =
            "UPDATE decision SET subject = NULL WHERE experiment_id = ? AND round > ? AND round <= ? AND subject = ?";

    record Erased(long decisions, boolean sticky) {}

    /** The subject comes in the body, which keeps it out of access logs. */
    @PostMapping(path = "/v1/experiments/{key}/erasures", produces = MediaType.APPLICATION_JSON_VALUE)
    Erased erase(@PathVariable String key, HttpServletRequest request) {
        String subject = bodies.read(
                request, body -> body.object("subject").get("subject").text(Decide.MAX_SUBJECT_LENGTH));
        Experiment experiment = catalogue.get(key);
        long rounds = transactions.read(() -> catalogue.roundsInTransaction(catalogue.getInTransaction(key)));
        long decisions = LongStream.iterate(0, after -> after < rounds, after -> after + ROUNDS_AT_ONCE)
                .map(after -> transactions.write(
                        () -> jdbc.update(FROM_THE_LOG, experiment.id(), after, after + ROUNDS_AT_ONCE, subject)))
                .sum();
        int sticky = transactions.write(() -> jdbc.update(
                "DELETE FROM subject_arm WHERE experiment_id = ? AND subject = ?", experiment.id(), subject));
        return new Erased(decisions, sticky > 0);
    }
}
