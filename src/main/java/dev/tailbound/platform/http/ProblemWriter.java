package dev.tailbound.platform.http;

import com.fasterxml.jackson.annotation.JsonInclude;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Component;

/** The one place where an error becomes bytes, for controllers, filters and Tomcat alike. */
@Component
public class ProblemWriter {
    private final List<ErrorFormat> otherFormats;

    @JsonInclude(JsonInclude.Include.NON_EMPTY)
    private record Body(
            String type,
            String title,
            int status,
            String detail,
            List<FieldError> errors,
            List<String> columns,
            List<String> suggestions) {}

    private record FieldError(String pointer, String detail) {}

    ProblemWriter(List<ErrorFormat> otherFormats) {
        this.otherFormats = otherFormats;
    }

    public void write(Problem problem, HttpServletRequest request, HttpServletResponse response) throws IOException {
        for (ErrorFormat format : otherFormats) {
            ErrorFormat.Reply reply = format.replyTo(request, problem);
            if (reply != null) {
                send(reply.status(), MediaType.APPLICATION_JSON_VALUE, reply.body(), response);
                return;
            }
        }
        write(problem, problem.type().status(), response);
    }

    static void write(Problem problem, int status, HttpServletResponse response) throws IOException {
        String pointer = problem.pointer();
        List<FieldError> errors = pointer == null ? List.of() : List.of(new FieldError(pointer, problem.detail()));
        Body body = new Body(
                problem.type().uri(),
                problem.type().title(),
                status,
                problem.detail(),
                errors,
                problem.columns(),
                problem.suggestions());
        send(status, MediaType.APPLICATION_PROBLEM_JSON_VALUE, body, response);
    }

    private static void send(int status, String contentType, Object body, HttpServletResponse response)
            throws IOException {
        response.resetBuffer();
        if (status == HttpServletResponse.SC_SERVICE_UNAVAILABLE) {
            response.setHeader(HttpHeaders.RETRY_AFTER, "1");
        }
        JsonReplies.send(status, contentType, body, response);
    }
}
