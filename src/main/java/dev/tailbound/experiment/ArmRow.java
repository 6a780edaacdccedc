package dev.tailbound.experiment;

import dev.tailbound.bandit.risk.Gaussian;
import jakarta.persistence.Embeddable;
import org.jspecify.annotations.Nullable;

@Embeddable
record ArmRow(
        String name,
        @Nullable Integer listedAt,
        @Nullable Double trueMean,
        @Nullable Double trueStdDev) {
    static ArmRow of(Arm arm) {
        Gaussian truth = arm.truth();
        return new ArmRow(
                arm.name(), arm.listedAt(), truth == null ? null : truth.mean(), truth == null ? null : truth.stdDev());
    }

    ArmRow listedAt(@Nullable Integer place) {
        return new ArmRow(name, place, trueMean, trueStdDev);
    }

    Arm toArm() {
        return new Arm(
                name, listedAt, trueMean == null || trueStdDev == null ? null : new Gaussian(trueMean, trueStdDev));
    }
}
