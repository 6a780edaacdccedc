package dev.tailbound.experiment;

import dev.tailbound.bandit.risk.RiskMeasure;
import dev.tailbound.platform.text.WireName;
import jakarta.persistence.Embeddable;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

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
        boolean sticky) {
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
                settings.sticky());
    }

    Settings toSettings() {
        return new Settings(
                WireName.parse(Policy.class, policy),
                new Measure(WireName.parse(RiskMeasure.class, riskMeasure), rho, gamma),
                halfLife,
                lossTimeoutMs == null || timeoutLoss == null
                        ? null
                        : new LossTimeout(Duration.ofMillis(lossTimeoutMs), timeoutLoss),
                new LossRange(lossMin, lossMax),
                sticky);
    }
}
