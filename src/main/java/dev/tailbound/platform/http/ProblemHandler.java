package dev.tailbound.platform.http;

import static java.util.Objects.requireNonNull;

import dev.tailbound.platform.database.CommitInDoubt;
import dev.tailbound.platform.database.DamagedState;
import dev.tailbound.platform.database.Outages;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.apache.tomcat.util.http.InvalidParameterException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.stereotype.Component;
import org.springframework.web.ErrorResponse;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.util.DisconnectedClientHelper;

/** Answers whatever a controller throws. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE)
public class ProblemHandler implements HandlerExceptionResolver {
    private static final Logger LOG = LoggerFactory.getLogger(ProblemHandler.class);

    private final ProblemWriter problems;

    ProblemHandler(ProblemWriter problems) {
        this.problems = problems;
    }

    @Override
    public @Nullable ModelAndView resolveException(
            HttpServletRequest request, HttpServletResponse response, @Nullable Object handler, Exception failure) {
        if (!Outages.isOutage(failure) && DisconnectedClientHelper.isClientDisconnectedException(failure)) {
            return new ModelAndView();
        }
        if (response.isCommitted()) {
            // Left unresolved, it makes Tomcat break the connection, so a cut-off stream never looks complete.
            return null;
        }
        if (failure instanceof ErrorResponse refusal) {
            refusal.getHeaders().forEach((name, values) -> response.setHeader(name, String.join(", ", values)));
        }
        try {
            problems.write(problemOf(failure), request, response);
        } catch (IOException clientLeft) {
            LOG.debug("The client left before its error was sent", clientLeft);
        }
        return new ModelAndView();
    }

    private static Problem problemOf(Exception failure) {
        if (failure instanceof Problem problem) {
            return problem;
        }
        if (failure instanceof ErrorResponse refusal && refusal.getStatusCode().is4xxClientError()) {
            return Problem.forStatus(refusal.getStatusCode().value());
        }
        if (failure instanceof InvalidParameterException || failure instanceof InvalidMediaTypeException) {
            return Problem.forStatus(400);
        }
        if (Outages.isLockTimeout(failure)) {
            return ProblemType.OVERLOADED.because("Another writer holds this experiment. Nothing changed; try again.");
        }
        if (Outages.isOutage(failure)) {
            Outages.report(failure);
            return failure instanceof CommitInDoubt ? Problem.outcomeUnknown() : Problem.databaseUnavailable();
        }
        // A command's failure comes wrapped. It is not logged, since every request would repeat what the checks for
        // attention log.
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof DamagedState damage) {
                return ProblemType.STATE_DAMAGED.because(requireNonNull(damage.getMessage()));
            }
        }
        LOG.error("A request failed", failure);
        return Problem.forStatus(500);
    }
}
