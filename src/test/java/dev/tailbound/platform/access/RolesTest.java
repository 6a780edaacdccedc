package dev.tailbound.platform.access;

import static dev.tailbound.support.KeyedService.SIGNING_KEY;
import static dev.tailbound.support.KeyedService.claims;
import static dev.tailbound.support.KeyedService.withJwt;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.Contract;
import dev.tailbound.support.Examples;
import dev.tailbound.support.KeyedService;
import dev.tailbound.support.Reply;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RolesTest {
    private static final List<String> ROLES = List.of("reader", "client", "admin");
    private static final Set<String> FOR_CLIENTS = Set.of(
            "decide", "decideBatch", "reportLoss", "reportLossBatch", "cancelDecision", "observe", "evaluateFlag");

    private final Api anonymous = KeyedService.SERVICE.api();

    private static String roleNeeded(Contract.Route route) {
        String operation = route.operation().path("operationId").asString();
        if (route.method().equals("GET") || operation.equals("evaluateFlags")) {
            return "reader";
        }
        return FOR_CLIENTS.contains(operation) ? "client" : "admin";
    }

    @ParameterizedTest
    @CsvSource({
        "reader, bearer",
        "client, bearer",
        "admin, bearer",
        "reader, header",
        "client, header",
        "admin, header",
        "reader, jwt",
        "client, jwt",
        "admin, jwt"
    })
    void eachRoleReachesExactlyItsRoutes(String role, String form) {
        Examples examples = new Examples(KeyedService.as("admin"), role + "-" + form);
        Api caller = switch (form) {
            case "bearer" -> KeyedService.as(role);
            case "header" -> anonymous.with("X-API-Key", KeyedService.key(role));
            default -> withJwt(claims("openid tailbound." + role), SIGNING_KEY);
        };

        for (Contract.Route route : Examples.routesWithDeletionsLast()) {
            boolean allowed = ROLES.indexOf(role) >= ROLES.indexOf(roleNeeded(route));
            assertThat(examples.send(caller, route).status())
                    .as("%s", route)
                    .isIn(allowed ? List.of(200, 201, 202, 204) : List.of(403));
        }
    }

    @Test
    void noRouteAnswersWithoutAValidCredential() {
        Examples examples = new Examples(KeyedService.as("admin"), "guarded");
        List<Api> strangers = List.of(
                anonymous,
                KeyedService.as("wrong"),
                anonymous.with("X-API-Key", KeyedService.key("admin") + "x"),
                withJwt(claims("tailbound.admin"), KeyedService.newSigningKey()),
                withJwt(claims("tailbound.admin").claim("exp", 1), SIGNING_KEY),
                withJwt(claims("tailbound.admin").audience("another"), SIGNING_KEY),
                withJwt(claims("tailbound.admin").issuer("https://other.example"), SIGNING_KEY));

        for (Contract.Route route : Contract.routes()) {
            assertThat(strangers).allSatisfy(stranger -> {
                Reply reply = examples.send(stranger, route);
                assertThat(reply.status()).as("%s", route).isEqualTo(401);
                assertThat(reply.header("WWW-Authenticate")).startsWith("Bearer");
                assertThat(reply.body()).doesNotContain("secret-for-tests");
            });
            assertThat(examples.send(withJwt(claims("admin"), SIGNING_KEY), route)
                            .status())
                    .isEqualTo(403);
        }
        assertThat(new Trial(KeyedService.as("next-admin"), "guarded")
                        .status()
                        .path("decisions")
                        .asInt())
                .isEqualTo(3);
    }

    @Test
    void pagesAndProbesArePublicButMetricsAreNot() {
        Api pages = anonymous.unchecked();

        assertThat(Stream.of(
                                "/swagger-ui/index.html",
                                "/openapi.yaml",
                                "/actuator/health/liveness",
                                "/actuator/health/readiness")
                        .map(path -> pages.get(path).status()))
                .containsOnly(200);
        assertThat(pages.get("/actuator/prometheus").status()).isEqualTo(401);
        assertThat(pages.get("/webjars/../v1/experiments").status()).isEqualTo(400);
        assertThat(KeyedService.as("admin").unchecked().get("/actuator/env").status())
                .isEqualTo(404);
    }

    @Test
    void onlyConfiguredOriginsGetCors() {
        Function<Api, Reply> preflight = api -> api.unchecked()
                .with("Access-Control-Request-Method", "PATCH")
                .with("Access-Control-Request-Headers", "authorization")
                .send("OPTIONS", "/v1/experiments/any", null);

        assertThat(preflight
                        .apply(anonymous.with("Origin", KeyedService.ORIGIN))
                        .header("Access-Control-Allow-Origin"))
                .isEqualTo(KeyedService.ORIGIN);
        assertThat(preflight
                        .apply(anonymous.with("Origin", "https://other.example"))
                        .header("Access-Control-Allow-Origin"))
                .isNull();
        assertThat(preflight
                        .apply(TestService.shared().api().with("Origin", KeyedService.ORIGIN))
                        .header("Access-Control-Allow-Origin"))
                .isNull();
    }
}
