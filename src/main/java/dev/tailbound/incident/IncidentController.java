package dev.tailbound.incident;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.experiment.Catalogue;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.platform.database.Transactions;
import dev.tailbound.platform.http.ExperimentKey;
import dev.tailbound.platform.http.QueryParameter;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
record IncidentController(Transactions transactions, Catalogue catalogue, JdbcTemplate jdbc) {
    private static final String PAGE = """
            SELECT sequence, round, noticed_at, arm, direction, mean_before, risk_before, mean_after, risk_after,
                metric, segment, cleared
            FROM incident WHERE experiment_id = ? AND sequence > ? ORDER BY sequence LIMIT 100""";
    private static final String LATEST = "SELECT coalesce(max(sequence), 0) FROM incident WHERE experiment_id = ?";

    record Noticed(
            long sequence,
            String arm,
            String direction,
            long round,
            Instant at,
            Profile before,
            Profile after,
            String metric,
            @Nullable String segment,
            boolean cleared) {}

    record Page(List<Noticed> incidents, long latestSequence) {}

    @GetMapping(path = "/v1/experiments/{key}/incidents", produces = MediaType.APPLICATION_JSON_VALUE)
    Page list(@PathVariable String key, @RequestParam @Nullable String afterSequence) {
        ExperimentKey.checked(key);
        long after = QueryParameter.integer("afterSequence", afterSequence, 0, Long.MAX_VALUE, 0);
        return transactions.read(() -> {
            Experiment experiment = catalogue.getInTransaction(key);
            return new Page(
                    jdbc.query(PAGE, (row, index) -> read(row, experiment), experiment.id(), after),
                    requireNonNull(jdbc.queryForObject(LATEST, Long.class, experiment.id())));
        });
    }

    private static Noticed read(ResultSet row, Experiment experiment) throws SQLException {
        return new Noticed(
                row.getLong("sequence"),
                experiment.armName(row.getInt("arm")),
                row.getString("direction"),
                row.getLong("round"),
                row.getObject("noticed_at", OffsetDateTime.class).toInstant(),
                new Profile(row.getDouble("mean_before"), row.getDouble("risk_before")),
                new Profile(row.getDouble("mean_after"), row.getDouble("risk_after")),
                experiment.aim().metrics().get(row.getInt("metric")),
                row.getString("segment"),
                row.getBoolean("cleared"));
    }
}
