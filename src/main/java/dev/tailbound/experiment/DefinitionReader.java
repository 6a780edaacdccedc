package dev.tailbound.experiment;

import dev.tailbound.platform.http.ExperimentKey;
import dev.tailbound.platform.http.Field;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

final class DefinitionReader {
    private static final Duration SHORTEST_TIMEOUT = Duration.ofMillis(1);
    private static final Duration LONGEST_TIMEOUT = Duration.ofDays(3650);

    private DefinitionReader() {}

    static Creation read(Field body) {
        body.object(
                "key",
                "arms",
                "alpha",
                "tau",
                "policy",
                "riskMeasure",
                "rho",
                "gamma",
                "seed",
                "truth",
                "halfLife",
                "lossTimeout",
                "timeoutLoss",
                "lossRange",
                "sticky",
                "safeguards");
        Definition definition = new Definition(
                body.get("key").orElse(UUID.randomUUID().toString(), DefinitionReader::key),
                arms(SharedFields.distinctArmNames(body.get("arms").items(1, Arm.MAX_ACTIVE)), body.get("truth")),
                body.get("alpha").orElse(SharedFields.DEFAULT_ALPHA, SharedFields::alpha),
                body.get("tau").loss(),
                settings(body),
                body.get("seed").optional(Field::integer));
        return new Creation(definition, body.get("safeguards").isPresent());
    }

    private static String key(Field field) {
        String key = field.text(64);
        if (!ExperimentKey.isValid(key)) {
            throw field.invalid("must start with a letter or digit, and hold only A-Z, a-z, 0-9, '.', '_' and '-'");
        }
        return key;
    }

    private static List<Arm> arms(List<String> names, Field truth) {
        if (truth.isPresent()) {
            Set<String> known = Set.copyOf(names);
            truth.names().stream()
                    .filter(name -> !known.contains(name))
                    .findFirst()
                    .ifPresent(name -> {
                        throw truth.get(name).invalid("is not one of the arms");
                    });
        }
        return IntStream.range(0, names.size())
                .mapToObj(arm -> new Arm(
                        names.get(arm),
                        arm,
                        truth.optional(all ->
                                SharedFields.gaussian(all.get(names.get(arm)).object("mean", "stdDev")))))
                .toList();
    }

    private static Settings settings(Field body) {
        Policy policy = body.get("policy").orElse(Policy.CVAR_TS_EMPIRICAL, field -> field.option(Policy.class));
        LossRange range = body.get("lossRange").orElse(LossRange.ANY, DefinitionReader::lossRange);
        return new Settings(
                policy,
                SharedFields.measure(body, policy.defaultMeasure()),
                body.get("halfLife").optional(field -> field.number(1e-3, 1e15)),
                timeout(body.get("lossTimeout"), body.get("timeoutLoss"), range),
                range,
                body.get("sticky").orElse(false, Field::bool),
                false,
                body.get("safeguards").orElse(policy != Policy.CVAR_TS_PAPER, Field::bool));
    }

    private static LossRange lossRange(Field field) {
        field.object("min", "max");
        Double min = field.get("min").optional(Field::loss);
        Double max = field.get("max").optional(Field::loss);
        if (min != null && max != null && min > max) {
            throw field.invalid("has a min above its max");
        }
        return new LossRange(min, max);
    }

    private static @Nullable LossTimeout timeout(Field after, Field loss, LossRange range) {
        if (after.isPresent() != loss.isPresent()) {
            throw (after.isPresent() ? loss : after).invalid("is required: lossTimeout and timeoutLoss go together");
        }
        if (!after.isPresent()) {
            return null;
        }
        if (!range.contains(loss.loss())) {
            throw loss.invalid("must lie within lossRange");
        }
        return new LossTimeout(duration(after), loss.loss());
    }

    private static Duration duration(Field field) {
        Duration duration;
        try {
            duration = Duration.parse(field.text(64));
        } catch (DateTimeParseException e) {
            throw field.invalid("must be an ISO 8601 duration in days or less, such as PT30S or P2D");
        }
        if (duration.compareTo(SHORTEST_TIMEOUT) < 0 || duration.compareTo(LONGEST_TIMEOUT) > 0) {
            throw field.invalid("must be from PT0.001S to P3650D");
        }
        return duration.truncatedTo(ChronoUnit.MILLIS);
    }
}
