package dev.tailbound.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.tailbound.decision.IdempotencyKey;
import dev.tailbound.decision.SerialOrder;
import dev.tailbound.experiment.Catalogue;
import dev.tailbound.experiment.ChangeLog;
import dev.tailbound.platform.csv.CsvFault;
import dev.tailbound.platform.csv.DecimalMark;
import dev.tailbound.platform.csv.LossFile;
import dev.tailbound.platform.http.Body;
import dev.tailbound.platform.http.Gate;
import dev.tailbound.platform.http.JsonBodies;
import dev.tailbound.platform.http.ProblemType;
import dev.tailbound.platform.http.QueryParameter;
import dev.tailbound.platform.text.Sha256;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.security.MessageDigest;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
class ImportController {
    private static final int MAX_CSV_MEGABYTES = 200;
    /** Browsers on Windows label a .csv file as Excel's. */
    private static final Set<String> CSV_TYPES =
            Set.of("text/csv", "text/tab-separated-values", "application/csv", "application/vnd.ms-excel");

    private final Catalogue catalogue;
    private final SerialOrder order;
    private final ChangeLog changes;
    private final Gate gate = new Gate(3, "imports");

    ImportController(Catalogue catalogue, SerialOrder order, ChangeLog changes) {
        this.changes = changes;
        this.catalogue = catalogue;
        this.order = order;
    }

    @PostMapping(path = "/v1/experiments/{key}/history", produces = MediaType.APPLICATION_JSON_VALUE)
    Import.Imported importHistory(
            @PathVariable String key, @RequestParam @Nullable String decimal, HttpServletRequest request) {
        MediaType type = Body.typeOf(request);
        if (!JsonBodies.isJson(type) && !CSV_TYPES.contains(type.getType() + "/" + type.getSubtype())) {
            throw ProblemType.UNSUPPORTED_MEDIA_TYPE.because(
                    "Send the body with Content-Type: text/csv, or application/json, and a charset only if it is a known one.");
        }
        DecimalMark mark = QueryParameter.option("decimal", decimal, DecimalMark.class);
        IdempotencyKey once = IdempotencyKey.of(request);
        MessageDigest fingerprint = Sha256.start();
        fingerprint.update(("history " + requireNonNullElse(decimal, "") + "\n").getBytes(UTF_8));
        PastLosses losses = new PastLosses(catalogue.get(key));
        Import command = losses.toCommand(gate.pass(() -> read(request, mark, fingerprint, losses)), changes);
        return order.execute(key, once == null ? command : once.guard(command, Import.Imported.class, fingerprint));
    }

    /** Returns the number of rows skipped. */
    private static long read(
            HttpServletRequest request, @Nullable DecimalMark mark, MessageDigest fingerprint, PastLosses losses) {
        MediaType type = Body.typeOf(request);
        try (Upload upload = new Upload()) {
            if (JsonBodies.isJson(type)) {
                try (InputStream json =
                        Files.newInputStream(upload.receive(request, JsonBodies.MAX_MEGABYTES, fingerprint))) {
                    ObservationsReader.read(json, losses);
                }
                return 0;
            }
            LossFile file =
                    new LossFile(upload.receive(request, MAX_CSV_MEGABYTES, fingerprint), type.getCharset(), mark);
            return file.read(losses::addRow);
        } catch (CsvFault fault) {
            throw ProblemType.INVALID_REQUEST.because(fault.getMessage() + " Nothing was imported.");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
