package dev.tailbound.support;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** The Markdown of a README or a page of the manual. */
public record Page(String text) {
    public record Block(String language, String code) {}

    /** The page as it would be if the service were at this address. */
    public static Page at(String url, Path path) {
        try {
            return new Page(Files.readString(path).replace("http://localhost:8080", url));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public List<Block> blocks() {
        return Pattern.compile("```(\\w+)\n(.*?)```", Pattern.DOTALL)
                .matcher(text)
                .results()
                .map(block -> new Block(block.group(1), block.group(2)))
                .toList();
    }

    /** All its blocks in this language, one after the other. */
    public String code(String language) {
        return blocks().stream()
                .filter(block -> block.language().equals(language))
                .map(Block::code)
                .collect(joining("\n"));
    }
}
