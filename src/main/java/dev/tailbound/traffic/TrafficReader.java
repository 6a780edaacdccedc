package dev.tailbound.traffic;

import static java.util.Objects.requireNonNull;

import dev.tailbound.experiment.Catalogue;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.log.DecisionRow;
import dev.tailbound.log.DecisionTable;
import dev.tailbound.platform.database.Transactions;
import dev.tailbound.platform.http.ExperimentKey;
import dev.tailbound.platform.http.Gate;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Service;

/** Reads a bounded part of the log by its primary key. So the writes have no further index or table to keep up. */
@Service
class TrafficReader {
    private final Transactions transactions;
    private final Catalogue catalogue;
    private final DecisionTable log;
    private final JdbcTemplate jdbc;
    private final Gate gate = new Gate(1, "requests for traffic");

    TrafficReader(Transactions transactions, Catalogue catalogue, DecisionTable log, JdbcTemplate jdbc) {
        this.transactions = transactions;
        this.catalogue = catalogue;
        this.log = log;
        this.jdbc = jdbc;
    }

    TrafficOverTime read(String key, TimeRange range, @Nullable String segment) {
        ExperimentKey.checked(key);
        return gate.pass(() -> transactions.read(() -> read(catalogue.getInTransaction(key), range, segment)));
    }

    private TrafficOverTime read(Experiment experiment, TimeRange range, @Nullable String segment) {
        TimeRange.Steps steps = range.stepsAt(databaseTime());
        List<Long> firstRounds =
                log.firstRoundsFrom(experiment.id(), catalogue.roundsInTransaction(experiment), steps.edges());
        List<StepSample> samples = StepSample.between(firstRounds);
        NavigableMap<Long, DecisionRow> byRound = new TreeMap<>();
        log
                .among(
                        experiment.id(),
                        samples.stream().flatMap(each -> each.runs().stream()).toList())
                .stream()
                .filter(row -> segment == null || segment.equals(row.segment()))
                .forEach(row -> byRound.put(row.id().round(), row));
        return new TrafficOverTime(
                samples.stream().anyMatch(each -> each.weight() > 1),
                steps.length(),
                IntStream.range(0, samples.size())
                        .mapToObj(step -> TrafficOverTime.Step.of(
                                experiment,
                                steps.edges().get(step),
                                byRound.subMap(firstRounds.get(step), firstRounds.get(step + 1))
                                        .values(),
                                samples.get(step).weight()))
                        .toList());
    }

    /** Decisions get their times from this clock. */
    private Instant databaseTime() {
        return requireNonNull(jdbc.queryForObject("SELECT clock_timestamp()", OffsetDateTime.class))
                .toInstant();
    }
}
