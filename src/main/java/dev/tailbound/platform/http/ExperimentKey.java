package dev.tailbound.platform.http;

import dev.tailbound.platform.text.UserText;
import java.util.regex.Pattern;

public final class ExperimentKey {
    private static final Pattern FORM = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

    private ExperimentKey() {}

    public static boolean isValid(String key) {
        return FORM.matcher(key).matches();
    }

    /** A key from a path. One that no experiment could have never reaches the database. */
    public static String checked(String key) {
        if (!isValid(key)) {
            throw notFound(key);
        }
        return key;
    }

    public static Problem notFound(String key) {
        return ProblemType.EXPERIMENT_NOT_FOUND.because(
                "No experiment has the key " + UserText.quoted(key) + ". Create it with POST /v1/experiments.");
    }
}
