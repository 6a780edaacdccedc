package dev.tailbound.support;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.Map;

/** A shared service with keys and CORS, which also trusts a small OIDC issuer on loopback. */
public final class KeyedService {
    public static final String ORIGIN = "https://console.example";
    public static final RSAKey SIGNING_KEY = newSigningKey();
    public static final String ISSUER = startIssuer();
    public static final TestService SERVICE = TestService.start(
            TestDatabase.create(),
            "tailbound.api-keys=reader:" + key("reader") + ",client:" + key("client") + ", admin:" + key("admin")
                    + ",admin:" + key("next-admin"),
            "tailbound.cors-origins=" + ORIGIN,
            "tailbound.metrics.interval=1s",
            "tailbound.metrics.max-experiments=3",
            "spring.security.oauth2.resourceserver.jwt.issuer-uri=" + ISSUER,
            "spring.security.oauth2.resourceserver.jwt.audiences=tailbound");

    private KeyedService() {}

    public static String key(String role) {
        return role + "-secret-for-tests";
    }

    public static Api as(String role) {
        return SERVICE.api().with("Authorization", "Bearer " + key(role));
    }

    public static RSAKey newSigningKey() {
        try {
            return new RSAKeyGenerator(2048).generate();
        } catch (JOSEException e) {
            throw new IllegalStateException(e);
        }
    }

    public static JWTClaimsSet.Builder claims(String scope) {
        return new JWTClaimsSet.Builder()
                .issuer(ISSUER)
                .subject("test")
                .audience("tailbound")
                .claim("scope", scope)
                .claim("exp", Instant.now().getEpochSecond() + 3600);
    }

    public static Api withJwt(JWTClaimsSet.Builder claims, RSAKey key) {
        return withJwt(SERVICE.api(), null, claims, key);
    }

    public static Api withJwt(Api api, String type, JWTClaimsSet.Builder claims, RSAKey key) {
        try {
            SignedJWT jwt = new SignedJWT(
                    new JWSHeader.Builder(JWSAlgorithm.RS256)
                            .keyID(key.getKeyID())
                            .type(type == null ? null : new JOSEObjectType(type))
                            .build(),
                    claims.build());
            jwt.sign(new RSASSASigner(key));
            return api.with("Authorization", "Bearer " + jwt.serialize());
        } catch (JOSEException e) {
            throw new IllegalStateException(e);
        }
    }

    private static String startIssuer() {
        try {
            HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
            String url = "http://127.0.0.1:" + server.getAddress().getPort();
            server.createContext("/", exchange -> {
                byte[] body = Api.JSON.writeValueAsBytes(
                        exchange.getRequestURI().getPath().equals("/keys")
                                ? new JWKSet(SIGNING_KEY).toJSONObject()
                                : Map.of("issuer", url, "jwks_uri", url + "/keys"));
                exchange.getResponseHeaders().add("Content-Type", "application/json");
                exchange.sendResponseHeaders(200, body.length);
                exchange.getResponseBody().write(body);
                exchange.close();
            });
            server.start();
            return url;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
