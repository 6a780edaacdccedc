package dev.tailbound.files.common;

import dev.tailbound.files.cells.Condition;
import dev.tailbound.platform.text.Losses;
import dev.tailbound.platform.text.UserText;
import dev.tailbound.platform.text.WireName;
import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** What a caller can say about a file. */
public enum Option {
    ARM_COLUMN,
    LOSS_COLUMN,
    TIME_COLUMN,
    SEGMENT_COLUMN,
    LAYOUT("long", "wide"),
    UNKNOWN_ARMS("refuse", "skip"),
    EMPTY_LOSS,
    DECIMAL("point", "comma"),
    DATE_ORDER("dmy", "mdy"),
    CHARSET,
    SHEET,
    WHERE,
    FAILED_WHEN,
    FAILURE_LOSS,
    START_COLUMN,
    END_COLUMN,
    DURATION_UNIT("ms", "s"),
    SOURCE("k6", "jmeter", "envoy", "litellm", "nginx"),
    LOSS_UNIT("s", "ms", "us", "ns"),
    COUNT_COLUMN;

    /** The allowed values, separated by bars. Empty if any text is allowed. */
    private final String choices;

    Option(String... choices) {
        this.choices = String.join("|", choices);
    }

    /** Returns the name in a query, such as {@code armColumn}. */
    public String parameter() {
        return Pattern.compile("-(.)")
                .matcher(WireName.of(this))
                .replaceAll(letter -> letter.group(1).toUpperCase(Locale.ROOT));
    }

    public String flag() {
        return "--" + WireName.of(this);
    }

    /** If any other option is repeated, only its first value counts. */
    public boolean isRepeatable() {
        return this == ARM_COLUMN || isCondition();
    }

    public boolean isCondition() {
        return this == WHERE || this == FAILED_WHEN;
    }

    Optional<String> complaint(String value) {
        if (!choices.isEmpty() && !value.matches(choices)) {
            return Optional.of("must be one of " + choices.replace("|", ", "));
        }
        if (isCondition() && Condition.parse(value) == null) {
            return Optional.of(Condition.FORMS + ", and not " + UserText.quoted(value));
        }
        if ((this == EMPTY_LOSS || this == FAILURE_LOSS)
                && !(value.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")
                        && Math.abs(Double.parseDouble(value)) <= Losses.LIMIT)) {
            return Optional.of("must be a number with a decimal point, within ±1e100");
        }
        if (this == CHARSET && !(value.matches("[A-Za-z0-9][\\w.:+-]*") && Charset.isSupported(value))) {
            return Optional.of("must name an encoding, such as UTF-8, GBK, Shift_JIS or windows-1251");
        }
        return Optional.empty();
    }
}
