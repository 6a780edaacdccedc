package dev.tailbound.ofrep;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tailbound.platform.http.ErrorFormat;
import dev.tailbound.platform.http.Problem;
import dev.tailbound.platform.http.ProblemType;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Every error has a JSON body, because providers parse it before they look at the status. */
@Component
class OfrepErrors implements ErrorFormat {
    /** Stands for a pointer, to tell a missing key from a bad one. */
    static final String MISSING_KEY = "no targetingKey";

    @JsonInclude(JsonInclude.Include.NON_EMPTY)
    private record Failure(String key, String errorCode, String errorDetails) {}

    @Override
    public @Nullable Reply replyTo(HttpServletRequest request, Problem problem) {
        String path = requireNonNullElse(request.getServletPath(), "");
        if (!path.startsWith(OfrepController.PATH)) {
            return null;
        }
        String key = path.substring(OfrepController.PATH.length()).replaceFirst("^/", "");
        // The protocol has no 409.
        int status = problem.type() == ProblemType.ARM_CONFLICT
                ? 400
                : problem.type().status();
        return new Reply(status, new Failure(key, code(problem), problem.detail()));
    }

    private static String code(Problem problem) {
        if (problem.type().status() == 404) {
            return "FLAG_NOT_FOUND";
        }
        if (problem.type() != ProblemType.INVALID_REQUEST) {
            return "GENERAL";
        }
        String pointer = problem.pointer();
        if (pointer == null || pointer.isEmpty()) {
            return "PARSE_ERROR";
        }
        return pointer.equals(MISSING_KEY) ? "TARGETING_KEY_MISSING" : "INVALID_CONTEXT";
    }
}
