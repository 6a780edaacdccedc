package dev.tailbound.status;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.tailbound.commit.Stamp;
import dev.tailbound.platform.database.Quarantine;
import dev.tailbound.platform.database.Transactions;
import dev.tailbound.platform.http.Gate;
import dev.tailbound.state.StateStore;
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
    private final StateStore store;
    private final Gate gate = new Gate(1, "checks for attention");
    private final Cache<Version, List<Attention>> checked = Caffeine.newBuilder()
            .maximumWeight(20 * MOST_CHECKED)
            .weigher((Version version, List<Attention> found) -> 1 + found.size())
            .build();

    record Concern(String key, List<Attention> attention) {}

    record Concerns(List<Concern> experiments, boolean truncated) {}

    private record Version(String key, Stamp stamp) {}

    AttentionController(Transactions transactions, JdbcTemplate jdbc, StateStore store) {
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.store = store;
    }

    @GetMapping(path = "/v1/attention", produces = MediaType.APPLICATION_JSON_VALUE)
    Concerns list() {
        return gate.pass(() -> {
            List<Version> latest = transactions.read(() -> jdbc.query(
                    LATEST, (row, index) -> new Version(row.getString("key"), Stamp.read(row)), MOST_CHECKED + 1));
            return new Concerns(
                    latest.stream()
                            .limit(MOST_CHECKED)
                            .map(version -> new Concern(version.key(), checked.get(version, this::check)))
                            .filter(concern -> !concern.attention().isEmpty())
                            .sorted(Comparator.comparing((Concern concern) ->
                                            concern.attention().get(0).code())
                                    .thenComparing(Concern::key))
                            .toList(),
                    latest.size() > MOST_CHECKED);
        });
    }

    private List<Attention> check(Version version) {
        return Quarantine.read(
                        version.key(),
                        () -> transactions.read(() -> store.loadIfPresent(version.key())
                                .map(state -> Viewpoint.of(state, null, jdbc).attention())
                                .orElse(List.of())))
                .orElse(List.of(Attention.UNREADABLE));
    }
}
