package dev.tailbound.experiment;

import dev.tailbound.platform.http.ExperimentKey;
import dev.tailbound.platform.http.Field;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;

final class DefinitionReader {
    private static final List<String> FIELDS = List.of(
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
            "sticky",
            "minimize");

    private DefinitionReader() {}

    static Creation read(Field body) {
        body.object(FIELDS, SettingsPatch.FIELDS);
        Definition definition = new Definition(
                body.get("key").orElse(UUID.randomUUID().toString(), DefinitionReader::key),
                arms(SharedFields.distinctArmNames(body.get("arms").items(1, Arm.MAX_ACTIVE)), body.get("truth")),
                body.get("alpha").orElse(SharedFields.DEFAULT_ALPHA, SharedFields::alpha),
                body.get("tau").loss(),
                settings(body),
                body.get("seed").optional(Field::integer));
        List<String> names = definition.arms().stream().map(Arm::name).toList();
        definition.settings().checkAgainst(names, Set.copyOf(names)::contains);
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
        Aim aim = Aim.read(body);
        if (aim.metrics().size() > 1 && body.get("truth").isPresent()) {
            throw body.get("truth")
                    .invalid(
                            "describes only the loss, so it cannot go with other metrics. Leave it out, or run a simulation");
        }
        Settings defaults = new Settings(
                        policy,
                        SharedFields.measure(body, policy.defaultMeasure()),
                        body.get("sticky").orElse(false, Field::bool),
                        new Criteria(aim, Map.of(), Map.of()),
                        Map.of())
                .with(Setting.STICKY_FAILOVER, false)
                .with(Setting.SAFEGUARDS, policy != Policy.CVAR_TS_PAPER);
        return SettingsPatch.read(body).applyTo(defaults);
    }
}
