package dev.tailbound.platform.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.sun.net.httpserver.HttpServer;
import dev.tailbound.support.Api;
import dev.tailbound.support.KeyedService;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Together;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class SilentIssuerTest {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private final AtomicReference<RSAKey> published = new AtomicReference<>();
    private final AtomicInteger unanswered = new AtomicInteger();

    @Test
    void aSilentIssuerHoldsFewThreadsAndKnownKeysOutlastIt() throws IOException {
        HttpServer issuer = startIssuer();
        try (TestService service = TestService.start(
                TestDatabase.create(),
                "tailbound.jwt.keys-refresh=1s",
                "spring.security.oauth2.resourceserver.jwt.jwk-set-uri=http://127.0.0.1:"
                        + issuer.getAddress().getPort())) {
            RSAKey first = keyNamed("first");
            RSAKey second = keyNamed("second");
            Api withFirst = signed(service, first);
            Api withSecond = signed(service, second);

            assertThat(Together.run(420, client -> withFirst.get("/v1/access").status()))
                    .containsOnly(503);
            published.set(first);
            await().atMost(PATIENCE).until(() -> withFirst.get("/v1/access").status() == 200);
            withSecond.get("/v1/access").expect(401);

            published.set(null);
            int before = unanswered.get();
            await().atMost(PATIENCE).until(() -> {
                withFirst.get("/v1/access").expect(200);
                return unanswered.get() >= before + 3;
            });
            withSecond.get("/v1/access").expectProblem(503, "issuer-unavailable");

            published.set(second);
            await().atMost(PATIENCE).until(() -> withFirst.get("/v1/access").status() == 401);
            withSecond.get("/v1/access").expect(200);
        } finally {
            issuer.stop(0);
        }
    }

    /** The service fetches the keys at most twice in two seconds, so a token that took both would shut a new key out. */
    @Test
    void aRefusedTokenUsesUpOnlyOneFetchOfTheKeys() throws IOException {
        published.set(keyNamed("first"));
        HttpServer issuer = startIssuer();
        try (TestService service = TestService.start(
                TestDatabase.create(),
                "spring.security.oauth2.resourceserver.jwt.jwk-set-uri=http://127.0.0.1:"
                        + issuer.getAddress().getPort())) {
            RSAKey next = keyNamed("next");
            Api withUnknown = signed(service, keyNamed("unknown"));
            Api withNext = signed(service, next);
            await().atMost(PATIENCE)
                    .until(() ->
                            signed(service, published.get()).get("/v1/access").status() == 200);
            LockSupport.parkNanos(Duration.ofMillis(2100).toNanos());

            withUnknown.post("/v1/experiments/any/decisions", null).expect(401);
            published.set(next);

            withNext.get("/v1/access").expect(200);
        } finally {
            issuer.stop(0);
        }
    }

    private static RSAKey keyNamed(String id) {
        return new RSAKey.Builder(KeyedService.newSigningKey()).keyID(id).build();
    }

    private static Api signed(TestService service, RSAKey key) {
        return KeyedService.withJwt(service.api().unchecked(), null, KeyedService.claims("tailbound.reader"), key);
    }

    /** With no key published, it takes requests and never answers them. */
    private HttpServer startIssuer() throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            RSAKey key = published.get();
            if (key == null) {
                unanswered.incrementAndGet();
                return;
            }
            byte[] body = new JWKSet(key).toString().getBytes(UTF_8);
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        server.start();
        return server;
    }
}
