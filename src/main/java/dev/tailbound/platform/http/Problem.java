package dev.tailbound.platform.http;

import static java.util.Objects.requireNonNull;

import dev.tailbound.platform.text.UserText;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A refusal, with a detail that tells the caller what to do. It is an answer, so it carries no stack trace. */
public final class Problem extends RuntimeException {
    private static final int MOST_COLUMNS = 2000;

    private final ProblemType type;
    private final @Nullable String pointer;
    private transient List<String> columns = List.of();
    private transient List<String> suggestions = List.of();

    Problem(ProblemType type, String detail, @Nullable String pointer) {
        super(detail, null, false, false);
        this.type = type;
        this.pointer = pointer;
    }

    /** A fault in the field of the body at this JSON pointer. */
    public static Problem at(String pointer, String detail) {
        return new Problem(ProblemType.INVALID_REQUEST, detail, pointer);
    }

    /** The same, with a detail that reads "field complaint." */
    public static Problem invalidField(String pointer, String complaint) {
        String shown = pointer.length() > 1000 ? pointer.substring(0, 1000) : pointer;
        return at(shown, (shown.isEmpty() ? "The body" : UserText.quoted(shown.substring(1))) + " " + complaint + ".");
    }

    /** A fault in a file that has these columns, and the queries that may mend it. */
    public Problem aboutFile(List<String> names, List<String> queries) {
        suggestions = queries;
        columns = names.stream().limit(MOST_COLUMNS).map(UserText::printable).toList();
        return this;
    }

    /** Those of a file that was refused, so that a page can offer them. */
    List<String> columns() {
        return columns;
    }

    List<String> suggestions() {
        return suggestions;
    }

    public static Problem outcomeUnknown() {
        return ProblemType.OUTCOME_UNKNOWN.because(
                "The database did not confirm the write in time. Send the same request again: a loss counts once, and an Idempotency-Key does the same for decisions, observations, resets and history.");
    }

    public static Problem databaseUnavailable() {
        return ProblemType.DATABASE_UNAVAILABLE.because(
                "The service cannot reach PostgreSQL. Nothing changed; try again.");
    }

    /** For refusals by the framework or the server, which know only a status. */
    public static Problem forStatus(int status) {
        return switch (status) {
            case 404 -> ProblemType.NOT_FOUND.because("Check the path against /openapi.yaml.");
            case 405 -> ProblemType.METHOD_NOT_ALLOWED.because("Use one of the methods in the Allow header.");
            case 406 -> ProblemType.NOT_ACCEPTABLE.because("Send Accept: application/json, or no Accept header.");
            case 415 -> ProblemType.UNSUPPORTED_MEDIA_TYPE.because("Send Content-Type: application/json.");
            case 500 -> ProblemType.INTERNAL_ERROR.because("This is a fault in the service; its log has the cause.");
            default ->
                ProblemType.INVALID_REQUEST.because(
                        "The HTTP request is malformed. Check its path, query and headers.");
        };
    }

    public ProblemType type() {
        return type;
    }

    public String detail() {
        return requireNonNull(getMessage());
    }

    public @Nullable String pointer() {
        return pointer;
    }
}
