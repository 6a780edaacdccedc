package dev.tailbound.files.formats;

import dev.tailbound.files.common.FileFault;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** One XML file in a workbook, read as a stream. Limits count only what is read, so large pictures do no harm. */
final class WorkbookPart {
    /** The limit for a part whose content stays in memory. */
    static final long MOST_KEPT_BYTES = 16L << 20;

    private static final long MOST_ROW_BYTES = 4L << 20;
    private static final int MOST_DEPTH = 50;

    private final XMLStreamReader xml;
    private final LimitedStream stream;
    private int depth;

    interface Reader {
        void read(WorkbookPart part) throws XMLStreamException;
    }

    private WorkbookPart(XMLStreamReader xml, LimitedStream stream) {
        this.xml = xml;
        this.stream = stream;
    }

    /** @param what how a message names the part if the part is over the limit */
    static void read(Source source, String name, String what, long limit, Reader reader) {
        XMLInputFactory factory = XMLInputFactory.newFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        try (ZipFile zip = new ZipFile(source.path().toFile())) {
            ZipEntry entry = zip.stream()
                    .filter(each -> each.getName().replace('\\', '/').equalsIgnoreCase(name))
                    .findFirst()
                    .orElseThrow(WorkbookPart::damaged);
            LimitedStream stream = new LimitedStream(zip.getInputStream(entry), what, limit);
            reader.read(new WorkbookPart(factory.createXMLStreamReader(stream), stream));
        } catch (FileFault fault) {
            throw fault;
        } catch (IOException | XMLStreamException | RuntimeException e) {
            // The zip and XML parsers throw many kinds of exception for a damaged file.
            throw damaged();
        }
    }

    static FileFault damaged() {
        return new FileFault(
                "The file is a zip archive, but not a whole .xlsx workbook. Save it again as .xlsx or CSV, or unpack it.");
    }

    /** Moves to the next element, or returns false once the element at depth {@code parent} ends. 0 is the part. */
    boolean nextWithin(int parent) throws XMLStreamException {
        while (depth >= parent && xml.hasNext()) {
            int event = xml.next();
            if (event == XMLStreamConstants.START_ELEMENT) {
                if (++depth > MOST_DEPTH) {
                    throw damaged();
                }
                return true;
            }
            depth -= event == XMLStreamConstants.END_ELEMENT ? 1 : 0;
        }
        return false;
    }

    int depth() {
        return depth;
    }

    boolean is(String element) {
        return xml.getLocalName().equals(element);
    }

    /** Looks in every namespace, and returns "" if the attribute is missing. */
    String attribute(String name) {
        for (int at = 0; at < xml.getAttributeCount(); at++) {
            if (xml.getAttributeLocalName(at).equals(name)) {
                return xml.getAttributeValue(at);
            }
        }
        return "";
    }

    /** The current element must have no child elements. */
    String text() throws XMLStreamException {
        depth--;
        return xml.getElementText();
    }

    /** Joins the styled runs of a string, and leaves out any guide to its pronunciation. */
    String richText() throws XMLStreamException {
        StringBuilder text = new StringBuilder();
        boolean isPronunciation = false;
        for (int string = depth; nextWithin(string); ) {
            isPronunciation |= is("rPh");
            if (is("t") && !isPronunciation) {
                text.append(text());
            }
        }
        return text.toString();
    }

    /** Restarts the count of bytes that limits the size of one row. */
    void startRow() {
        stream.rowLimit = stream.count + MOST_ROW_BYTES;
    }

    private static final class LimitedStream extends FilterInputStream {
        private final String what;
        private final long limit;
        private long count;
        private long rowLimit = MOST_KEPT_BYTES + MOST_ROW_BYTES;

        LimitedStream(InputStream in, String what, long limit) {
            super(in);
            this.what = what;
            this.limit = limit;
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            int read = super.read(buffer, offset, length);
            count += Math.max(0, read);
            if (count > limit) {
                throw FileFault.tooLarge(what, limit);
            }
            if (count > rowLimit) {
                throw FileFault.tooLarge("a row or a cell of the workbook", MOST_ROW_BYTES);
            }
            return read;
        }
    }
}
