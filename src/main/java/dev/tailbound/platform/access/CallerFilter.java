package dev.tailbound.platform.access;

import dev.tailbound.platform.http.ProblemWriter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;

final class CallerFilter extends HttpFilter {
    private final Callers callers;
    private final ProblemWriter problems;

    CallerFilter(Callers callers, ProblemWriter problems) {
        this.callers = callers;
        this.problems = problems;
    }

    @Override
    protected void doFilter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        Callers.Identity identity = callers.identify(request, response);
        if (identity.refusal() != null) {
            problems.write(identity.refusal(), request, response);
            return;
        }
        if (identity.caller() != null) {
            SecurityContextHolder.setContext(new SecurityContextImpl(identity.caller()));
        }
        chain.doFilter(request, response);
    }
}
