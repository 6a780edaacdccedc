package dev.tailbound.status;

import dev.tailbound.platform.database.Transactions;
import dev.tailbound.platform.http.Gate;
import java.util.Comparator;
import java.util.List;
import org.springframework.http.MediaType;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** What needs attention across the service, for whoever is on call. */
@RestController
class AttentionController {
    private static final int MOST_CHECKED = 1000;
    private static final String LATEST =
            "SELECT key, version, revision, receipts FROM experiment WHERE version > 0 ORDER BY written_at DESC LIMIT ?";

    private final Transactions transactions;
    private final JdbcTemplate jdbc;
    private final Checkups checkups;
    private final Gate gate = new Gate(1, "checks for attention");

    record Concern(String key, List<Attention> attention) {}

    record Concerns(List<Concern> experiments, boolean truncated) {}

    AttentionController(Transactions transactions, JdbcTemplate jdbc, Checkups checkups) {
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.checkups = checkups;
    }

    @GetMapping(path = "/v1/attention", produces = MediaType.APPLICATION_JSON_VALUE)
    Concerns list() {
        return gate.pass(() -> {
            List<Checkups.Version> latest = transactions.read(
                    () -> jdbc.query(LATEST, (row, index) -> Checkups.Version.read(row), MOST_CHECKED + 1));
            return new Concerns(
                    latest.stream()
                            .limit(MOST_CHECKED)
                            .map(version -> new Concern(version.key(), checkups.of(version)))
                            .filter(concern -> !concern.attention().isEmpty())
                            .sorted(Comparator.comparing((Concern concern) ->
                                            concern.attention().get(0).code())
                                    .thenComparing(Concern::key))
                            .toList(),
                    latest.size() > MOST_CHECKED);
        });
    }
}
