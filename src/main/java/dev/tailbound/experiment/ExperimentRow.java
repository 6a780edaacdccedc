package dev.tailbound.experiment;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tailbound.platform.database.StoredFormat;
import dev.tailbound.platform.http.Json;
import jakarta.persistence.CollectionTable;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.Table;
import java.math.BigInteger;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import org.hibernate.annotations.DynamicUpdate;
import org.jspecify.annotations.Nullable;

/** The catalogue's columns of the experiment table. The {@code state} package writes the others, in plain SQL. */
@Entity
@Table(name = "experiment")
@DynamicUpdate
class ExperimentRow {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    private @Nullable Long id;

    private String key;
    private Instant createdAt;
    private SettingsColumns settings;
    private BigInteger seed;
    private double initialAlpha;
    private double initialTau;
    private int initialArms;
    private @Nullable String initialSettings;
    private @Nullable Double evidenceHalfLife;
    /** Random, since after a failover that lost a PATCH a count would come round again with other contents. */
    private long revision;

    private double alpha;
    private double tau;
    private @Nullable Integer pinnedArm;

    @SuppressWarnings("UnusedVariable") // Raising it makes every replica drop its cached state.
    private long version;

    private long rounds;
    private int format;

    @ElementCollection
    @CollectionTable(name = "arm", joinColumns = @JoinColumn(name = "experiment_id"))
    @OrderColumn(name = "position")
    private List<ArmRow> arms = new ArrayList<>();

    ExperimentRow() {}

    ExperimentRow(Definition definition, Instant now) {
        key = definition.key();
        createdAt = now.truncatedTo(ChronoUnit.MILLIS);
        settings = SettingsColumns.of(definition.settings());
        seed = requireNonNullElse(definition.seed(), SharedFields.randomSeed());
        alpha = definition.alpha();
        tau = definition.tau();
        format = definition.settings().format();

        revision = newRevision();
        initialAlpha = alpha;
        initialTau = tau;
        initialArms = definition.arms().size();
        definition.arms().forEach(arm -> arms.add(ArmRow.of(arm)));
    }

    Experiment toExperiment() {
        List<Arm> all = arms.stream().map(ArmRow::toArm).toList();
        return new Experiment(
                requireNonNull(id),
                revision,
                createdAt,
                new Definition(key, all, alpha, tau, settings.toSettings(), seed),
                pinnedArm);
    }

    /** A deploy script may send its definition again long after a PATCH, and that is still a repeat. */
    boolean isRepeatedBy(Creation creation) {
        Definition request = creation.definition();
        boolean ifUnsaid = !creation.namesSafeguards() && request.settings().safeguards();
        List<Arm> initial = IntStream.range(0, initialArms)
                .mapToObj(arm -> arms.get(arm).listedAt(arm).toArm())
                .toList();
        List<Arm> current = arms.stream()
                .map(ArmRow::toArm)
                .filter(Arm::isActive)
                .sorted(Comparator.comparing(arm -> requireNonNull(arm.listedAt())))
                .toList();
        SettingsColumns first =
                initialSettings == null ? settings : Json.MAPPER.readValue(initialSettings, SettingsColumns.class);
        return request.repeats(new Definition(key, initial, initialAlpha, initialTau, first.toSettings(ifUnsaid), seed))
                || request.repeats(new Definition(key, current, alpha, tau, settings.toSettings(ifUnsaid), seed));
    }

    /** Unlike {@link #toExperiment}, this loads no arms. */
    String entityTag() {
        return Experiment.entityTag(requireNonNull(id), createdAt, revision);
    }

    String key() {
        return key;
    }

    long rounds() {
        return rounds;
    }

    /** An arm that is left out is retired; a new name takes the next position. */
    void revise(Revision revised) {
        String pinned = revised.pinnedArm();
        Map<String, Integer> places = new LinkedHashMap<>();
        revised.arms().forEach(name -> places.put(name, places.size()));
        for (int arm = 0; arm < arms.size(); arm++) {
            arms.set(arm, arms.get(arm).listedAt(places.remove(arms.get(arm).name())));
        }
        places.forEach((name, place) -> arms.add(new ArmRow(name, place, null, null)));
        pinnedArm =
                pinned == null ? null : arms.stream().map(ArmRow::name).toList().indexOf(pinned);
        alpha = revised.alpha();
        tau = revised.tau();
        if (!revised.settings().equals(settings.toSettings())) {
            change(revised.settings());
        }
        revision = newRevision();
        version++;
    }

    private void change(Settings revised) {
        Settings before = settings.toSettings();
        if (initialSettings == null) {
            initialSettings = Json.MAPPER.writeValueAsString(settings);
        }
        if (evidenceHalfLife == null && !Objects.equals(before.halfLife(), revised.halfLife())) {
            evidenceHalfLife = before.halfLifeOrInfinity();
        }
        settings = SettingsColumns.of(revised);
        format = Math.max(format, Math.max(revised.format(), StoredFormat.SAFEGUARDS));
    }

    /** It leaves room for release 0.1.0 to count on from it. */
    private static long newRevision() {
        return ThreadLocalRandom.current().nextLong(1L << 62);
    }
}
