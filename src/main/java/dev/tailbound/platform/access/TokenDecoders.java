package dev.tailbound.platform.access;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;
import org.springframework.security.oauth2.core.OAuth2TokenValidator;
import org.springframework.security.oauth2.jose.jws.SignatureAlgorithm;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtClaimValidator;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtIssuerValidator;
import org.springframework.security.oauth2.jwt.JwtTypeValidator;
import org.springframework.security.oauth2.jwt.JwtValidators;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.stereotype.Component;

/** Follows Spring's JWT settings, but with {@link IssuerKeys} wherever keys have to be fetched. */
@Component
class TokenDecoders implements AutoCloseable {
    private final Binder settings;
    private final String issuer;
    private final boolean discovers;
    private final @Nullable IssuerKeys keys;

    TokenDecoders(Environment environment) {
        settings = Binder.get(environment);
        issuer = settings.bind(AccessSettings.JWT + "issuer-uri", String.class).orElse("");
        String keysUri =
                settings.bind(AccessSettings.JWT + "jwk-set-uri", String.class).orElse("");
        discovers = keysUri.isEmpty();
        Duration refresh =
                settings.bind("tailbound.jwt.keys-refresh", Duration.class).orElse(Duration.ofMinutes(5));
        keys = issuer.isEmpty() && keysUri.isEmpty() ? null : new IssuerKeys(new Issuer(issuer, keysUri), refresh);
    }

    /** Empty when there is no issuer to ask. */
    Optional<JwtDecoder> fetching(JwtTypeValidator types) {
        if (keys == null) {
            return Optional.empty();
        }
        NimbusJwtDecoder decoder = NimbusJwtDecoder.withJwkSource(keys)
                .jwsAlgorithms(all -> all.addAll(algorithms()))
                .build();
        List<OAuth2TokenValidator<Jwt>> checks = new ArrayList<>(List.of(types));
        if (!issuer.isEmpty()) {
            checks.add(new JwtIssuerValidator(issuer));
        }
        List<String> audiences = list("audiences");
        if (!audiences.isEmpty()) {
            checks.add(new JwtClaimValidator<@Nullable List<String>>(
                    "aud", named -> named != null && !Collections.disjoint(named, audiences)));
        }
        decoder.setJwtValidator(JwtValidators.createDefaultWithValidators(checks));
        return Optional.of(decoder);
    }

    /** With discovery, the issuer's keys say which. With none named, it is RS256. */
    private List<SignatureAlgorithm> algorithms() {
        return discovers
                ? List.of(SignatureAlgorithm.values())
                : list("jws-algorithms").stream()
                        .map(SignatureAlgorithm::valueOf)
                        .toList();
    }

    private List<String> list(String name) {
        return settings.bind(AccessSettings.JWT + name, Bindable.listOf(String.class))
                .orElse(List.of());
    }

    @Override
    public void close() throws IOException {
        if (keys != null) {
            keys.close();
        }
    }
}
