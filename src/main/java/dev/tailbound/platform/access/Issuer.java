package dev.tailbound.platform.access;

import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.util.DefaultResourceRetriever;
import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.jose.util.ResourceRetriever;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.URL;
import java.text.ParseException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;

/** Where the signing keys are published. Spring's own discovery waits for 30 s, on a request's thread. */
final class Issuer {
    private static final int TIMEOUT_MILLIS = 2000;
    private static final ResourceRetriever HTTP = new DefaultResourceRetriever(TIMEOUT_MILLIS, TIMEOUT_MILLIS, 1 << 20);

    private final String uri;
    private volatile String keysUri;

    /** One of the two may be empty. */
    Issuer(String uri, String keysUri) {
        this.uri = uri;
        this.keysUri = keysUri;
    }

    JWKSet fetchKeys() throws IOException, ParseException {
        if (keysUri.isEmpty()) {
            keysUri = discover();
        }
        return JWKSet.parse(fetch(keysUri));
    }

    /** OpenID Connect appends its path to the issuer's, and RFC 8414 puts it in front. */
    private String discover() throws IOException, ParseException {
        String base = uri.replaceFirst("/$", "");
        String path = URI.create(base).getRawPath();
        String host = base.substring(0, base.length() - path.length());
        IOException failure = new IOException("The issuer's metadata names another issuer, or no keys");
        for (String place : new LinkedHashSet<>(List.of(
                base + "/.well-known/openid-configuration",
                host + "/.well-known/openid-configuration" + path,
                host + "/.well-known/oauth-authorization-server" + path))) {
            try {
                Map<String, Object> metadata = JSONObjectUtils.parse(fetch(place));
                if (uri.equals(metadata.get("issuer")) && metadata.get("jwks_uri") instanceof String keys) {
                    return keys;
                }
            } catch (SocketTimeoutException silent) {
                throw silent;
            } catch (IOException notHere) {
                failure = notHere;
            }
        }
        throw failure;
    }

    private static String fetch(String place) throws IOException {
        return HTTP.retrieveResource(new URL(place)).getContent();
    }
}
