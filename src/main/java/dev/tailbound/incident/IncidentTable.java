package dev.tailbound.incident;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.safeguard.Incident;
import dev.tailbound.commit.Slice;
import dev.tailbound.commit.Table;
import dev.tailbound.commit.Turn;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.platform.database.BulkWrite;
import dev.tailbound.platform.text.UserText;
import dev.tailbound.platform.text.WireName;
import dev.tailbound.state.ExperimentState;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;
import org.springframework.stereotype.Component;

@Component
class IncidentTable implements Table<ExperimentState> {
    private static final Logger LOG = LoggerFactory.getLogger(IncidentTable.class);
    /** By their place within the turn, from 1. */
    private static final Slice.Name<Long, Noticed> NOTICED = new Slice.Name<>();

    private static final String INSERT = """
            INSERT INTO incident (experiment_id, sequence, round, noticed_at, arm, direction,
                                  mean_before, risk_before, mean_after, risk_after, metric, segment, cleared)
            SELECT id, place + (SELECT coalesce(max(sequence), 0) FROM incident WHERE experiment_id = n.id), round, now(),
                   arm, direction, mean_before, risk_before, mean_after, risk_after, metric, segment, cleared
            FROM unnest(?::bigint[], ?::bigint[], ?::bigint[], ?::int[], ?::text[],
                        ?::float8[], ?::float8[], ?::float8[], ?::float8[], ?::int[], ?::text[], ?::boolean[])
                AS n(id, place, round, arm, direction, mean_before, risk_before, mean_after, risk_after, metric, segment, cleared)""";

    private final Map<Incident.Direction, Counter> counters = new EnumMap<>(Incident.Direction.class);

    /** The round is the experiment's, where the incident's may be its segment's. */
    private record Noticed(Incident incident, @Nullable String segment, long round) {}

    IncidentTable(MeterRegistry meters) {
        for (Incident.Direction direction : Incident.Direction.values()) {
            counters.put(direction, meters.counter("tailbound.incidents", "direction", WireName.of(direction)));
        }
    }

    @Override
    public void write(List<Turn<ExperimentState>> turns, BulkWrite write) {
        for (Turn<ExperimentState> turn : turns) {
            List<Noticed> all = new ArrayList<>();
            ExperimentState state = turn.state();
            state.common().changes().incidents().forEach(each -> all.add(new Noticed(each, null, each.round())));
            state.segments()
                    .incidents()
                    .forEach(own -> all.add(new Noticed(own.incident(), own.segment(), state.rounds())));
            IntStream.range(0, all.size()).forEach(index -> turn.rows(NOTICED).put(index + 1L, all.get(index)));
        }
        write.add(INSERT, NOTICED.takeChanged(turns))
                .longs(Slice.Changed::experimentId)
                .longs(Slice.Changed::key)
                .longs(noticed -> noticed.row().round())
                .ints(noticed -> noticed.row().incident().arm())
                .texts(noticed -> WireName.of(noticed.row().incident().direction()))
                .doubles(noticed -> noticed.row().incident().before().mean())
                .doubles(noticed -> noticed.row().incident().before().risk())
                .doubles(noticed -> noticed.row().incident().after().mean())
                .doubles(noticed -> noticed.row().incident().after().risk())
                .ints(noticed -> noticed.row().incident().metric())
                .texts(noticed -> noticed.row().segment())
                .booleans(noticed -> noticed.row().incident().isCleared());
    }

    @Override
    public void committed(Turn<ExperimentState> turn) {
        Experiment experiment = turn.state().experiment();
        for (Noticed noticed : turn.rows(NOTICED).changedRows().toList()) {
            Incident incident = noticed.incident();
            requireNonNull(counters.get(incident.direction())).increment(incident.isCleared() ? 0 : 1);
            String change = incident.isCleared() ? "is no longer down" : "got " + WireName.of(incident.direction());
            String metric = experiment.aim().metrics().get(incident.metric());
            LOG.atLevel(incident.direction() == Incident.Direction.WORSE ? Level.WARN : Level.INFO)
                    .log(
                            "Incident in experiment {} after round {}: arm {} {}{}{}. Mean {} to {}, risk {} to {}",
                            experiment.key(),
                            noticed.round(),
                            UserText.quoted(experiment.armName(incident.arm())),
                            change,
                            incident.metric() == 0 ? "" : " in " + UserText.quoted(metric),
                            noticed.segment() == null ? "" : " for segment " + UserText.quoted(noticed.segment()),
                            UserText.rounded(incident.before().mean()),
                            UserText.rounded(incident.after().mean()),
                            UserText.rounded(incident.before().risk()),
                            UserText.rounded(incident.after().risk()));
        }
    }
}
