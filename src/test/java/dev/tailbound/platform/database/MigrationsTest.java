package dev.tailbound.platform.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tailbound.platform.startup.StartupRefusal;
import dev.tailbound.support.Contract;
import dev.tailbound.support.Examples;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MigrationsTest {
    @Test
    void theServiceRunsUnderARoleThatMayNotChangeTheSchema() {
        TestDatabase owner = TestDatabase.create();
        TestDatabase limited =
                new TestDatabase(owner.host(), owner.port(), owner.name(), "App " + owner.name(), "secret");
        owner.jdbc().execute("CREATE ROLE \"" + limited.user() + "\" LOGIN PASSWORD 'secret'");

        try (TestService service = TestService.start(
                limited, "spring.flyway.user=" + owner.user(), "spring.flyway.password=" + owner.password())) {
            Examples examples = new Examples(service.api(), "limited");
            for (Contract.Route route : Examples.routesWithDeletionsLast()) {
                assertThat(examples.send(service.api(), route).status())
                        .as("%s", route)
                        .isBetween(200, 204);
            }
        }
        assertThatThrownBy(() -> limited.jdbc().execute("CREATE TABLE mine ()"))
                .rootCause()
                .hasMessageContaining("permission denied");
    }

    @Test
    void aDatabaseThatIsNotUtf8IsRefusedUntouched() {
        TestDatabase admin = TestDatabase.create();
        TestDatabase latin =
                new TestDatabase(admin.host(), admin.port(), admin.name() + "_latin", admin.user(), admin.password());
        admin.jdbc().execute("CREATE DATABASE " + latin.name() + " ENCODING 'LATIN1' LOCALE 'C' TEMPLATE template0");

        assertThatThrownBy(() -> TestService.start(latin)).rootCause().hasMessageContaining("encoding is LATIN1");
        assertThat(latin.jdbc().queryForList("SELECT 1 FROM pg_tables WHERE schemaname = 'public'"))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "//u:hunter2@db/t",
                "//u:hunter2@db:5432/t?ssl=true",
                "//u:hunter2/x@db/t",
                "//u:hunter2?x@db/t",
                "//db:99999/t?password=hunter2"
            })
    void aUrlWithAPasswordIsExplainedWithoutIt(String rest) {
        assertThatThrownBy(() -> DatabaseUrl.checked("URL", "jdbc:postgresql:" + rest))
                .isInstanceOf(StartupRefusal.class)
                .hasMessageNotContaining("hunter2");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "//db/t",
                "//a:1,b:2/t?user=me@corp&sslrootcert=/a/b",
                "//[::1]:5432/t",
                "t",
                "///t?socketFactory=x",
                "//db/"
            })
    void everyFormThatTheDriverReadsIsAccepted(String rest) {
        assertThat(DatabaseUrl.checked("URL", "jdbc:postgresql:" + rest)).endsWith(rest);
    }

    @Test
    void theServicesRoleGetsIntoASchemaOfItsOwnOrTheStartIsRefused() {
        TestDatabase owner = TestDatabase.create();
        TestDatabase limited =
                new TestDatabase(owner.host(), owner.port(), owner.name(), "app_" + owner.name(), "secret");
        owner.jdbc().execute("CREATE SCHEMA own; CREATE ROLE " + limited.user() + " LOGIN PASSWORD 'secret'");
        String inSchema = owner.url() + "?currentSchema=own";
        String user = "spring.flyway.user=" + owner.user();
        String password = "spring.flyway.password=" + owner.password();

        try (TestService service = TestService.start(limited, user, password, "spring.datasource.url=" + inSchema)) {
            assertThat(Trial.arm(service.api().create("'arms': ['a'], 'tau': 1").decide()))
                    .isEqualTo("a");
        }
        assertThatThrownBy(() -> TestService.start(limited, user, password, "spring.flyway.url=" + inSchema))
                .rootCause()
                .hasMessageContaining("role cannot use its tables");
    }
}
