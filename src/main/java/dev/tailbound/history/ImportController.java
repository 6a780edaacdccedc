package dev.tailbound.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.tailbound.commit.SerialOrder;
import dev.tailbound.experiment.Catalogue;
import dev.tailbound.experiment.ChangeLog;
import dev.tailbound.idempotency.IdempotencyKey;
import dev.tailbound.platform.files.DecimalMark;
import dev.tailbound.platform.http.Body;
import dev.tailbound.platform.http.JsonBodies;
import dev.tailbound.platform.http.ProblemType;
import dev.tailbound.platform.http.QueryParameter;
import dev.tailbound.platform.http.Upload;
import dev.tailbound.platform.http.Uploads;
import dev.tailbound.platform.text.Sha256;
import dev.tailbound.state.ExperimentState;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.security.MessageDigest;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
class ImportController {
    private final Catalogue catalogue;
    private final SerialOrder<ExperimentState> order;
    private final ChangeLog changes;
    private final Uploads uploads;

    ImportController(Catalogue catalogue, SerialOrder<ExperimentState> order, ChangeLog changes, Uploads uploads) {
        this.uploads = uploads;
        this.changes = changes;
        this.catalogue = catalogue;
        this.order = order;
    }

    @PostMapping(path = "/v1/experiments/{key}/history", produces = MediaType.APPLICATION_JSON_VALUE)
    Import.Imported importHistory(
            @PathVariable String key, @RequestParam @Nullable String decimal, HttpServletRequest request) {
        MediaType type = Body.typeOf(request);
        if (!JsonBodies.isJson(type) && !Upload.isCsv(type)) {
            throw ProblemType.UNSUPPORTED_MEDIA_TYPE.because(
                    "Send the body with Content-Type: text/csv, or application/json, and a charset only if it is a known one.");
        }
        DecimalMark mark = QueryParameter.option("decimal", decimal, DecimalMark.class);
        IdempotencyKey once = IdempotencyKey.of(request);
        MessageDigest fingerprint = Sha256.start();
        fingerprint.update(("history " + requireNonNullElse(decimal, "") + "\n").getBytes(UTF_8));
        PastLosses losses = new PastLosses(catalogue.get(key));
        long skipped = uploads.read(
                request,
                fingerprint,
                upload -> JsonBodies.isJson(type)
                        ? readJson(upload, losses)
                        : upload.receiveCsv(mark).read(losses::addRow));
        Import command = losses.toCommand(skipped, changes);
        return order.execute(key, once == null ? command : once.guard(command, Import.Imported.class, fingerprint));
    }

    /** JSON has no rows to skip. */
    private static long readJson(Upload upload, PastLosses losses) throws IOException {
        try (InputStream json = Files.newInputStream(upload.receiveJson())) {
            ObservationsReader.read(json, losses);
        }
        return 0;
    }
}
