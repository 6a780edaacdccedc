package dev.tailbound.faults;

import static org.awaitility.Awaitility.await;

import dev.tailbound.platform.database.EmbeddedDatabase;
import dev.tailbound.support.Shell;
import dev.tailbound.support.TestDatabase;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import org.springframework.util.FileSystemUtils;

/** A real PostgreSQL primary with a streaming standby. */
final class Cluster implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final Path folder;
    private Path primaryFolder;
    private Path standbyFolder;
    private EmbeddedDatabase primary;
    private EmbeddedDatabase standby;

    Cluster(Path folder) {
        this.folder = folder;
        primaryFolder = folder.resolve("first");
        primary = EmbeddedDatabase.start(primaryFolder);
        set(primary(), "wal_keep_size", "256MB");
    }

    TestDatabase primary() {
        return TestDatabase.of(primary);
    }

    TestDatabase standby() {
        return TestDatabase.of(standby);
    }

    /** Takes a base backup by hand, since the embedded binaries have no pg_basebackup. */
    void addStandby() throws IOException, SQLException {
        standbyFolder = Files.createTempDirectory(folder, "standby");
        Path data = standbyFolder.resolve("postgres");
        try (Connection connection = primary().dataSource().getConnection()) {
            JdbcTemplate backup = new JdbcTemplate(new SingleConnectionDataSource(connection, true));
            backup.execute("SELECT pg_backup_start('standby', true)");
            copy(primaryFolder.resolve("postgres"), data);
            Files.writeString(
                    data.resolve("backup_label"),
                    backup.queryForObject("SELECT labelfile FROM pg_backup_stop(false)", String.class));
        }
        Files.copy(primaryFolder.resolve("password"), standbyFolder.resolve("password"));
        Files.createFile(data.resolve("standby.signal"));
        Files.writeString(
                data.resolve("postgresql.auto.conf"),
                "wal_keep_size = '256MB'\nwal_retrieve_retry_interval = 200\nprimary_conninfo = '" + connectionInfo()
                        + "'\n");
        standby = EmbeddedDatabase.start(standbyFolder);
        awaitStandby("state = 'streaming'");
    }

    /** From now on, the standby has every commit that a client has been told of. */
    void replicateSynchronously() {
        set(primary(), "synchronous_standby_names", "*");
        awaitStandby("sync_state = 'sync'");
        String now = primary().jdbc().queryForObject("SELECT pg_current_wal_lsn()::text", String.class);
        awaitStandby("flush_lsn >= '" + now + "'");
    }

    /** The standby gets all that is committed so far, and nothing after. */
    void stopReplicating() {
        String now = primary().jdbc().queryForObject("SELECT pg_current_wal_lsn()::text", String.class);
        awaitStandby("replay_lsn >= '" + now + "'");
        set(standby(), "primary_conninfo", "");
        await().atMost(PATIENCE)
                .until(() -> primary()
                        .jdbc()
                        .queryForList("SELECT 1 FROM pg_stat_replication")
                        .isEmpty());
    }

    /** The standby goes on from where it stopped. */
    void resumeReplicating() {
        set(standby(), "primary_conninfo", connectionInfo());
        awaitStandby("state = 'streaming'");
    }

    /** The server processes whose commit waits for the standby. */
    List<Integer> stalledCommits() {
        return primary()
                .jdbc()
                .queryForList("SELECT pid FROM pg_stat_activity WHERE wait_event = 'SyncRep'", Integer.class);
    }

    /** Kills the primary, and promotes the standby. */
    void failOver() throws IOException {
        kill(primaryFolder);
        primary.close();
        FileSystemUtils.deleteRecursively(primaryFolder);
        standby().jdbc().execute("SELECT pg_promote()");
        primary = standby;
        primaryFolder = standbyFolder;
        standby = null;
    }

    /** Needs there to be no standby, which would go on looking at the old port. */
    void restart(boolean byCrash) throws IOException {
        if (byCrash) {
            kill(primaryFolder);
        }
        primary.close();
        primary = EmbeddedDatabase.start(primaryFolder);
    }

    /** As kill -9 of the server in this data directory and of all its workers. */
    static void kill(Path dataDirectory) throws IOException {
        long pid = Long.parseLong(Files.readAllLines(dataDirectory.resolve("postgres/postmaster.pid"))
                .get(0));
        ProcessHandle postmaster = ProcessHandle.of(pid).orElseThrow();
        Shell.run("sh", "-c", "kill -STOP " + pid);
        postmaster.children().forEach(ProcessHandle::destroyForcibly);
        postmaster.destroyForcibly();
    }

    private String connectionInfo() {
        return "host=127.0.0.1 port=%d user=postgres password=%s"
                .formatted(primary().port(), primary().password());
    }

    private void awaitStandby(String condition) {
        await().pollDelay(Duration.ZERO)
                .atMost(PATIENCE)
                .until(() -> !primary()
                        .jdbc()
                        .queryForList("SELECT 1 FROM pg_stat_replication WHERE " + condition)
                        .isEmpty());
    }

    private static void set(TestDatabase server, String name, String value) {
        server.jdbc().execute("ALTER SYSTEM SET " + name + " = '" + value + "'");
        server.jdbc().execute("SELECT pg_reload_conf()");
    }

    private static void copy(Path from, Path to) throws IOException {
        if (from.endsWith("postmaster.pid")
                || (from.getParent().endsWith("pg_wal")
                        && !Files.isDirectory(from)
                        && !from.toString().endsWith(".history"))) {
            return;
        }
        try {
            Files.copy(from, to, StandardCopyOption.COPY_ATTRIBUTES);
            if (Files.isDirectory(from)) {
                try (DirectoryStream<Path> entries = Files.newDirectoryStream(from)) {
                    for (Path entry : entries) {
                        copy(entry, to.resolve(entry.getFileName()));
                    }
                }
            }
        } catch (NoSuchFileException removedMeanwhile) {
            // The log that the standby replays removes it too.
        }
    }

    @Override
    public void close() throws IOException {
        if (standby != null) {
            standby.close();
        }
        primary.close();
    }
}
