package dev.tailbound.files.formats;

import dev.tailbound.files.common.FileFault;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** A file's bytes, unpacked if they are gzip. The limit applies to the unpacked size. */
public record Source(Path path, long limit) {
    private static final int BUFFER = 1 << 16;

    public InputStream open() throws IOException {
        InputStream raw = new BufferedInputStream(Files.newInputStream(path), BUFFER);
        try {
            raw.mark(2);
            boolean isGzip = raw.read() == 0x1f && raw.read() == 0x8b;
            raw.reset();
            return isGzip ? new GunzipStream(raw, limit) : raw;
        } catch (IOException | FileFault e) {
            raw.close();
            throw e;
        }
    }

    /** Returns enough of the first bytes to recognise a format or an encoding. */
    byte[] head() throws IOException {
        try (InputStream in = open()) {
            return in.readNBytes(512);
        }
    }

    private static final class GunzipStream extends InputStream {
        private final InputStream in;
        private final long limit;
        private long count;

        GunzipStream(InputStream packed, long limit) throws IOException {
            try {
                this.in = new GZIPInputStream(packed, BUFFER);
            } catch (ZipException | EOFException e) {
                throw damaged();
            }
            this.limit = limit;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            try {
                int read = in.read(buffer, offset, length);
                count += Math.max(0, read);
                if (count > limit) {
                    throw FileFault.tooLarge("the file", limit);
                }
                return read;
            } catch (ZipException | EOFException e) {
                throw damaged();
            }
        }

        @Override
        public void close() throws IOException {
            in.close();
        }

        private static FileFault damaged() {
            return new FileFault("The gzip file is damaged or cut short. Pack it again, or send it unpacked.");
        }
    }
}
