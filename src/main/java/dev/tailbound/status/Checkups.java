package dev.tailbound.status;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.tailbound.commit.Stamp;
import dev.tailbound.platform.database.Quarantine;
import dev.tailbound.platform.database.Transactions;
import dev.tailbound.state.StateStore;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.springframework.stereotype.Component;

/** What needs attention in many experiments. Each is looked at again only after it has changed. */
@Component
class Checkups {
    private static final int MOST_ENTRIES = 100_000;

    private final Transactions transactions;
    private final Viewpoints viewpoints;
    private final StateStore store;
    private final Cache<String, Checked> checked = Caffeine.newBuilder()
            .maximumWeight(MOST_ENTRIES)
            .weigher((String key, Checked last) -> 1 + 2 * last.attention().size())
            .build();

    /** @param digest of its stamp */
    record Version(String key, long digest) {
        static Version read(ResultSet row) throws SQLException {
            return new Version(row.getString("key"), Stamp.read(row).digest());
        }
    }

    private record Checked(long digest, long atNanos, List<Attention> attention) {}

    Checkups(Transactions transactions, Viewpoints viewpoints, StateStore store) {
        this.transactions = transactions;
        this.viewpoints = viewpoints;
        this.store = store;
    }

    List<Attention> of(Version version) {
        Checked last = checked.getIfPresent(version.key());
        if (last == null || isOutdated(last, version)) {
            last = new Checked(version.digest(), System.nanoTime(), check(version.key()));
            checked.put(version.key(), last);
        }
        return last.attention();
    }

    /** Looks at no more than so many, the longest unseen first. The others keep their last result until their turn. */
    Map<String, List<Attention>> inTurns(List<Version> versions, int most) {
        Map<String, Checked> known =
                checked.getAllPresent(versions.stream().map(Version::key).toList());
        Map<String, List<Attention>> found = new HashMap<>();
        known.forEach((key, last) -> found.put(key, last.attention()));
        Function<Version, Checked> last =
                version -> known.getOrDefault(version.key(), new Checked(~version.digest(), Long.MIN_VALUE, List.of()));
        versions.stream()
                .filter(version -> isOutdated(last.apply(version), version))
                .sorted(Comparator.comparingLong(version -> last.apply(version).atNanos()))
                .limit(most)
                .forEach(version -> found.put(version.key(), of(version)));
        return found;
    }

    /** Rows can be lost, and restored, without a change of the stamp. */
    private boolean isOutdated(Checked last, Version version) {
        return last.digest() != version.digest()
                || last.attention().contains(Attention.UNREADABLE)
                || store.wasLatelyDamaged(version.key());
    }

    private List<Attention> check(String key) {
        return Quarantine.read(
                        key,
                        () -> transactions.read(() -> store.loadIfPresent(key)
                                .map(viewpoints::attention)
                                .orElse(List.of())))
                .orElse(List.of(Attention.UNREADABLE));
    }
}
