package dev.tailbound.benchmark;

import dev.tailbound.support.Shell;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.Tool;
import java.util.List;
import java.util.Map;

/** The database's own rate for one transaction per decision, on the server that the service uses. */
record Pgbench(TestDatabase database) {
    Pgbench {
        database.jdbc().execute("""
                CREATE TABLE baseline_experiment AS SELECT 1 AS id, 0::bigint AS rounds;
                ALTER TABLE baseline_experiment ADD PRIMARY KEY (id);
                CREATE TABLE baseline_decision (id uuid PRIMARY KEY, round bigint, arm text, decided_at timestamptz)""");
    }

    double perSecond(int clients, int seconds) {
        String output = Shell.run(
                Map.of("PGPASSWORD", database.password()),
                List.of(
                        Tool.PGBENCH.path(),
                        "-n",
                        "-M",
                        "prepared",
                        "-c",
                        String.valueOf(clients),
                        "-T",
                        String.valueOf(seconds),
                        "-f",
                        "src/test/resources/benchmark/baseline.pgbench",
                        "-h",
                        database.host(),
                        "-p",
                        String.valueOf(database.port()),
                        "-U",
                        database.user(),
                        database.name()));
        return Double.parseDouble(output.replaceFirst("(?s).*tps = ([0-9.]+).*", "$1"));
    }
}
