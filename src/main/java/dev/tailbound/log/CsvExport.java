package dev.tailbound.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailbound.files.cells.Cells;
import dev.tailbound.platform.http.ExperimentKey;
import dev.tailbound.platform.http.Gate;
import dev.tailbound.platform.text.WireName;
import jakarta.servlet.http.HttpServletResponse;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.stereotype.Component;

/** Streams every round that existed when the export began. It holds no connection while the client reads. */
@Component
class CsvExport {
    private static final int PAGE = 2000;
    private static final String HEADER =
            "round,id,arm,loss,reason,subject,decidedAt,settledAt,timedOut,safeguard,cancelled,segment";
    private static final CSVFormat PLAIN = CSVFormat.RFC4180;
    /** For text with spaces or semicolons, which some readers would otherwise trim or split. */
    private static final CSVFormat QUOTED =
            PLAIN.builder().setQuoteMode(QuoteMode.ALL_NON_NULL).get();

    private static final Pattern NEEDS_NO_QUOTES = Pattern.compile("[\\p{L}\\p{N}_./:+-]*");

    private final DecisionLog log;
    private final Gate gate = new Gate(8, "exports");

    CsvExport(DecisionLog log) {
        this.log = log;
    }

    void write(String key, long afterRound, HttpServletResponse response) {
        gate.pass(() -> {
            DecisionLog.Page first = log.after(key, afterRound, PAGE);
            response.setContentType("text/csv;charset=UTF-8");
            response.setHeader(HttpHeaders.CONTENT_DISPOSITION, "attachment; filename=\"" + key + ".csv\"");
            try {
                // Never closed on failure: that would end the stream as if it were complete.
                Writer out = new BufferedWriter(new OutputStreamWriter(response.getOutputStream(), UTF_8));
                writeFrom(first, key, out);
                out.flush();
                return first;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    private void writeFrom(DecisionLog.Page first, String key, Writer out) throws IOException {
        List<String> metrics = first.metrics().subList(1, first.metrics().size());
        out.write(HEADER);
        for (String metric : metrics) {
            writeCell("metrics." + metric, out);
        }
        // Columns that came later go after the metrics, so that none moves.
        out.write(",failed,retryAfter,abandoned");
        PLAIN.println(out);
        for (DecisionLog.Page page = first; page.experimentId() == first.experimentId(); ) {
            long last = 0;
            for (LoggedDecision decision : page.decisions()) {
                last = decision.round();
                if (last <= first.latestRound()) {
                    writeRow(decision, metrics, out);
                }
            }
            if (page.decisions().size() < PAGE || last >= first.latestRound()) {
                return;
            }
            page = log.after(key, last, PAGE);
        }
        throw ExperimentKey.notFound(key);
    }

    private static void writeRow(LoggedDecision decision, List<String> metrics, Writer out) throws IOException {
        String subject = decision.subject();
        PLAIN.print(decision.round(), out, true);
        for (Object cell : Arrays.asList(
                decision.id(),
                Cells.escapeFormula(decision.arm()),
                decision.loss(),
                WireName.of(decision.reason()),
                subject == null ? null : Cells.escapeFormula(subject),
                decision.decidedAt(),
                decision.settledAt(),
                decision.timedOut(),
                WireName.ofNullable(decision.safeguard()),
                decision.cancelled(),
                decision.segment() == null ? null : Cells.escapeFormula(decision.segment()))) {
            writeCell(cell, out);
        }
        for (String metric : metrics) {
            writeCell(decision.metrics().get(metric), out);
        }
        writeCell(decision.failed(), out);
        writeCell(decision.retryAfter(), out);
        writeCell(decision.abandoned(), out);
        PLAIN.println(out);
    }

    private static void writeCell(@Nullable Object cell, Writer out) throws IOException {
        (cell instanceof String text && !NEEDS_NO_QUOTES.matcher(text).matches() ? QUOTED : PLAIN)
                .print(cell, out, false);
    }
}
