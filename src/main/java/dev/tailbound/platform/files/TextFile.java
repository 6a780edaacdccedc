package dev.tailbound.platform.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** A file with its encoding worked out. */
record TextFile(Path path, Charset charset) {
    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
    private static final char BYTE_ORDER_MARK = '\uFEFF';

    /** What the bytes themselves say comes first, then what the caller declared, then UTF-8 if the file is valid as that. */
    static TextFile of(Path path, @Nullable Charset declared) throws IOException {
        byte[] head;
        try (InputStream in = Files.newInputStream(path)) {
            head = in.readNBytes(512);
        }
        String start = HexFormat.of().formatHex(head);
        if (start.startsWith("504b0304") || start.startsWith("d0cf11e0") || start.startsWith("1f8b")) {
            throw new FileFault("The file is a workbook or an archive, not text. Save or unpack it as CSV.");
        }
        Charset marked = marked(start, head);
        if (marked != null) {
            return new TextFile(path, marked);
        }
        if (declared != null) {
            return new TextFile(path, declared);
        }
        TextFile utf8 = new TextFile(path, UTF_8);
        return utf8.firstUndecodableLine() == 0 || isMostlyUtf8(path) ? utf8 : new TextFile(path, WINDOWS_1252);
    }

    /** A stray byte in UTF-8 should be refused by its line, rather than garble every name in the file. */
    private static boolean isMostlyUtf8(Path path) throws IOException {
        long validLessInvalid = 0;
        try (Reader reader = new InputStreamReader(Files.newInputStream(path), UTF_8)) {
            for (CharBuffer chars = CharBuffer.allocate(1 << 16); reader.read(chars.clear()) >= 0; ) {
                validLessInvalid += chars.flip()
                        .chars()
                        .filter(next -> next > 127)
                        .map(next -> next == '\uFFFD' ? -1 : 1)
                        .sum();
            }
        }
        return validLessInvalid >= 0;
    }

    private static @Nullable Charset marked(String start, byte[] head) {
        if (start.startsWith("fffe0000") || start.startsWith("0000feff")) {
            return Charset.forName("UTF-32");
        }
        if (start.startsWith("fffe") || start.startsWith("feff")) {
            return StandardCharsets.UTF_16;
        }
        if (start.startsWith("efbbbf")) {
            return UTF_8;
        }
        // Without a mark, UTF-16 shows in the zero half of its ASCII characters.
        int[] zeros = new int[2];
        for (int i = 0; i < head.length; i++) {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        }
        if (Math.max(zeros[0], zeros[1]) > head.length / 8) {
            return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
        }
        return null;
    }

    /** Past any byte-order mark. */
    BufferedReader open() throws IOException {
        BufferedReader reader = Files.newBufferedReader(path, charset);
        try {
            reader.mark(1);
            if (reader.read() != BYTE_ORDER_MARK) {
                reader.reset();
            }
            return reader;
        } catch (IOException e) {
            reader.close();
            throw e;
        }
    }

    FileFault undecodable() throws IOException {
        return FileFault.atLine(
                firstUndecodableLine(), "the text is not valid " + charset.name() + ". Save the file as UTF-8");
    }

    /** 0 when the whole file decodes. */
    private long firstUndecodableLine() throws IOException {
        CharsetDecoder decoder = charset.newDecoder();
        ByteBuffer bytes = ByteBuffer.allocate(1 << 16);
        CharBuffer chars = CharBuffer.allocate(1 << 17);
        long line = 1;
        char previous = 0;
        try (FileChannel channel = FileChannel.open(path)) {
            for (boolean ended = false; !ended; bytes.compact()) {
                ended = channel.read(bytes) < 0;
                CoderResult result = decoder.decode(bytes.flip(), chars.clear(), ended);
                for (chars.flip(); chars.hasRemaining(); ) {
                    char next = chars.get();
                    line += next == '\r' || (next == '\n' && previous != '\r') ? 1 : 0;
                    previous = next;
                }
                if (result.isError()) {
                    return line;
                }
            }
        }
        return 0;
    }
}
