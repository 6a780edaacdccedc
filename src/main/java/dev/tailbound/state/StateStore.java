package dev.tailbound.state;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.Knowledge;
import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.segment.Segments;
import dev.tailbound.bandit.segment.Shelf;
import dev.tailbound.bandit.traffic.Traffic;
import dev.tailbound.commit.Stamp;
import dev.tailbound.commit.Store;
import dev.tailbound.commit.Turn;
import dev.tailbound.experiment.Catalogue;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.experiment.Settings;
import dev.tailbound.platform.database.BulkWrite;
import dev.tailbound.platform.database.Columns;
import dev.tailbound.platform.database.StoredFormat;
import dev.tailbound.platform.database.Transactions;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** Reads and writes {@link ExperimentState}, within the caller's transaction. */
@Component
public class StateStore implements Store<ExperimentState> {
    private static final int BYTES_PER_ARM = 2400;

    private static final String READ_PROGRESS = """
            SELECT version, revision, receipts, written_at, expired_through, served, lowest_losses, last_draw,
                evidence_half_life, format
            FROM experiment WHERE id = ?""";
    /** The last condition keeps a plan that was made for a small table from reading every row. */
    private static final String WRITE_PROGRESS = """
            UPDATE experiment e
            SET written_at = now(), version = n.version, rounds = n.rounds, expired_through = n.expired_through, last_draw = n.last_draw,
                served = n.served::bigint[], lowest_losses = n.lowest::float8[], receipts = n.receipts::bigint[],
                format = greatest(e.format, n.format), evidence_half_life = NULL
            FROM (SELECT unnest(?::bigint[]), unnest(?::bigint[]), unnest(?::bigint[]), unnest(?::bigint[]),
                         unnest(?::boolean[]), unnest(?::text[]), unnest(?::text[]), unnest(?::text[]),
                         unnest(?::int[]))
                AS n(id, version, rounds, expired_through, last_draw, served, lowest, receipts, format)
            WHERE e.id = n.id AND e.id = ANY(?::bigint[])""";

    private final JdbcTemplate jdbc;
    private final Catalogue catalogue;
    private final Transactions transactions;

    StateStore(JdbcTemplate jdbc, Catalogue catalogue, Transactions transactions) {
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.catalogue = catalogue;
    }

    /** Needs the row's lock, or a transaction that reads from one snapshot. */
    public Snapshot read(String key) {
        return read(catalogue.getInTransaction(key));
    }

    public Optional<ExperimentState> loadIfPresent(String key) {
        return catalogue.findInTransaction(key).map(this::read).map(Snapshot::state);
    }

    /** By name. Needs the same. */
    public List<String> segmentsOf(Experiment experiment) {
        return PartRow.segmentsOf(experiment.id(), jdbc);
    }

    @Override
    public ExperimentState load(String key) {
        return read(key).state();
    }

    @Override
    public int bytes(ExperimentState state) {
        return BYTES_PER_ARM
                        * (state.experiment().arms().size() + 3)
                        * state.learner().metrics().size()
                + state.learner().loads().bytes()
                + state.segments().bytes();
    }

    @Override
    public boolean hasChanges(ExperimentState state) {
        return state.hasChanges();
    }

    @Override
    public void write(List<Turn<ExperimentState>> turns, BulkWrite write) {

        write.add(
                WRITE_PROGRESS,
                turns,
                columns -> columns.longs(Turn::experimentId)
                        .longs(turn -> turn.stamp().version())
                        .longs(turn -> turn.state().rounds())
                        .longs(turn -> turn.state().expiredThrough())
                        .booleans(turn -> turn.state().learner().traffic().lastDraw())
                        .texts(turn -> Columns.arrayLiteral(
                                Arrays.toString(turn.state().learner().traffic().served())))
                        .texts(turn -> Columns.arrayLiteral(Arrays.toString(
                                turn.state().learner().knowledge().lowestLosses())))
                        .texts(turn -> Columns.arrayLiteral(
                                turn.stamp().receipts().newestFirst().toString()))
                        .ints(turn -> turn.state().format())
                        .longs(Turn::experimentId));
        EvidenceRow.write(
                turns.stream()
                        .flatMap(turn -> EvidenceRow.changedIn(turn.state()).stream())
                        .toList(),
                write);
        PartRow.write(
                turns.stream()
                        .flatMap(turn -> PartRow.changedIn(turn.state()).stream())
                        .toList(),
                write);
        turns.forEach(turn -> turn.state().markStored());
    }

    private Snapshot read(Experiment experiment) {
        IntFunction<EvidenceRow> evidence = EvidenceRow.readAll(experiment.id(), jdbc);
        return requireNonNull(jdbc.queryForObject(
                READ_PROGRESS,
                (row, index) -> new Snapshot(
                        state(experiment, evidence, row),
                        Stamp.read(row),
                        row.getObject("written_at", OffsetDateTime.class).toInstant()),
                experiment.id()));
    }

    private ExperimentState state(Experiment experiment, IntFunction<EvidenceRow> evidence, ResultSet row)
            throws SQLException {
        Shelf shelf = new PartShelf(experiment.id(), jdbc, transactions);
        CommonParts parts = new CommonParts(
                row.getInt("format") < StoredFormat.METRICS ? Map.of() : shelf.partsOf(CommonParts.NAME),
                experiment.aim().metrics().size(),
                experiment.arms().size());
        Learner learner = learner(experiment, evidence, parts, row);
        Settings settings = experiment.settings();
        return new ExperimentState(
                experiment,
                learner,
                new Segments(
                        learner,
                        settings.halfLifeOrInfinity(),
                        settings.criteria().tauBySegment(),
                        shelf,
                        parts.census(),
                        parts::commonArm),
                row.getLong("expired_through"),
                row.getObject("written_at", OffsetDateTime.class).toInstant());
    }

    private static Learner learner(
            Experiment experiment, IntFunction<EvidenceRow> evidence, CommonParts parts, ResultSet row)
            throws SQLException {
        List<EvidenceRow> arms =
                IntStream.range(0, experiment.arms().size()).mapToObj(evidence).toList();
        double[] lowest = Stream.of((Double[]) row.getArray("lowest_losses").getArray())
                .mapToDouble(Double::doubleValue)
                .toArray();
        EvidenceRow incurred = evidence.apply(EvidenceRow.INCURRED);
        Long[] served = (Long[]) row.getArray("served").getArray();
        double halfLife = experiment.settings().halfLifeOrInfinity();
        double agedBy = requireNonNullElse(row.getObject("evidence_half_life", Double.class), halfLife);
        Notes notes = new Notes();
        arms.forEach(arm -> notes.restore(arm.arm(), arm.notes()));
        notes.restore(Notes.WHOLE, incurred.notes());
        Learner learner = new Learner(
                experiment.terms(),
                parts.knowledge(
                        new Knowledge(arms.stream().map(EvidenceRow::evidence).toList(), agedBy, lowest), agedBy),
                new Traffic(
                        arms.stream()
                                .map(arm -> arm.counts(arm.arm() < served.length ? served[arm.arm()] : 0))
                                .toList(),
                        incurred.evidence(),
                        row.getObject("last_draw", Boolean.class),
                        incurred.watch()),
                (arm, metric) -> metric == 0 ? arms.get(arm).watch() : parts.watch(arm, metric),
                notes);
        if (agedBy != halfLife) {
            learner.intake().changeHalfLife(halfLife);
        }
        return learner;
    }
}
