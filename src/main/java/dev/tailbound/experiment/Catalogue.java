package dev.tailbound.experiment;

import dev.tailbound.platform.database.Quarantine;
import dev.tailbound.platform.database.Transactions;
import dev.tailbound.platform.http.ExperimentKey;
import dev.tailbound.platform.http.Field;
import dev.tailbound.platform.http.ProblemType;
import dev.tailbound.platform.text.UserText;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.data.domain.Limit;
import org.springframework.stereotype.Service;

@Service
public class Catalogue {
    private static final int MAX_ARMS_PER_PAGE = 20_000;

    private final ExperimentRows rows;
    private final Transactions transactions;

    record Created(Experiment experiment, boolean isNew) {}

    record Page(List<Experiment> experiments, @Nullable String nextCursor) {}

    Catalogue(ExperimentRows rows, Transactions transactions) {
        this.rows = rows;
        this.transactions = transactions;
    }

    public Experiment get(String key) {
        ExperimentKey.checked(key);
        return transactions.read(() -> getInTransaction(key));
    }

    /** Reads within the caller's transaction. */
    public Experiment getInTransaction(String key) {
        return findInTransaction(key).orElseThrow(() -> ExperimentKey.notFound(key));
    }

    public Optional<Experiment> findInTransaction(String key) {
        return rows.findByKey(key).map(ExperimentRow::toExperiment);
    }

    /** One that is stored nowhere. */
    public static Experiment imaginary(Field definition) {
        return new Experiment(
                0, 0, Instant.EPOCH, DefinitionReader.read(definition).definition(), null);
    }

    public List<String> firstKeys(int limit) {
        return transactions.read(() -> rows.findKeys(Limit.of(limit)));
    }

    /** The experiment's last round, within the caller's transaction. */
    public long roundsInTransaction(Experiment experiment) {
        return rows.getReferenceById(experiment.id()).rounds();
    }

    Created create(Creation request) {
        try {
            return transactions.write(() -> findOrInsert(request));
        } catch (DataIntegrityViolationException lostTheRace) {
            return transactions.write(() -> findOrInsert(request));
        }
    }

    private Created findOrInsert(Creation request) {
        Definition definition = request.definition();
        ExperimentRow existing = rows.findByKey(definition.key()).orElse(null);
        if (existing == null) {
            return new Created(
                    rows.saveAndFlush(new ExperimentRow(definition, Instant.now()))
                            .toExperiment(),
                    true);
        }
        if (!existing.isRepeatedBy(request)) {
            throw ProblemType.EXPERIMENT_EXISTS.because("The experiment " + UserText.quoted(definition.key())
                    + " exists with another definition. Change it with PATCH, delete it, or choose another key.");
        }
        return new Created(existing.toExperiment(), false);
    }

    /** A page ends early when its experiments have many arms, to bound its memory. */
    Page list(String afterKey, String search, int limit) {
        return transactions.read(() -> {
            List<ExperimentRow> found = rows.findByKeyGreaterThanAndKeyContainingIgnoreCaseOrderByKey(
                    afterKey, search, Limit.of(limit + 1));
            List<Experiment> page = new ArrayList<>();
            int arms = 0;
            int read = 0;
            while (read < Math.min(limit, found.size()) && arms < MAX_ARMS_PER_PAGE) {
                ExperimentRow row = found.get(read++);
                Optional<Experiment> experiment = Quarantine.read(row.key(), row::toExperiment);
                experiment.ifPresent(page::add);
                arms += experiment.map(each -> each.arms().size()).orElse(0);
            }
            return new Page(page, read < found.size() ? found.get(read - 1).key() : null);
        });
    }
}
