package dev.tailbound.platform.access;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jwt.JWTClaimsSet;
import dev.tailbound.support.Api;
import dev.tailbound.support.KeyedService;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.TestService;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.security.oauth2.jwt.Jwt;
import tools.jackson.core.type.TypeReference;

class TokensTest {
    private static final String JWT = "spring.security.oauth2.resourceserver.jwt.";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            roles                          | {"roles": ["other", "tailbound.client"]}
            realm_access.roles             | {"realm_access": {"roles": ["tailbound.client"]}}
            permissions                    | {"permissions": ["tailbound.reader", "tailbound.client"]}
            https://app.example/roles      | {"https://app.example/roles": "a tailbound.client"}
            resource_access.my.app.roles   | {"resource_access": {"my.app": {"roles": ["tailbound.client"]}}}
            """)
    void theRoleIsFoundWhereEachIssuerPutsIt(String claim, String json) {
        Jwt token = Jwt.withTokenValue("t")
                .header("alg", "RS256")
                .claim("scope", "tailbound.admin")
                .claims(all -> all.putAll(Api.JSON.readValue(json, new TypeReference<Map<String, Object>>() {})))
                .build();

        assertThat(new Tokens(text -> token, List.of(claim)).callerOf("t", null).role())
                .isEqualTo(Role.CLIENT);
    }

    @ParameterizedTest
    @CsvSource({"JWT, 200", "at+jwt, 200", "application/at+jwt, 200", "logout+jwt, 401"})
    void accessTokensAreAcceptedByTheirType(String type, int status) {
        KeyedService.withJwt(
                        KeyedService.SERVICE.api(),
                        type,
                        KeyedService.claims("tailbound.reader"),
                        KeyedService.SIGNING_KEY)
                .get("/v1/access")
                .expect(status);
    }

    @Test
    void aRefusalSaysWhy() {
        assertThat(challenge(KeyedService.claims("tailbound.admin").claim("exp", 1)))
                .contains("invalid_token", "expired");
        assertThat(challenge(KeyedService.claims("tailbound.admin").audience("another")))
                .contains("aud");
        assertThat(challenge(KeyedService.claims("openid")))
                .contains("insufficient_scope", "TAILBOUND_JWT_ROLES_CLAIM");
    }

    private static String challenge(JWTClaimsSet.Builder claims) {
        return KeyedService.withJwt(claims, KeyedService.SIGNING_KEY)
                .get("/v1/access")
                .header("WWW-Authenticate");
    }

    @Test
    void withJwtsAloneASettingNamesTheClaimAndAKeyOpensOnlyTheMetrics() {
        String key = "a-key-for-the-scraper";
        try (TestService service = TestService.start(
                TestDatabase.create(),
                JWT + "issuer-uri=" + KeyedService.ISSUER,
                JWT + "authorities-claim-name=realm_access.roles",
                "tailbound.metrics-key=" + key)) {
            JWTClaimsSet.Builder claims = KeyedService.claims("tailbound.admin")
                    .claim("realm_access", Map.of("roles", List.of("tailbound.client")));
            Api scraper = service.api().unchecked().with("Authorization", "Bearer " + key);

            assertThat(KeyedService.withJwt(service.api(), null, claims, KeyedService.SIGNING_KEY)
                            .get("/v1/access")
                            .expect(200)
                            .path("role")
                            .asString())
                    .isEqualTo("client");
            assertThat(scraper.get("/actuator/prometheus").body()).contains("tailbound_queue_depth");
            scraper.get("/v1/experiments").expect(401);
            service.api().unchecked().get("/actuator/prometheus").expect(401);
        }
    }
}
