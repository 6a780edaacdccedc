package dev.tailbound.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailbound.platform.text.UserText;
import java.net.URLEncoder;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The options that were given, by a query or a command line. Advice is spelled for the same. */
public final class Options {
    private final Map<Option, String> given = new EnumMap<>(Option.class);
    private final boolean isCommandLine;

    private Options(Function<Option, @Nullable String> source, boolean isCommandLine) {
        this.isCommandLine = isCommandLine;
        for (Option option : Option.values()) {
            String value = source.apply(option);
            if (value != null && !value.isEmpty()) {
                option.complaint(value).ifPresent(complaint -> {
                    throw new FileFault(
                            (isCommandLine ? "The option " + option.flag() : "The parameter " + option.parameter())
                                    + " " + complaint + ".");
                });
                given.put(option, value);
            }
        }
    }

    public static Options ofQuery(Function<Option, @Nullable String> source) {
        return new Options(source, false);
    }

    public static Options ofCommandLine(Function<Option, @Nullable String> source) {
        return new Options(source, true);
    }

    public @Nullable String get(Option option) {
        return given.get(option);
    }

    public boolean is(Option option, String value) {
        return value.equals(get(option));
    }

    /** What to add, ready to paste. */
    public String advice(Option option, String value) {
        if (isCommandLine) {
            return option.flag() + "="
                    + (value.matches("[\\w.-]+")
                            ? value
                            : "'" + UserText.printable(value).replace("'", "'\\''") + "'");
        }
        return option.parameter() + "=" + URLEncoder.encode(value, UTF_8).replace("+", "%20");
    }
}
