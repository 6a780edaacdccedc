package dev.tailbound.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.evidence.Summary;
import dev.tailbound.commit.SerialOrder;
import dev.tailbound.experiment.Catalogue;
import dev.tailbound.experiment.ChangeLog;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.files.Upload;
import dev.tailbound.files.Uploads;
import dev.tailbound.files.common.Option;
import dev.tailbound.files.formats.Source;
import dev.tailbound.idempotency.IdempotencyKey;
import dev.tailbound.platform.database.Transactions;
import dev.tailbound.platform.http.Body;
import dev.tailbound.platform.http.JsonBodies;
import dev.tailbound.platform.http.Problem;
import dev.tailbound.platform.http.QueryParameter;
import dev.tailbound.platform.text.Sha256;
import dev.tailbound.state.ExperimentState;
import dev.tailbound.state.StateStore;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping(path = "/v1/experiments/{key}", produces = MediaType.APPLICATION_JSON_VALUE)
record ImportController(
        Catalogue catalogue,
        SerialOrder<ExperimentState> order,
        ChangeLog changes,
        Uploads uploads,
        StateStore store,
        Transactions transactions) {
    private static final String DRY_RUN = "dryRun";

    private interface Reader {
        PastLosses read(Experiment experiment, History into, Upload upload) throws IOException;
    }

    @PostMapping("/history")
    Imported importHistory(@PathVariable String key, HttpServletRequest request) {
        boolean isJson = JsonBodies.isJson(Body.typeOf(request));
        if (!isJson) {
            Upload.requireFileType(request);
        }
        return run(key, request, "history", (experiment, into, upload) -> {
            Source body = upload.receive(Upload.MAX_FILE_MEGABYTES);
            return isJson && !JsonItems.holdsRows(body, "observations")
                    ? PastLosses.ofJson(experiment, into, body, upload.options())
                    : FileImport.read(experiment, into, body, upload.options(), learnedSize(key));
        });
    }

    @PostMapping("/evidence")
    Imported importEvidence(@PathVariable String key, HttpServletRequest request) {
        if (!JsonBodies.isJson(Body.typeOf(request))) {
            throw Problem.forStatus(415);
        }
        return run(
                key,
                request,
                "evidence",
                (experiment, into, upload) -> PastLosses.ofEvidence(
                        experiment, into, upload.receive(Upload.MAX_FILE_MEGABYTES), upload.options()));
    }

    private Imported run(String key, HttpServletRequest request, String route, Reader reader) {
        boolean isDry = QueryParameter.flag(DRY_RUN, request.getParameter(DRY_RUN));
        IdempotencyKey once = IdempotencyKey.of(request);
        MessageDigest fingerprint = fingerprint(route, request);
        Experiment experiment = catalogue.get(key);
        try (History history = new History(experiment)) {
            Import command = uploads.read(request, fingerprint, upload -> {
                PastLosses losses = reader.read(experiment, history, upload);
                Stream<Option> options =
                        losses.file() == null ? Stream.of(Option.UNKNOWN_ARMS) : Stream.of(Option.values());
                upload.warnOfOtherParameters(
                        Stream.concat(Stream.of(DRY_RUN), options.map(Option::parameter))
                                .toList(),
                        losses.warnings());
                return new Import(losses, upload.digest(), changes);
            });
            if (isDry) {
                return transactions.read(command::previewInTransaction);
            }
            return order.execute(key, once == null ? command : once.guard(command, Imported.class, fingerprint));
        }
    }

    /** The mean size of the losses that are not 0, as the file's is worked out; or 0 without any. */
    private double learnedSize(String key) {
        MetricEvidence learned =
                transactions.read(() -> store.read(key)).state().common().losses();
        double sum = 0;
        double weight = 0;
        for (int arm = 0; arm < learned.arms(); arm++) {
            Summary losses = learned.arm(arm).summary();
            for (int i = 0; i < losses.size(); i++) {
                sum += Math.abs(losses.mean(i)) * losses.weight(i);
                weight += losses.mean(i) == 0 ? 0 : losses.weight(i);
            }
        }
        return weight == 0 ? 0 : sum / weight;
    }

    /** It is stored, so a request that an earlier release took must give the same. */
    private static MessageDigest fingerprint(String route, HttpServletRequest request) {
        String later = Stream.of(Option.values())
                .filter(option -> option != Option.DECIMAL && request.getParameter(option.parameter()) != null)
                .flatMap(option -> Stream.of(request.getParameterValues(option.parameter()))
                        .limit(option.isRepeatable() ? Long.MAX_VALUE : 1)
                        .map(value -> "&" + option + "=" + value))
                .collect(Collectors.joining());
        MessageDigest fingerprint = Sha256.start();
        fingerprint.update(
                (route + " " + requireNonNullElse(request.getParameter("decimal"), "") + later + "\n").getBytes(UTF_8));
        return fingerprint;
    }
}
