package dev.tailbound.files.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.tailbound.files.common.FileFault;
import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.common.Warnings;
import dev.tailbound.platform.text.UserText;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A file with its encoding worked out.
 *
 * @param isGuessed whether Windows-1252 was assumed only because the file is not UTF-8
 */
public record TextFile(Source source, Charset charset, boolean isGuessed) {
    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
    private static final char BYTE_ORDER_MARK = '\uFEFF';
    private static final int BUFFER = 1 << 16;

    /** Matches text in a wrong charset. Western names have at most two accents in a row, and no symbols in words. */
    private static final Pattern GARBLED = Pattern.compile(
            "[^\\x00-\\x7f]{3}|[¨¬¯¸¤¦±¶¹¼½¾ƒ‚„†‡ˆ‰‹˜×÷][^\\s\\d]|[^\\x00-\\x7f][¨¬¯¸¤¦±¶¹²³¼½¾ƒ‚†‡ˆ‰˜£¥§©ªº¿¡]");

    /** A byte-order mark or evident UTF-16 overrides the declared charset. With neither, UTF-8 is tried first. */
    public static TextFile of(Source source, @Nullable String declared) throws IOException {
        Charset evident = charsetShownBy(source.head());
        if (evident != null || declared != null) {
            return new TextFile(source, evident != null ? evident : Charset.forName(declared), false);
        }
        return isMostlyUtf8(source) ? new TextFile(source, UTF_8, false) : new TextFile(source, WINDOWS_1252, true);
    }

    /** If the charset was guessed, refuses garbled arm names and warns of other names that are not ASCII. */
    public void checkGuessedCharset(Map<String, Long> names, Options options, Warnings warnings) {
        String advice = "Name the file's encoding, as in " + options.advice(Option.CHARSET, "GBK") + " or "
                + options.advice(Option.CHARSET, "windows-1251") + ", or save it as UTF-8";
        List<String> nonAscii = names.keySet().stream()
                .filter(name -> isGuessed && name.chars().anyMatch(each -> each >= 128))
                .toList();
        for (String name : nonAscii) {
            if (GARBLED.matcher(name).find()) {
                throw FileFault.atLine(
                        requireNonNull(names.get(name)),
                        "the arm " + UserText.quoted(name)
                                + " is not UTF-8, and does not look like Windows-1252 either. " + advice);
            }
        }
        if (!nonAscii.isEmpty()) {
            String first = nonAscii.get(0);
            warnings.add("The file is not UTF-8, and was read as Windows-1252, which gives " + UserText.quoted(first)
                    + " on line " + names.get(first) + ". Is that wrong? " + advice + ".");
        }
    }

    /** A stray byte in UTF-8 should be refused by its line, rather than garble every name in the file. */
    private static boolean isMostlyUtf8(Source source) throws IOException {
        long validLessInvalid = 0;
        try (Reader reader = new InputStreamReader(source.open(), UTF_8)) {
            char[] chars = new char[BUFFER];
            for (int read = reader.read(chars); read >= 0; read = reader.read(chars)) {
                for (int i = 0; i < read; i++) {
                    validLessInvalid += chars[i] < 128 ? 0 : chars[i] == '\uFFFD' ? -1 : 1;
                }
            }
        }
        return validLessInvalid >= 0;
    }

    private static @Nullable Charset charsetShownBy(byte[] head) {
        String start = HexFormat.of().formatHex(head);
        if (start.startsWith("fffe0000") || start.startsWith("0000feff")) {
            return Charset.forName("UTF-32");
        }
        if (start.startsWith("fffe") || start.startsWith("feff")) {
            return StandardCharsets.UTF_16;
        }
        if (start.startsWith("efbbbf")) {
            return UTF_8;
        }
        // Without a byte-order mark, UTF-16 shows itself by the zero byte in each ASCII character.
        int[] zeros = new int[2];
        for (int i = 0; i < head.length; i++) {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        }
        if (Math.max(zeros[0], zeros[1]) > head.length / 8) {
            return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
        }
        return null;
    }

    /** The reader starts after any byte-order mark. */
    BufferedReader open() throws IOException {
        BufferedReader reader = new BufferedReader(new InputStreamReader(source.open(), charset.newDecoder()), BUFFER);
        try {
            reader.mark(1);
            if (reader.read() != BYTE_ORDER_MARK) {
                reader.reset();
            }
            return reader;
        } catch (IOException | FileFault e) {
            reader.close();
            throw e;
        }
    }

    String start() throws IOException {
        try (BufferedReader text = open()) {
            char[] start = new char[4096];
            return new String(start, 0, Math.max(0, text.read(start)));
        }
    }

    /** Passes each line and its number, from 1, to the sink, until the sink returns false. */
    void lines(BiPredicate<Long, String> sink) throws IOException {
        try (RowLengthLimiter limit = new RowLengthLimiter(open());
                BufferedReader lines = new BufferedReader(limit)) {
            long line = 1;
            for (String text = lines.readLine(); text != null && sink.test(line, text); text = lines.readLine()) {
                limit.startRow(++line);
            }
        }
    }

    public FileFault decodingFault(Options options) throws IOException {
        return FileFault.atLine(
                firstUndecodableLine(),
                "the text is not valid " + charset.name() + ". Save the file as UTF-8, or name its encoding, as in "
                        + options.advice(Option.CHARSET, "GBK"));
    }

    private long firstUndecodableLine() throws IOException {
        CharsetDecoder decoder = charset.newDecoder();
        ByteBuffer bytes = ByteBuffer.allocate(BUFFER);
        CharBuffer chars = CharBuffer.allocate(2 * BUFFER);
        long line = 1;
        char previous = 0;
        try (ReadableByteChannel channel = Channels.newChannel(source.open())) {
            for (boolean ended = false; !ended; bytes.compact()) {
                ended = channel.read(bytes) < 0;
                CoderResult result = decoder.decode(bytes.flip(), chars.clear(), ended);
                for (chars.flip(); chars.hasRemaining(); ) {
                    char next = chars.get();
                    line += next == '\r' || (next == '\n' && previous != '\r') ? 1 : 0;
                    previous = next;
                }
                if (result.isError()) {
                    break;
                }
            }
        }
        return line;
    }
}
