package dev.tailbound.platform.access;

import dev.tailbound.platform.http.Problem;
import dev.tailbound.platform.http.ProblemType;
import dev.tailbound.platform.http.ProblemWriter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.WebSecurityCustomizer;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.config.observation.SecurityObservationSettings;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtTypeValidator;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.ExceptionTranslationFilter;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.security.web.firewall.StrictHttpFirewall;
import org.springframework.web.cors.CorsConfiguration;

@Configuration(proxyBeanMethods = false)
class SecurityConfiguration {
    private static final String[] CLIENT_POSTS = {
        "/v1/experiments/*/decisions/**",
        "/v1/experiments/*/losses/**",
        "/v1/experiments/*/observations",
        "/ofrep/v1/evaluate/flags/{key}"
    };
    /** They hold no data, and a browser or a probe must reach them before it has a key. */
    private static final String[] PUBLIC = {
        "/",
        "/index.html",
        "/dashboard/**",
        "/webjars/**",
        "/swagger-ui.html",
        "/swagger-ui/**",
        "/v3/api-docs/swagger-config",
        "/openapi.yaml",
        "/actuator/health/**"
    };

    private final ProblemWriter problems;

    SecurityConfiguration(ProblemWriter problems) {
        this.problems = problems;
    }

    @Bean
    Callers callers(
            AccessSettings settings,
            TokenDecoders decoders,
            JwtTypeValidator types,
            ObjectProvider<JwtDecoder> byPublicKey) {
        JwtDecoder decoder = decoders.fetching(types).orElseGet(byPublicKey::getIfAvailable);
        return new Callers(
                settings,
                new Credentials(settings.keys(), decoder == null ? null : new Tokens(decoder, settings.roleClaims())));
    }

    /** There are no cookies and no sessions, so nothing to forge and nothing to keep. */
    @Bean
    SecurityFilterChain access(HttpSecurity http, AccessSettings settings, Callers callers) {
        if (!settings.corsOrigins().isEmpty()) {
            CorsConfiguration cors = cors(settings.corsOrigins());
            http.cors(enabled -> enabled.configurationSource(
                    request -> cors.checkOrigin(request.getHeader(HttpHeaders.ORIGIN)) == null ? null : cors));
        }

        return http.csrf(AbstractHttpConfigurer::disable)
                .logout(AbstractHttpConfigurer::disable)
                .requestCache(AbstractHttpConfigurer::disable)
                .sessionManagement(AbstractHttpConfigurer::disable)
                .servletApi(AbstractHttpConfigurer::disable)
                .headers(headers -> headers.defaultsDisabled().addHeaderWriter(new BrowserHeaders()))
                .addFilterBefore(new CallerFilter(callers, problems), ExceptionTranslationFilter.class)
                .authorizeHttpRequests(routes -> routes.requestMatchers(HttpMethod.POST, CLIENT_POSTS)
                        .access(atLeast(Role.CLIENT))
                        .requestMatchers(HttpMethod.DELETE, "/v1/experiments/*/decisions/{id}")
                        .access(atLeast(Role.CLIENT))
                        .requestMatchers(HttpMethod.POST, "/ofrep/v1/evaluate/flags")
                        .access(atLeast(Role.READER))
                        .requestMatchers(PUBLIC)
                        .permitAll()
                        .requestMatchers(HttpMethod.GET)
                        .access(atLeast(Role.READER))
                        .requestMatchers(HttpMethod.HEAD)
                        .access(atLeast(Role.READER))
                        .anyRequest()
                        .access(atLeast(Role.ADMIN)))
                .exceptionHandling(refusals -> refusals.authenticationEntryPoint(
                                (request, response, cause) -> askForKey(request, response))
                        .accessDeniedHandler((request, response, cause) -> problems.write(
                                ProblemType.FORBIDDEN.because(
                                        "This credential's role does not allow that. A reader reads, a client also decides and reports, and an admin does everything."),
                                request,
                                response)))
                .build();
    }

    /** Takes the place of Spring's check, which refuses the type that RFC 9068 gives access tokens. */
    @Bean
    JwtTypeValidator accessTokenTypes() {
        JwtTypeValidator types = new JwtTypeValidator("JWT", "at+jwt", "application/at+jwt");
        types.setAllowEmpty(true);
        return types;
    }

    @Bean
    WebSecurityCustomizer firewall() {
        StrictHttpFirewall firewall = new StrictHttpFirewall();
        // It would refuse these late, from inside a controller, and each controller checks what it reads.
        firewall.setAllowedHeaderNames(name -> true);
        firewall.setAllowedHeaderValues(value -> true);
        firewall.setAllowedParameterNames(name -> true);
        return web -> web.httpFirewall(firewall)
                .requestRejectedHandler(
                        (request, response, cause) -> problems.write(Problem.forStatus(400), request, response));
    }

    /** Timing each filter would cost more than the filters do. */
    @Bean
    SecurityObservationSettings noSecurityObservations() {
        return SecurityObservationSettings.noObservations();
    }

    private void askForKey(HttpServletRequest request, HttpServletResponse response) throws IOException {
        if (!response.containsHeader(HttpHeaders.WWW_AUTHENTICATE)) {
            response.setHeader(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
        }
        problems.write(
                ProblemType.UNAUTHENTICATED.because("Send a valid key as Authorization: Bearer, or as X-API-Key."),
                request,
                response);
    }

    private static AuthorizationManager<RequestAuthorizationContext> atLeast(Role needed) {
        return (authentication, request) ->
                new AuthorizationDecision(authentication.get() instanceof Caller caller && caller.isAtLeast(needed));
    }

    private static CorsConfiguration cors(List<String> origins) {
        CorsConfiguration cors = new CorsConfiguration();
        cors.setAllowedOrigins(origins);
        cors.setAllowedMethods(List.of("GET", "HEAD", "POST", "PATCH", "DELETE"));
        cors.setAllowedHeaders(List.of(CorsConfiguration.ALL));
        cors.setExposedHeaders(List.of(HttpHeaders.ETAG, HttpHeaders.LOCATION, HttpHeaders.RETRY_AFTER));
        cors.setMaxAge(Duration.ofHours(1));
        return cors;
    }
}
