package dev.tailbound.platform.database;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The PostgreSQL that a killed Tailbound leaves running. Only the holder of the directory's lock may stop it. */
final class OrphanedServer {
    private static final Logger LOG = LoggerFactory.getLogger(OrphanedServer.class);
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private OrphanedServer() {}

    static void stop(Path cluster) throws IOException {
        Path pidFile = cluster.resolve("postmaster.pid");
        if (!Files.exists(pidFile)) {
            return;
        }
        String pid = Files.readAllLines(pidFile, StandardCharsets.ISO_8859_1).stream()
                .findFirst()
                .orElse("")
                .strip();
        Optional<ProcessHandle> named =
                pid.matches("\\d{1,18}") ? ProcessHandle.of(Long.parseLong(pid)) : Optional.empty();
        if (named.isPresent() && serves(named.get(), cluster)) {
            LOG.warn("Stopping the PostgreSQL (process {}) that an earlier run left behind", pid);
            shutDown(named.get(), pidFile);
        } else {
            // The id is dead, or was reused after a reboot or in a copied folder, and PostgreSQL would take it for a
            // rival.
            Files.delete(pidFile);
        }
    }

    private static boolean serves(ProcessHandle process, Path cluster) {
        List<String> arguments = List.of(process.info().arguments().orElse(new String[0]));
        return process.info()
                        .command()
                        .filter(command ->
                                Path.of(command).getFileName().toString().startsWith("postgres"))
                        .isPresent()
                && (arguments.isEmpty() || arguments.contains(cluster.toString()));
    }

    /** SIGINT is PostgreSQL's fast shutdown; SIGTERM would wait for every client to leave. */
    private static void shutDown(ProcessHandle server, Path pidFile) throws IOException {
        String pid = String.valueOf(server.pid());
        // Windows has no signals of its own, and elsewhere pg_ctl refuses to run as root.
        String pgCtl = Path.of(server.info().command().orElse(""))
                .resolveSibling("pg_ctl")
                .toString();
        List<String> interrupt = File.separatorChar == '/'
                ? List.of("sh", "-c", "kill -INT " + pid)
                : List.of(pgCtl, "kill", "INT", pid);
        new ProcessBuilder(interrupt).inheritIO().start();
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (Files.exists(pidFile)) {
            if (System.nanoTime() - deadline > 0) {
                throw new IOException("process " + pid + " still serves this directory and does not stop");
            }
            LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
        }
    }
}
