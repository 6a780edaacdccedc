package dev.tailbound.releases;

import dev.tailbound.support.Api;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What one release stored and promised. Its files are written once, by {@link ReleaseRecorder}, and never edited. */
record Release(Path folder) {
    static final Path ALL = Path.of("src/test/resources/releases");

    static List<Release> all() throws IOException {
        try (Stream<Path> folders = Files.list(ALL)) {
            return folders.sorted().map(Release::new).toList();
        }
    }

    String read(String name) {
        try {
            return Files.readString(folder.resolve(name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    List<Exchange> exchanges() {
        return read("answers.jsonl")
                .lines()
                .map(line -> Api.JSON.readValue(line, Exchange.class))
                .toList();
    }

    @Override
    public String toString() {
        return folder.getFileName().toString();
    }
}
