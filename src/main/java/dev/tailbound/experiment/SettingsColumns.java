package dev.tailbound.experiment;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.bandit.risk.RiskMeasure;
import dev.tailbound.platform.http.Json;
import dev.tailbound.platform.text.WireName;
import jakarta.persistence.Embeddable;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The settings up to release 0.2.0 have columns, and later ones are JSON in {@code more}. Also stored as {@code initial_settings}. */
@Embeddable
record SettingsColumns(
        String policy,
        String riskMeasure,
        @Nullable Double rho,
        @Nullable Double gamma,
        @Nullable Double halfLife,
        @Nullable Long lossTimeoutMs,
        @Nullable Double timeoutLoss,
        @Nullable Double lossMin,
        @Nullable Double lossMax,
        boolean sticky,
        boolean stickyFailover,
        @Nullable Boolean safeguards,
        @Nullable String criteria,
        @Nullable String unit,
        @Nullable String description,
        @Nullable String more) {

    private static final Set<Setting<?>> WITH_COLUMNS = Set.of(
            Setting.HALF_LIFE,
            Setting.LOSS_TIMEOUT,
            Setting.TIMEOUT_LOSS,
            Setting.LOSS_RANGE,
            Setting.STICKY_FAILOVER,
            Setting.SAFEGUARDS,
            Setting.UNIT,
            Setting.DESCRIPTION);

    static SettingsColumns of(Settings settings) {
        LossTimeout timeout = settings.timeout();
        Map<String, Object> more = new TreeMap<>(settings.values());
        WITH_COLUMNS.forEach(setting -> more.remove(setting.name()));
        return new SettingsColumns(
                WireName.of(settings.policy()),
                WireName.of(settings.measure().kind()),
                settings.measure().rho(),
                settings.measure().gamma(),
                settings.halfLife(),
                timeout == null ? null : timeout.after().toMillis(),
                timeout == null ? null : timeout.loss(),
                settings.lossRange().min(),
                settings.lossRange().max(),
                settings.sticky(),
                settings.stickyFailover(),
                settings.safeguards(),
                settings.criteria().equals(Criteria.PLAIN) ? null : Json.MAPPER.writeValueAsString(settings.criteria()),
                settings.get(Setting.UNIT),
                settings.get(Setting.DESCRIPTION),
                more.isEmpty() ? null : Json.MAPPER.writeValueAsString(more));
    }

    Settings toSettings() {
        return toSettings(false);
    }

    /** The argument stands in for what an experiment from before there were safeguards could not say. */
    Settings toSettings(boolean safeguardsIfUnsaid) {
        Map<String, Object> later = new HashMap<>();
        if (more != null) {
            JsonNode stored = Json.MAPPER.readTree(more);
            Setting.ALL.stream()
                    .filter(setting -> stored.has(setting.name()))
                    .forEach(setting -> later.put(
                            setting.name(), Json.MAPPER.treeToValue(stored.get(setting.name()), setting.type())));
        }
        return new Settings(
                        WireName.parse(Policy.class, policy),
                        new Measure(WireName.parse(RiskMeasure.class, riskMeasure), rho, gamma),
                        sticky,
                        criteria == null ? Criteria.PLAIN : Json.MAPPER.readValue(criteria, Criteria.class),
                        later)
                .with(Setting.HALF_LIFE, halfLife)
                .with(Setting.LOSS_TIMEOUT, lossTimeoutMs == null ? null : Duration.ofMillis(lossTimeoutMs))
                .with(Setting.TIMEOUT_LOSS, timeoutLoss)
                .with(Setting.LOSS_RANGE, LossRange.of(lossMin, lossMax))
                .with(Setting.STICKY_FAILOVER, stickyFailover)
                .with(Setting.SAFEGUARDS, requireNonNullElse(safeguards, safeguardsIfUnsaid))
                .with(Setting.UNIT, unit)
                .with(Setting.DESCRIPTION, description);
    }
}
