package dev.tailbound.platform.access;

import dev.tailbound.platform.startup.StartupRefusal;
import dev.tailbound.platform.text.UserText;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.springframework.core.env.Environment;

/**
 * How callers are told apart.
 *
 * @param open whether there are neither keys nor JWTs, so that every caller is an admin
 * @param allowedHosts the host names that an open service answers to; empty for any
 */
record AccessSettings(
        ApiKeys keys, boolean open, List<String> allowedHosts, List<String> corsOrigins, List<String> roleClaims) {
    static final String METRICS_PATH = "/actuator/prometheus";

    static final String JWT = "spring.security.oauth2.resourceserver.jwt.";
    private static final List<String> LOOPBACK_NAMES = List.of("localhost", "127.0.0.1", "[::1]");

    static AccessSettings read(Environment environment) {
        ApiKeys keys = new ApiKeys(
                environment.getProperty("tailbound.api-keys", ""),
                environment.getProperty("tailbound.metrics-key", "").strip());
        boolean open = keys.isEmpty()
                && Stream.of("issuer-uri", "jwk-set-uri", "public-key-location")
                        .allMatch(
                                name -> environment.getProperty(JWT + name, "").isEmpty());
        String address = environment.getProperty("server.address", "");
        boolean loopback = isLoopback(address)
                && (!environment.containsProperty("management.server.port")
                        || isLoopback(environment.getProperty("management.server.address", "")));
        if (open && !loopback && !environment.getProperty("tailbound.auth-disabled", Boolean.class, false)) {
            throw new StartupRefusal(
                    "The service would listen beyond loopback with no keys, so anyone who can reach it could change or delete experiments.",
                    "Set TAILBOUND_API_KEYS or a JWT issuer. If something else guards the service, set TAILBOUND_AUTH_DISABLED=true.");
        }
        List<String> hosts = new ArrayList<>(list(environment, "tailbound.allowed-hosts"));
        if (loopback) {
            hosts.addAll(LOOPBACK_NAMES);
            hosts.add(address);
        }
        return new AccessSettings(
                keys, open, List.copyOf(hosts), corsOrigins(environment, open), roleClaims(environment));
    }

    private static List<String> roleClaims(Environment environment) {
        String named = environment
                .getProperty("tailbound.jwt.roles-claim", environment.getProperty(JWT + "authorities-claim-name", ""))
                .strip();
        return named.isEmpty() ? List.of("scope", "scp") : List.of(named);
    }

    private static List<String> corsOrigins(Environment environment, boolean open) {
        List<String> origins = list(environment, "tailbound.cors-origins");
        for (String origin : origins) {
            if (!origin.matches("https?://[^/*\\s]+") && (open || !origin.equals("*"))) {
                throw new StartupRefusal(
                        "TAILBOUND_CORS_ORIGINS has " + UserText.quoted(origin) + ", which is not an origin.",
                        "Write each as https://host or https://host:port, with no path. * is allowed only with keys.");
            }
        }
        return origins;
    }

    private static List<String> list(Environment environment, String name) {
        return Stream.of(environment.getProperty(name, "").split(",", -1))
                .map(item -> item.strip().toLowerCase(Locale.ROOT))
                .filter(item -> !item.isEmpty())
                .toList();
    }

    private static boolean isLoopback(String address) {
        try {
            // An empty address means every interface.
            return !address.isEmpty() && InetAddress.getByName(address).isLoopbackAddress();
        } catch (UnknownHostException e) {
            throw new StartupRefusal(
                    "The address " + UserText.quoted(address) + " is not known.",
                    "Set SERVER_ADDRESS to an address of this machine, or to 0.0.0.0 for all of them.");
        }
    }
}
