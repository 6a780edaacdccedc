package dev.tailbound.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.junit.jupiter.api.Test;

class UploadsTest {
    @Test
    void aStartRemovesOnlyTheFilesOfProcessesThatAreGone() throws IOException {
        String own = Upload.PREFIX + ProcessHandle.current().pid() + "-";
        Path inUse = Files.createTempFile(own, null);
        Path beforeRestart = Files.setLastModifiedTime(Files.createTempFile(own, null), FileTime.fromMillis(0));

        new Uploads();

        assertThat(beforeRestart).doesNotExist();
        assertThat(Files.deleteIfExists(inUse)).isTrue();
    }
}
