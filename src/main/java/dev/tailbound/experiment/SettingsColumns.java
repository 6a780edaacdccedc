package dev.tailbound.experiment;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.bandit.risk.RiskMeasure;
import dev.tailbound.platform.http.Json;
import dev.tailbound.platform.text.WireName;
import jakarta.persistence.Embeddable;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Also stored as JSON, as {@code initial_settings}. */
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
        @Nullable String description) {
    static SettingsColumns of(Settings settings) {
        LossTimeout timeout = settings.timeout();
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
                settings.labels().unit(),
                settings.labels().description());
    }

    Settings toSettings() {
        return toSettings(false);
    }

    /** The argument stands in for what an experiment from before there were safeguards could not say. */
    Settings toSettings(boolean safeguardsIfUnsaid) {
        return new Settings(
                WireName.parse(Policy.class, policy),
                new Measure(WireName.parse(RiskMeasure.class, riskMeasure), rho, gamma),
                halfLife,
                lossTimeoutMs == null || timeoutLoss == null
                        ? null
                        : new LossTimeout(Duration.ofMillis(lossTimeoutMs), timeoutLoss),
                new LossRange(lossMin, lossMax),
                sticky,
                stickyFailover,
                requireNonNullElse(safeguards, safeguardsIfUnsaid),
                criteria == null ? Criteria.PLAIN : Json.MAPPER.readValue(criteria, Criteria.class),
                new Labels(unit, description));
    }
}
