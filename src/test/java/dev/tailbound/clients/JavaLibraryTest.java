package dev.tailbound.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Shell;
import dev.tailbound.support.Trial;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.util.FileSystemUtils;

/** Installing the library also runs its own tests. */
class JavaLibraryTest extends LibraryChecks {
    JavaLibraryTest() {
        super(Library.JAVA, "java");
    }

    @Override
    Map<String, String> proxySettings(URI proxy) {
        return Map.of(
                "JDK_JAVA_OPTIONS", "-Dhttp.proxyHost=" + proxy.getHost() + " -Dhttp.proxyPort=" + proxy.getPort());
    }

    /** The scenarios run beside the Jackson of Spring Boot 4. */
    @Test
    void aSpringBoot3ApplicationUsesIt(@TempDir Path folder) throws IOException {
        Trial trial = admin.create("'arms': ['a'], 'tau': 900");
        FileSystemUtils.copyRecursively(Library.JAVA.source().resolve("src/test/boot3"), folder);
        Map<String, String> environment = environment();
        environment.put("EXPERIMENT", trial.key());

        String printed =
                Shell.run(environment, List.of(Shell.MAVEN, "-q", "-B", "-f", folder.toString(), "spring-boot:run"));

        assertThat(printed).contains("Spring Boot 3.", "{\"arm\":\"a\"}");
        assertThat(trial.status().path("losses").asInt()).isEqualTo(1);
    }
}
