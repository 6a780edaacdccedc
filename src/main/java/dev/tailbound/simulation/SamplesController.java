package dev.tailbound.simulation;

import dev.tailbound.files.LossFile;
import dev.tailbound.files.ReadContext;
import dev.tailbound.files.Upload;
import dev.tailbound.files.Uploads;
import dev.tailbound.files.common.Option;
import dev.tailbound.platform.http.ProblemType;
import dev.tailbound.platform.text.Sha256;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Lends the file reader to callers, so that a file means the same to a simulation as to an import. */
@RestController
record SamplesController(Uploads uploads) {
    private static final int MAX_METRICS = 8;

    @PostMapping(path = "/v1/simulations/samples", produces = MediaType.APPLICATION_JSON_VALUE)
    Samples read(@RequestParam(defaultValue = "") String metrics, HttpServletRequest request) {
        Upload.requireFileType(request);
        List<String> names = Stream.of(metrics.split(",", -1))
                .filter(name -> !name.isEmpty())
                .distinct()
                .toList();
        if (names.size() > MAX_METRICS) {
            throw ProblemType.INVALID_REQUEST.because(
                    "The parameter metrics may name " + MAX_METRICS + " columns at most.");
        }
        return uploads.read(request, Sha256.start(), upload -> {
            LossFile file = LossFile.open(
                    upload.receive(Upload.MAX_FILE_MEGABYTES), upload.options(), ReadContext.withoutExperiment(names));
            upload.warnOfOtherParameters(
                    Stream.concat(
                                    Stream.of("metrics"),
                                    Stream.of(Option.values())
                                            .filter(option -> option != Option.SEGMENT_COLUMN)
                                            .map(Option::parameter))
                            .toList(),
                    file.warnings());
            return Samples.read(file, upload.options(), names, ScenarioReader.MAX_SAMPLES);
        });
    }
}
