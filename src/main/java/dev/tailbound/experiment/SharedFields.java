package dev.tailbound.experiment;

import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Gaussian;
import dev.tailbound.bandit.risk.RiskMeasure;
import dev.tailbound.platform.http.Field;
import dev.tailbound.platform.http.Problem;
import dev.tailbound.platform.http.ProblemType;
import dev.tailbound.platform.text.Losses;
import dev.tailbound.platform.text.UserText;
import dev.tailbound.platform.text.WireName;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Reads the fields that experiments and simulations have in common. */
public final class SharedFields {
    public static final double DEFAULT_ALPHA = 0.95;
    public static final int MAX_SEGMENT_LENGTH = 128;
    private static final double MAX_ALPHA = 0.9999;

    private SharedFields() {}

    public static double alpha(Field field) {
        double alpha = field.number();
        if (alpha > 1 && alpha < 100) {
            String share = BigDecimal.valueOf(alpha)
                    .movePointLeft(2)
                    .stripTrailingZeros()
                    .toPlainString();
            throw field.invalid("is a share from 0 to " + MAX_ALPHA + ", not a percentage: for "
                    + UserText.number(alpha) + "%, send " + share);
        }
        return field.number(0, MAX_ALPHA);
    }

    public static Measure measure(Field body, RiskMeasure fallback) {
        RiskMeasure kind = body.get("riskMeasure").orElse(fallback, field -> field.option(RiskMeasure.class));
        return new Measure(
                kind,
                parameter(body.get("rho"), RiskMeasure.MEAN_VARIANCE, kind, 0),
                parameter(body.get("gamma"), RiskMeasure.ENTROPIC, kind, 1e-100));
    }

    private static @Nullable Double parameter(Field field, RiskMeasure owner, RiskMeasure chosen, double min) {
        if (chosen == owner) {
            return field.number(min, 1e100);
        }
        if (field.isPresent()) {
            throw field.invalid("belongs to the riskMeasure " + WireName.of(owner) + "; choose that, or leave it out");
        }
        return null;
    }

    public static Gaussian gaussian(Field field) {
        return new Gaussian(field.get("mean").loss(), field.get("stdDev").number(0, Losses.LIMIT));
    }

    public static @Nullable String segment(Field field) {
        return field.optional(present -> present.text(MAX_SEGMENT_LENGTH));
    }

    public static String segmentParameter(String name) {
        if (!isSegment(name)) {
            throw ProblemType.INVALID_REQUEST.because("The parameter segment must have 1 to " + MAX_SEGMENT_LENGTH
                    + " characters, and no control characters.");
        }
        return name;
    }

    public static boolean isSegment(String name) {
        return !name.isEmpty()
                && name.codePointCount(0, name.length()) <= MAX_SEGMENT_LENGTH
                && UserText.isPrintable(name);
    }

    public static String armName(Field field) {
        return field.text(Arm.MAX_NAME_LENGTH);
    }

    public static List<String> distinctArmNames(List<Field> fields) {
        Set<String> names = new LinkedHashSet<>();
        for (Field field : fields) {
            if (!names.add(armName(field))) {
                throw field.invalid("repeats the arm " + UserText.quoted(armName(field)) + "; names must differ");
            }
        }
        return List.copyOf(names);
    }

    /** A seed for a caller who gave none, small enough for JavaScript to hold exactly. */
    public static BigInteger randomSeed() {
        return BigInteger.valueOf(ThreadLocalRandom.current().nextLong(1L << 53));
    }

    /** Any integer as 64 bits; those that fit are kept as they are. */
    public static long foldSeed(BigInteger seed) {
        return seed.bitLength() < Long.SIZE
                ? seed.longValue()
                : Dice.mix(foldSeed(seed.shiftRight(Long.SIZE)), seed.longValue());
    }

    /** Three times the budget, where that is a loss and a bad one. */
    public static double defaultFailureLoss(Budget budget, LossRange range, String pointer) {
        double loss = 3 * budget.tau();
        String obstacle = budget.measure() != RiskMeasure.CVAR && budget.measure() != RiskMeasure.ENTROPIC
                ? "tau is not in the losses' unit under this riskMeasure"
                : loss <= 0
                        ? "tau is not positive"
                        : loss > Losses.LIMIT || !range.contains(loss) ? "that is outside lossRange" : null;
        if (obstacle != null) {
            throw Problem.invalidField(
                    pointer, "needs a failureLoss to be set. The default is 3 × tau, but " + obstacle);
        }
        return loss;
    }
}
