package dev.tailbound.simulation;

import dev.tailbound.platform.text.UserText;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Writes figures for a sentence. */
final class Amounts {
    private Amounts() {}

    /** To three digits, or more for a large whole number. */
    static String of(double value, @Nullable String unit) {
        double size = Math.abs(value);
        String number = size >= 1e12 || size < 1e-4
                ? UserText.rounded(value, 3)
                : size >= 100
                        ? whole(Math.round(value))
                        : BigDecimal.valueOf(value)
                                .round(new MathContext(3))
                                .stripTrailingZeros()
                                .toPlainString();
        return unit == null ? number : number + " " + unit;
    }

    static String whole(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    /** Rounding never makes a share look like none or all. */
    static String percent(double share) {
        if (share > 0 && share < 0.001) {
            return "under 0.1%";
        }
        return share > 0.99 && share < 1 ? "over 99%" : UserText.rounded(100 * share, share < 0.01 ? 1 : 2) + "%";
    }
}
