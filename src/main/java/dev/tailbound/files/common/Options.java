package dev.tailbound.files.common;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tailbound.platform.text.UserText;
import java.net.URLEncoder;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The options from a query or a command line. Advice to the user is written in the same syntax. */
public final class Options {
    private final Map<Option, List<String>> given = new EnumMap<>(Option.class);
    private final boolean isCommandLine;

    private Options(Function<Option, List<String>> source, boolean isCommandLine) {
        this.isCommandLine = isCommandLine;
        for (Option option : Option.values()) {
            given.put(
                    option,
                    source.apply(option).stream()
                            .limit(option.isRepeatable() ? Long.MAX_VALUE : 1)
                            .filter(value -> !value.isEmpty())
                            .toList());
            all(option)
                    .forEach(value -> option.complaint(value).ifPresent(complaint -> {
                        throw fault(option, complaint);
                    }));
        }
    }

    public static Options ofQuery(Function<Option, List<String>> source) {
        return new Options(source, false);
    }

    public static Options ofCommandLine(Function<Option, List<String>> source) {
        return new Options(source, true);
    }

    public @Nullable String get(Option option) {
        return has(option) ? all(option).get(0) : null;
    }

    public boolean has(Option option) {
        return !all(option).isEmpty();
    }

    public boolean is(Option option, String value) {
        return value.equals(get(option));
    }

    /** Returns NaN if the option was not given. */
    public double number(Option option) {
        return Double.parseDouble(requireNonNullElse(get(option), "NaN"));
    }

    public List<String> all(Option option) {
        return requireNonNull(given.get(option));
    }

    public Options with(Map<Option, List<String>> replacements) {
        return new Options(option -> replacements.getOrDefault(option, all(option)), isCommandLine);
    }

    /** Returns the option with this value, ready to paste into the query or the command line. */
    public String advice(Option option, String value) {
        if (isCommandLine) {
            return option.flag() + "="
                    + (value.matches("[\\w.=-]+")
                            ? value
                            : "'" + UserText.printable(value).replace("'", "'\\''") + "'");
        }
        return option.parameter() + "="
                + URLEncoder.encode(value, UTF_8)
                        .replace("+", "%20")
                        .replace("%3D", "=")
                        .replace("%21", "!");
    }

    public String joinAdvice(List<String> advice) {
        return String.join(isCommandLine ? " " : "&", advice);
    }

    public FileFault fault(Option option, String complaint) {
        return new FileFault((isCommandLine ? "The option " + option.flag() : "The parameter " + option.parameter())
                + " " + complaint + ".");
    }
}
