package dev.tailbound.platform.http;

import java.io.IOException;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ErrorReportValve;
import org.jspecify.annotations.Nullable;

/** Gives the requests that Tomcat itself refuses, such as a malformed URL, a problem rather than an HTML page. */
class ProblemValve extends ErrorReportValve {
    @Override
    protected void report(Request request, Response response, @Nullable Throwable failure) {
        int status = response.getStatus();
        if (status < 400 || response.getContentWritten() > 0 || !response.setErrorReported()) {
            return;
        }
        try {
            ProblemWriter.write(Problem.forStatus(status), status, response);
            response.finishResponse();
        } catch (IOException | IllegalStateException clientLeft) {
            getContainer().getLogger().debug("The client left before its error was sent", clientLeft);
        }
    }
}
