package dev.tailbound.simulation;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.Query;

/** No query loads a whole row, because a scenario can hold megabytes of samples. */
interface SimulationRows extends JpaRepository<SimulationRow, UUID> {
    String JOBS = "SELECT new dev.tailbound.simulation.Job(id, state, progress, createdAt, error) FROM SimulationRow ";

    @Query(JOBS + "WHERE id = :id")
    Optional<Job> findJob(UUID id);

    @Query(JOBS + "ORDER BY createdAt DESC")
    List<Job> findJobs();

    @Query("SELECT outcome FROM SimulationRow WHERE id = :id")
    Optional<String> findOutcome(UUID id);

    @Query("SELECT scenario FROM SimulationRow WHERE id = :id")
    Optional<String> findScenario(UUID id);

    long countByStateIn(Collection<String> states);

    /** Makes replicas take turns at counting and adding. */
    @Query(nativeQuery = true, value = "SELECT 1 FROM pg_advisory_xact_lock(hashtext('tailbound.simulation'))")
    int lockQueue();

    @Modifying
    @Query("DELETE FROM SimulationRow WHERE id = :id")
    int remove(UUID id);

    @Modifying
    @Query(nativeQuery = true, value = """
            DELETE FROM simulation WHERE id IN (
                SELECT id FROM simulation WHERE state IN ('done', 'failed') ORDER BY created_at DESC OFFSET :kept)""")
    int removeFinishedBeyond(int kept);

    @Query(nativeQuery = true, value = """
            UPDATE simulation
            SET state = 'running', progress = 0, attempts = attempts + 1,
                lease = :lease, lease_until = now() + make_interval(secs => :seconds)
            WHERE id = (SELECT id FROM simulation WHERE state = 'queued' OR (state = 'running' AND lease_until < now())
                        ORDER BY created_at LIMIT 1 FOR UPDATE SKIP LOCKED)
            RETURNING id""")
    Optional<UUID> claim(UUID lease, int seconds);

    @Modifying
    @Query(nativeQuery = true, value = """
            UPDATE simulation SET state = 'failed', lease = NULL,
                error = 'Replicas died again and again while running this simulation. Send a smaller one.'
            WHERE state = 'running' AND lease_until < now() AND attempts >= :attempts""")
    int giveUpAfter(int attempts);

    /** Changes nothing once the job is deleted, or taken over. */
    @Modifying
    @Query(nativeQuery = true, value = """
            UPDATE simulation SET progress = :progress, lease_until = now() + make_interval(secs => :seconds)
            WHERE id = :id AND lease = :lease""")
    int renew(UUID id, UUID lease, double progress, int seconds);

    @Modifying
    @Query(nativeQuery = true, value = """
            UPDATE simulation SET state = :state, progress = :progress, outcome = :outcome, error = :error,
                lease = NULL, attempts = attempts - 1
            WHERE id = :id AND lease = :lease""")
    int release(UUID id, UUID lease, String state, double progress, @Nullable String outcome, @Nullable String error);
}
