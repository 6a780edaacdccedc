package dev.tailbound.support;

import static java.util.stream.Collectors.joining;

import java.util.regex.Pattern;

/** The Markdown of a README or a page of the manual. */
public record Page(String text) {
    /** All its blocks in this language, one after the other. */
    public String code(String language) {
        return Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
                .matcher(text)
                .results()
                .map(block -> block.group(1))
                .collect(joining("\n"));
    }
}
