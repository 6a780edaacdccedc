package dev.tailbound.platform.database;

import java.util.Optional;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps one experiment's fault out of an answer that covers many. */
public final class Quarantine {
    private static final Logger LOG = LoggerFactory.getLogger(Quarantine.class);

    private Quarantine() {}

    /** Empty if the experiment cannot be read. An outage is no fault of one experiment, and is passed on. */
    public static <T> Optional<T> read(String key, Supplier<T> reader) {
        try {
            return Optional.of(reader.get());
        } catch (RuntimeException fault) {
            if (Outages.isOutage(fault)) {
                throw fault;
            }
            LOG.error("Experiment {} cannot be read", key, fault);
            return Optional.empty();
        }
    }
}
