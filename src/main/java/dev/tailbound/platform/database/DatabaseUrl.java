package dev.tailbound.platform.database;

import dev.tailbound.platform.startup.StartupRefusal;
import java.util.regex.Pattern;

/** Refuses a URL before the driver does, since the driver would print it, and it may hold a password. */
final class DatabaseUrl {
    private static final String HOST = "(?:\\[[^\\]@]*]|[^\\[:/?@,]*)(?::\\d{1,5})?";
    private static final Pattern FORM =
            Pattern.compile("jdbc:postgresql:(?://%1$s(?:,%1$s)*/|//)?[^/?:]*(?:\\?.*)?".formatted(HOST));

    private DatabaseUrl() {}

    static String checked(String setting, String url) {
        if (url.matches("jdbc:postgresql://[^/]*@.*")) {
            throw new StartupRefusal(
                    setting + " has a user before its host, which PostgreSQL's driver does not read.",
                    "Remove all from // to @, and set SPRING_DATASOURCE_USERNAME and SPRING_DATASOURCE_PASSWORD instead.");
        }
        if (!FORM.matcher(url).matches() || org.postgresql.Driver.parseURL(url, null) == null) {
            throw new StartupRefusal(
                    setting + " is set, but is not a PostgreSQL JDBC URL.",
                    "Write it as jdbc:postgresql://host:5432/database, with no user or password in it, or unset it to use the embedded PostgreSQL.");
        }
        return url;
    }
}
