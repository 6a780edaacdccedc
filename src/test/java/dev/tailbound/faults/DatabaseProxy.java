package dev.tailbound.faults;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;

/** A loopback relay in front of the tests' own PostgreSQL, which can cut a connection at a chosen message. */
final class DatabaseProxy implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final AtomicReference<String> cutAt = new AtomicReference<>();
    private final Set<Socket> clients = ConcurrentHashMap.newKeySet();
    private volatile int target;
    private volatile boolean silent;

    DatabaseProxy(int target) throws IOException {
        this.target = target;
        threads.execute(this::accept);
    }

    int port() {
        return listener.getLocalPort();
    }

    void retarget(int port) {
        target = port;
    }

    void cutAll() throws IOException {
        for (Socket client : clients) {
            client.close();
        }
    }

    /** The next message that holds this text, in either direction, is dropped along with its connection. */
    void cutAt(String text) {
        cutAt.set(text);
    }

    boolean hasCut() {
        return cutAt.get() == null;
    }

    /** While silent, connections stay open and nothing gets through, as in a network partition. */
    void setSilent(boolean silent) {
        this.silent = silent;
    }

    private void accept() {
        while (!listener.isClosed()) {
            try {
                connect(listener.accept());
            } catch (IOException closedOrDatabaseDown) {
                // The loop's condition tells which.
            }
        }
    }

    private void connect(Socket client) throws IOException {
        try {
            Socket server = new Socket(InetAddress.getLoopbackAddress(), target);
            clients.removeIf(Socket::isClosed);
            clients.add(client);
            threads.execute(() -> relay(client, server));
            threads.execute(() -> relay(server, client));
        } catch (IOException e) {
            client.close();
            throw e;
        }
    }

    private void relay(Socket from, Socket to) {
        byte[] buffer = new byte[1 << 16];
        try (from;
                to) {
            to.setTcpNoDelay(true);
            for (int size = from.getInputStream().read(buffer);
                    size > 0;
                    size = from.getInputStream().read(buffer)) {
                while (silent) {
                    LockSupport.parkNanos(10_000_000);
                }
                String text = cutAt.get();
                if (text != null
                        && new String(buffer, 0, size, StandardCharsets.ISO_8859_1).contains(text)
                        && cutAt.compareAndSet(text, null)) {
                    return;
                }
                to.getOutputStream().write(buffer, 0, size);
            }
        } catch (IOException otherSideClosed) {
            // Both sockets are closed by now, which ends the opposite relay too.
        }
    }

    @Override
    public void close() throws IOException {
        silent = false;
        listener.close();
        threads.shutdownNow();
    }
}
