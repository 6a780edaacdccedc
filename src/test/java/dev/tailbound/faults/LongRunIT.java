package dev.tailbound.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tailbound.support.Node;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** One load and one ledger through a seeded series of every fault. */
@EnabledIfSystemProperty(named = "faults.long", matches = ".*")
class LongRunIT {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private enum Fault {
        CUT_BEFORE_COMMIT(330),
        CUT_AFTER_COMMIT(330),
        ALL_CONNECTIONS_CUT(100),
        SHORT_FREEZE(170),
        FREEZE_PAST_THE_TIMEOUTS(10),
        KILL(20),
        DATABASE_RESTART(10),
        DATABASE_CRASH(10),
        SYNCHRONOUS_FAILOVER(10),
        STANDBY_AWAY_THEN_FAILOVER(10);

        final int times;

        Fault(int times) {
            this.times = times;
        }
    }

    @TempDir
    Path folder;

    private final Random random = new Random(Faults.SEED);
    private final Node[] nodes = new Node[2];
    private Cluster cluster;
    private DatabaseProxy proxy;
    private Load load;

    @Test
    void theLedgerEqualsTheDatabaseAfterAThousandFaults() throws Exception {
        List<Fault> faults = new ArrayList<>();
        Stream.of(Fault.values()).forEach(fault -> faults.addAll(Collections.nCopies(fault.times, fault)));
        Collections.shuffle(faults, random);
        cluster = new Cluster(folder);
        proxy = new DatabaseProxy(cluster.primary().port());
        try {
            Arrays.setAll(nodes, index -> launch());
            load = Load.start(nodes[0].api(), nodes[1].api());
            int patched = 0;
            for (Fault fault : faults) {
                patched += cluster.primary()
                        .jdbc()
                        .queryForObject("SELECT count(*) FROM experiment WHERE patches > 0", Integer.class);
                inject(fault, random.nextInt(nodes.length));
                load.awaitProgress(10);
            }
            load.finishAndCompareWith(cluster.primary());
            System.out.printf(
                    "FIGURE %d faults over %d losses; %d struck with patches unfolded%n",
                    faults.size(), load.losses(), patched);
            assertThat(patched).isGreaterThan(faults.size() / 10);
        } finally {
            Stream.of(nodes).filter(Objects::nonNull).forEach(Node::kill);
            proxy.close();
            cluster.close();
        }
    }

    private void inject(Fault fault, int node) throws IOException, SQLException {
        switch (fault) {
            case CUT_BEFORE_COMMIT -> cutAt("-budget");
            case CUT_AFTER_COMMIT -> cutAt("C\0\0\0\13COMMIT");
            case ALL_CONNECTIONS_CUT -> proxy.cutAll();
            case SHORT_FREEZE -> freeze(nodes[node], random.nextInt(300));
            case FREEZE_PAST_THE_TIMEOUTS -> freeze(nodes[node], 7000);
            case KILL -> {
                nodes[node].kill();
                load.redirect(nodes[1 - node].api());
                nodes[node] = launch();
                load.redirect(nodes[0].api(), nodes[1].api());
            }
            case DATABASE_RESTART, DATABASE_CRASH -> cluster.restart(fault == Fault.DATABASE_CRASH);
            case SYNCHRONOUS_FAILOVER, STANDBY_AWAY_THEN_FAILOVER -> {
                cluster.addStandby();
                cluster.replicateSynchronously();
                load.awaitProgress(100);
                if (fault == Fault.STANDBY_AWAY_THEN_FAILOVER) {
                    cluster.stopReplicating();
                    load.awaitRefusal();
                    cluster.stalledCommits()
                            .forEach(pid ->
                                    cluster.primary().jdbc().queryForList("SELECT pg_terminate_backend(?)", pid));
                    cluster.resumeReplicating();
                    load.awaitProgress(100);
                }
                cluster.failOver();
            }
        }
        proxy.retarget(cluster.primary().port());
    }

    private void cutAt(String text) {
        proxy.cutAt(text);
        await().pollInterval(Duration.ofMillis(10)).atMost(PATIENCE).until(proxy::hasCut);
    }

    private static void freeze(Node node, int millis) {
        node.signal("STOP");
        LockSupport.parkNanos(Duration.ofMillis(millis).toNanos());
        node.signal("CONT");
    }

    private Node launch() {
        return Node.launch(
                folder, cluster.primary().throughLoopbackPort(proxy.port()).environment());
    }
}
