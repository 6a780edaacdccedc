package dev.tailbound.simulation;

import dev.tailbound.platform.files.DecimalMark;
import dev.tailbound.platform.http.Body;
import dev.tailbound.platform.http.ProblemType;
import dev.tailbound.platform.http.QueryParameter;
import dev.tailbound.platform.http.Upload;
import dev.tailbound.platform.http.Uploads;
import dev.tailbound.platform.text.Sha256;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Lends the CSV reader to callers, so that a file means the same to a simulation as to an import. */
@RestController
class SamplesController {
    private final Uploads uploads;

    SamplesController(Uploads uploads) {
        this.uploads = uploads;
    }

    @PostMapping(path = "/v1/simulations/samples", produces = MediaType.APPLICATION_JSON_VALUE)
    Samples read(@RequestParam @Nullable String decimal, HttpServletRequest request) {
        if (!Upload.isCsv(Body.typeOf(request))) {
            throw ProblemType.UNSUPPORTED_MEDIA_TYPE.because(
                    "Send the body with Content-Type: text/csv, and a charset only if it is a known one.");
        }
        DecimalMark mark = QueryParameter.option("decimal", decimal, DecimalMark.class);
        return uploads.read(
                request, Sha256.start(), upload -> Samples.read(upload.receiveCsv(mark), ScenarioReader.MAX_SAMPLES));
    }
}
