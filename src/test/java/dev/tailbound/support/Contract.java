package dev.tailbound.support;

import com.atlassian.oai.validator.OpenApiInteractionValidator;
import com.atlassian.oai.validator.model.Request;
import com.atlassian.oai.validator.model.SimpleResponse;
import com.atlassian.oai.validator.report.ValidationReport;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The OpenAPI contract, against which the tests hold every reply that they get. */
public final class Contract {
    public static final Path FILE = Path.of("openapi/openapi.yaml");
    public static final JsonNode DOCUMENT = read(FILE);

    private static final OpenApiInteractionValidator VALIDATOR =
            OpenApiInteractionValidator.createForInlineApiSpecification(DOCUMENT.toString())
                    .withBasePathOverride("/")
                    .build();

    public record Route(String method, String path) {
        public JsonNode operation() {
            return DOCUMENT.path("paths").path(path).path(method.toLowerCase(Locale.ROOT));
        }

        /** The example body for a type; null if the contract has none. */
        public String example(String type) {
            JsonNode example =
                    operation().path("requestBody").path("content").path(type).path("example");
            if (example.isMissingNode()) {
                return null;
            }
            return example.isString() ? example.asString() : example.toString();
        }
    }

    private Contract() {}

    public static JsonNode read(Path file) {
        try {
            return new JsonMapper().valueToTree(new Yaml().load(Files.readString(file)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static List<Route> routes() {
        return DOCUMENT.path("paths").properties().stream()
                .flatMap(path -> path.getValue().propertyNames().stream()
                        .filter(name -> !name.equals("parameters"))
                        .map(method -> new Route(method.toUpperCase(Locale.ROOT), path.getKey())))
                .toList();
    }

    /** The validator also refuses fields that the contract does not list. */
    public static List<String> violations(String method, String path, Reply reply) {
        SimpleResponse.Builder response =
                SimpleResponse.Builder.status(reply.status()).withBody(reply.body());
        reply.headers().map().forEach(response::withHeader);
        return VALIDATOR.validateResponse(path, Request.Method.valueOf(method), response.build()).getMessages().stream()
                .filter(message -> message.getLevel() == ValidationReport.Level.ERROR)
                .map(ValidationReport.Message::toString)
                .toList();
    }
}
