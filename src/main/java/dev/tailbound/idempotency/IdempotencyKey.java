package dev.tailbound.idempotency;

import dev.tailbound.commit.Command;
import dev.tailbound.commit.Turn;
import dev.tailbound.platform.http.Json;
import dev.tailbound.platform.http.ProblemType;
import dev.tailbound.platform.text.Sha256;
import jakarta.servlet.http.HttpServletRequest;
import java.security.MessageDigest;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** The {@code Idempotency-Key} header, under which a command takes effect once however often it is sent. */
public record IdempotencyKey(String value) {
    private static final int MAX_LENGTH = 255;

    public static @Nullable IdempotencyKey of(HttpServletRequest request) {
        String header = request.getHeader("Idempotency-Key");
        if (header == null) {
            return null;
        }
        boolean quoted = header.length() >= 2 && header.startsWith("\"") && header.endsWith("\"");
        String value = quoted ? header.substring(1, header.length() - 1).replaceAll("\\\\([\"\\\\])", "$1") : header;
        if (value.isEmpty() || value.length() > MAX_LENGTH || value.indexOf('\0') >= 0) {
            throw ProblemType.INVALID_REQUEST.because(
                    "The Idempotency-Key header must have 1 to " + MAX_LENGTH + " characters.");
        }
        return new IdempotencyKey(value);
    }

    /** The request's digest is stored, so what goes into it must not change between releases. */
    public <S, R> Command<S, R> guard(Command<S, R> command, Class<R> replyType, MessageDigest request) {
        return new Once<>(value, Base64.getEncoder().encodeToString(request.digest()), replyType, command);
    }

    /** The command as it is when the request has no key. The parts are all that tells one request from another. */
    public static <S, R> Command<S, R> guardIfKeyed(
            HttpServletRequest request, Command<S, R> command, Class<R> replyType, @Nullable Object... parts) {
        IdempotencyKey once = of(request);
        if (once == null) {
            return command;
        }
        MessageDigest fingerprint = Sha256.start();
        fingerprint.update(Json.MAPPER.writeValueAsBytes(parts));
        return once.guard(command, replyType, fingerprint);
    }

    /** A refusal is not remembered: it changed nothing, so the key stays free. */
    private record Once<S, R>(String key, String fingerprint, Class<R> replyType, Command<S, R> command)
            implements Command<S, R> {
        @Override
        public int size() {
            return command.size();
        }

        @Override
        public long work(S state) {
            return command.work(state);
        }

        @Override
        public void prepare(Turn<S> turn) {
            turn.rows(ReplyTable.REPLIES).want(key);
            command.prepare(turn);
        }

        @Override
        public R apply(Turn<S> turn) {
            RememberedReply first = turn.rows(ReplyTable.REPLIES).get(key);
            if (first == null) {
                R reply = command.apply(turn);
                Object stored = reply instanceof StoredDifferently other ? other.storedForm() : reply;
                turn.rows(ReplyTable.REPLIES)
                        .put(key, new RememberedReply(fingerprint, Json.MAPPER.writeValueAsString(stored)));
                return reply;
            }
            if (!first.fingerprint().equals(fingerprint)) {
                throw ProblemType.IDEMPOTENCY_KEY_REUSED.because(
                        "This Idempotency-Key was first sent with another request. Use a new key for each new request.");
            }
            return Json.MAPPER.readValue(first.json(), replyType);
        }
    }
}
