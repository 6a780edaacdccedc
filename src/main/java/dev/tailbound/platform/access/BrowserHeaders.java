package dev.tailbound.platform.access;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.springframework.security.web.header.HeaderWriter;

final class BrowserHeaders implements HeaderWriter {
    private static final String STRICT =
            "default-src 'none'; script-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; ";
    private static final String DASHBOARD = STRICT + "style-src 'self'; img-src 'self'";
    private static final String SWAGGER_UI = STRICT + "style-src 'self' 'unsafe-inline'; img-src 'self' data:";

    @Override
    public void writeHeaders(HttpServletRequest request, HttpServletResponse response) {
        response.setHeader("X-Content-Type-Options", "nosniff");
        String path = request.getServletPath();
        if (!path.startsWith("/v1/")) {
            response.setHeader("Content-Security-Policy", path.startsWith("/swagger-ui") ? SWAGGER_UI : DASHBOARD);
        }
    }
}
