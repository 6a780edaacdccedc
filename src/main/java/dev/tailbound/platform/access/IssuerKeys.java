package dev.tailbound.platform.access;

import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKMatcher;
import com.nimbusds.jose.jwk.JWKSelector;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.source.JWKSetCacheRefreshEvaluator;
import com.nimbusds.jose.jwk.source.JWKSetSource;
import com.nimbusds.jose.jwk.source.JWKSetUnavailableException;
import com.nimbusds.jose.jwk.source.JWKSource;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.jwk.source.RateLimitReachedException;
import com.nimbusds.jose.proc.SecurityContext;
import java.io.Closeable;
import java.io.IOException;
import java.text.ParseException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The issuer's signing keys. They are fetched ahead of need, and outlast its outage. */
final class IssuerKeys implements JWKSource<SecurityContext>, Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(IssuerKeys.class);
    private static final Duration LONGEST_OUTAGE = Duration.ofHours(24);
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(2);
    private static final Duration BETWEEN_FETCHES = Duration.ofSeconds(2);

    /** Only a token with an unknown key waits for the issuer, and only so many hold a request thread meanwhile. */
    private final Semaphore waiters = new Semaphore(32);

    private final Issuer issuer;
    private final JWKSource<SecurityContext> cached;
    private volatile JWKSet fetched = new JWKSet();
    private volatile long fetchedAt;
    private volatile boolean isAnswering;

    IssuerKeys(Issuer issuer, Duration refresh) {
        this.issuer = issuer;
        long ahead = LONGEST_WAIT.toMillis();
        this.cached = JWKSourceBuilder.create(new Fetcher())
                .cache(refresh.toMillis() + 2 * ahead, LONGEST_WAIT.toMillis())
                .refreshAheadCache(ahead, true)
                .rateLimited(BETWEEN_FETCHES.toMillis())
                .outageTolerant(LONGEST_OUTAGE.toMillis())
                .build();
        new Thread(this::fetchFirst, "issuer-keys").start();
    }

    @Override
    public List<JWK> get(JWKSelector selector, @Nullable SecurityContext context) throws KeySourceException {
        boolean isKnown = !selector.select(fetched).isEmpty()
                && System.currentTimeMillis() - fetchedAt < LONGEST_OUTAGE.toMillis();
        if (!waiters.tryAcquire()) {
            return isKnown ? selector.select(fetched) : noKey(false);
        }
        try {
            List<JWK> keys = cached.get(selector, context);
            return keys.isEmpty() ? noKey(isAnswering) : keys;
        } catch (KeySourceException e) {
            return isKnown ? selector.select(fetched) : noKey(isAnswering && e instanceof RateLimitReachedException);
        } finally {
            waiters.release();
        }
    }

    /** The token is at fault only if the issuer has just said which keys there are. */
    private static List<JWK> noKey(boolean isCertain) throws KeySourceException {
        if (!isCertain) {
            throw new JWKSetUnavailableException("The issuer's keys are not available");
        }
        return List.of();
    }

    private void fetchFirst() {
        try {
            cached.get(new JWKSelector(new JWKMatcher.Builder().build()), null);
        } catch (KeySourceException e) {
            LOG.warn("Tokens get 503 until the JWT issuer answers");
        }
    }

    @Override
    public void close() throws IOException {
        ((Closeable) cached).close();
    }

    private final class Fetcher implements JWKSetSource<SecurityContext> {
        @Override
        public JWKSet getJWKSet(JWKSetCacheRefreshEvaluator evaluator, long now, @Nullable SecurityContext context)
                throws KeySourceException {
            try {
                fetched = issuer.fetchKeys();
                fetchedAt = now;
                isAnswering = true;
                return fetched;
            } catch (IOException | ParseException e) {
                isAnswering = false;
                LOG.warn("The JWT issuer is not available: {}", e.getClass().getSimpleName());
                throw new JWKSetUnavailableException("The issuer did not give its keys", e);
            }
        }

        @Override
        public void close() {}
    }
}
