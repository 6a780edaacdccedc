package dev.tailbound.files;

import static java.util.Objects.requireNonNullElse;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Goes through a workbook once, to refuse one that its reader would have to hold too much of. */
final class WorkbookLimits {
    /** The shared strings stay in memory. */
    private static final long MOST_STRING_BYTES = 16L << 20;

    /** For a row, a shared string, and any other part as a whole. */
    private static final long MOST_PIECE_BYTES = 4L << 20;

    private static final int MOST_PARTS = 10_000;
    private static final int MOST_COLUMNS = 16_384;
    private static final Pattern CELL = Pattern.compile("[A-Z]{1,3}\\d{1,7}");

    private final long limit;
    private long total;
    private long inPiece;
    private long inStrings;
    private boolean isInStrings;

    private WorkbookLimits(long limit) {
        this.limit = limit;
    }

    static void check(Source source) throws IOException {
        WorkbookLimits limits = new WorkbookLimits(source.limit());
        try (ZipFile zip = new ZipFile(source.path().toFile())) {
            if (zip.size() > MOST_PARTS) {
                throw damaged();
            }
            for (ZipEntry entry : zip.stream().toList()) {
                try (InputStream part = new BufferedInputStream(limits.counting(zip.getInputStream(entry)))) {
                    limits.checkPart(part);
                }
            }
        } catch (ZipException | EOFException | XMLStreamException | IllegalArgumentException e) {
            throw damaged();
        }
    }

    static FileFault damaged() {
        return new FileFault(
                "The file is a zip archive, but not a whole .xlsx workbook. Save it again as .xlsx or CSV, or unpack it.");
    }

    /** A part is known by what it holds, since its name can be anything. Pictures are never read. */
    private void checkPart(InputStream part) throws IOException, XMLStreamException {
        inPiece = 0;
        isInStrings = false;
        part.mark(8);
        boolean isXml = new String(part.readNBytes(8), StandardCharsets.ISO_8859_1)
                .matches("(?s)[\\s\\x00\\xef\\xbb\\xbf\\xfe\\xff]*(<.*)?");
        part.reset();
        if (!isXml) {
            return;
        }
        XMLInputFactory factory = XMLInputFactory.newFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        XMLStreamReader xml = factory.createXMLStreamReader(part);
        for (int depth = 0, cells = 0; xml.hasNext(); ) {
            int event = xml.next();
            if (event == XMLStreamConstants.START_ELEMENT) {
                depth++;
                isInStrings |= xml.getLocalName().equals("si");
                String place = xml.getLocalName().equals("c") && depth == 4
                        ? requireNonNullElse(xml.getAttributeValue(null, "r"), "A1")
                        : null;
                if (place != null
                        && (++cells > MOST_COLUMNS || !CELL.matcher(place).matches())) {
                    throw damaged();
                }
            } else if (event == XMLStreamConstants.END_ELEMENT
                    && --depth <= 2
                    && Set.of("row", "si", "c").contains(xml.getLocalName())) {
                inPiece = 0;
                cells = 0;
            }
        }
    }

    private InputStream counting(InputStream part) {
        return new FilterInputStream(part) {
            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                int read = super.read(buffer, offset, length);
                count(Math.max(0, read));
                return read;
            }
        };
    }

    private void count(int bytes) {
        total += bytes;
        inPiece += bytes;
        inStrings += isInStrings ? bytes : 0;
        if (total > limit) {
            throw FileFault.tooLarge("the workbook", limit);
        }
        if (inStrings > MOST_STRING_BYTES) {
            throw FileFault.tooLarge("the workbook's table of shared strings", MOST_STRING_BYTES);
        }
        if (inPiece > MOST_PIECE_BYTES) {
            throw FileFault.tooLarge("a row, a cell or the styles of the workbook", MOST_PIECE_BYTES);
        }
    }
}
