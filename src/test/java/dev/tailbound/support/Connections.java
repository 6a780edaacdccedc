package dev.tailbound.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest.BodyPublisher;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Flow;
import java.util.concurrent.TimeUnit;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.core5.http.ClassicHttpRequest;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.io.entity.EntityTemplate;
import org.apache.hc.core5.http.io.entity.EntityUtils;
import org.apache.hc.core5.http.message.BasicClassicHttpRequest;

/**
 * Sends each request exactly once. The JDK's client now and then loses a quick reply on a pooled connection (JDK-8357639),
 * which would fail a test by chance.
 */
final class Connections {
    private static final CloseableHttpClient CLIENT =
            HttpClients.createMinimal(PoolingHttpClientConnectionManagerBuilder.create()
                    .setMaxConnTotal(2000)
                    .setMaxConnPerRoute(2000)
                    .setDefaultConnectionConfig(ConnectionConfig.custom()
                            .setSocketTimeout(90, TimeUnit.SECONDS)
                            // A service may have been restarted on the same port since then.
                            .setValidateAfterInactivity(200, TimeUnit.MILLISECONDS)
                            .build())
                    .build());

    private Connections() {}

    static Reply send(String method, URI uri, Map<String, String> headers, BodyPublisher body) {
        ClassicHttpRequest request = new BasicClassicHttpRequest(method, uri);
        headers.forEach(request::addHeader);
        if (body.contentLength() != 0) {
            request.setEntity(
                    new EntityTemplate(body.contentLength(), null, null, out -> body.subscribe(new Writer(out))));
        }
        try {
            return CLIENT.execute(request, Connections::read);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Reply read(ClassicHttpResponse response) throws IOException {
        HttpHeaders headers = HttpHeaders.of(
                Arrays.stream(response.getHeaders())
                        .collect(groupingBy(
                                header -> header.getName().toLowerCase(Locale.ROOT),
                                mapping(Header::getValue, toList()))),
                (name, value) -> true);
        byte[] body = response.getEntity() == null ? new byte[0] : EntityUtils.toByteArray(response.getEntity());
        return new Reply(response.getCode(), headers, new String(body, UTF_8));
    }

    /** The JDK's publishers of bytes in memory deliver them on the thread that subscribes. */
    private record Writer(OutputStream out) implements Flow.Subscriber<ByteBuffer> {
        @Override
        public void onSubscribe(Flow.Subscription subscription) {
            subscription.request(Long.MAX_VALUE);
        }

        @Override
        public void onNext(ByteBuffer bytes) {
            try {
                Channels.newChannel(out).write(bytes);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public void onError(Throwable error) {
            throw error instanceof UncheckedIOException broken ? broken : new IllegalStateException(error);
        }

        @Override
        public void onComplete() {}
    }
}
