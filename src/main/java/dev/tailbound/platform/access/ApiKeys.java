package dev.tailbound.platform.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailbound.platform.startup.StartupRefusal;
import dev.tailbound.platform.text.Sha256;
import dev.tailbound.platform.text.WireName;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The configured keys, kept only as digests. No message here ever quotes the setting. */
final class ApiKeys {
    private static final int MIN_LENGTH = 16;

    private final List<Key> keys = new ArrayList<>();

    private static final class Key {
        final Role role;
        final byte[] digest;

        Key(Role role, String secret) {
            this.role = role;
            this.digest = digest(secret);
        }
    }

    private final @Nullable Key scraper;

    ApiKeys(String setting, String metricsKey) {
        if (!metricsKey.isEmpty() && metricsKey.length() < MIN_LENGTH) {
            throw new StartupRefusal(
                    "TAILBOUND_METRICS_KEY has fewer than " + MIN_LENGTH + " characters.",
                    "`openssl rand -hex 24` makes a good secret.");
        }
        scraper = metricsKey.isEmpty() ? null : new Key(Role.READER, metricsKey);
        for (String entry : setting.isBlank() ? new String[0] : setting.split(",", -1)) {
            String[] parts = entry.strip().split(":", 2);
            if (parts.length < 2 || !WireName.all(Role.class).contains(parts[0])) {
                throw refusal("does not start with reader:, client: or admin:");
            }
            if (!parts[1].matches("[!-~]{" + MIN_LENGTH + ",}")) {
                throw refusal("needs a secret of at least " + MIN_LENGTH + " ASCII characters, with no spaces");
            }
            if (roleOf(parts[1]) != null) {
                throw refusal("repeats an earlier secret");
            }
            keys.add(new Key(WireName.parse(Role.class, parts[0]), parts[1]));
        }
    }

    boolean isEmpty() {
        return keys.isEmpty();
    }

    /** Compares digests of equal length, against every key, so the time taken tells nothing. */
    @Nullable
    Role roleOf(String secret) {
        byte[] presented = digest(secret);
        Role role = null;
        for (Key key : keys) {
            role = MessageDigest.isEqual(key.digest, presented) ? key.role : role;
        }
        return role;
    }

    boolean isMetricsKey(String secret) {
        return scraper != null && MessageDigest.isEqual(scraper.digest, digest(secret));
    }

    private StartupRefusal refusal(String fault) {
        return new StartupRefusal(
                "Entry " + (keys.size() + 1) + " of TAILBOUND_API_KEYS " + fault + ".",
                "Write it as role:secret,role:secret. `openssl rand -hex 24` makes a good secret.");
    }

    private static byte[] digest(String secret) {
        return Sha256.start().digest(secret.getBytes(UTF_8));
    }
}
