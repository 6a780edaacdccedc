package dev.tailbound.log;

import dev.tailbound.platform.http.Problem;
import dev.tailbound.platform.http.ProblemType;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * A decision's round, which finds its row, and 64 random bits, which tell it from that round of any other experiment.
 * Callers see 32 hexadecimal digits.
 */
public record DecisionId(long round, long nonce) {
    private static final HexFormat HEX = HexFormat.of();
    private static final int HALF = 16;

    /** Null for text that is no id. */
    public static @Nullable DecisionId parse(String text) {
        if (text.length() != 2 * HALF) {
            return null;
        }
        try {
            return new DecisionId(
                    HexFormat.fromHexDigitsToLong(text, HALF, 2 * HALF), HexFormat.fromHexDigitsToLong(text, 0, HALF));
        } catch (IllegalArgumentException notHex) {
            return null;
        }
    }

    public String text() {
        return HEX.toHexDigits(nonce) + HEX.toHexDigits(round);
    }

    public static Problem notFound() {
        return ProblemType.DECISION_NOT_FOUND.because(
                "This experiment has no decision with that id. Send the id from the decision's reply, to the experiment that made it.");
    }
}
