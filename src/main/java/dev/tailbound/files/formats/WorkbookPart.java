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

/** One XML file in a workbook, read as a stream. Limits count only what is read, so a large chart or picture does no harm. */
final class WorkbookPart {
    /** For a part that stays in memory. */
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

    /** @param what the part, for a message that it is over the limit */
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
            // A parser answers damage with whatever exception comes to hand.
            throw damaged();
        }
    }

    static FileFault damaged() {
        return new FileFault(
                "The file is a zip archive, but not a whole .xlsx workbook. Save it again as .xlsx or CSV, or unpack it.");
    }

    /** Moves to the next element, unless the one that was open at that {@link #depth} ends first. The whole part is at 0. */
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

    /** In any namespace. Empty if it is missing. */
    String attribute(String name) {
        for (int at = 0; at < xml.getAttributeCount(); at++) {
            if (xml.getAttributeLocalName(at).equals(name)) {
                return xml.getAttributeValue(at);
            }
        }
        return "";
    }

    /** Of an element that has no others in it. */
    String text() throws XMLStreamException {
        depth--;
        return xml.getElementText();
    }

    /** Of a string, which may be in runs of several styles and have a guide to its pronunciation. */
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

    /** From here on, no more than a row's bytes may come until the next call. */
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
