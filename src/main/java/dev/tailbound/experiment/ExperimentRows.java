package dev.tailbound.experiment;

import jakarta.persistence.LockModeType;
import java.util.List;
import java.util.Optional;
import org.springframework.data.domain.Limit;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Lock;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.Query;

interface ExperimentRows extends JpaRepository<ExperimentRow, Long> {
    Optional<ExperimentRow> findByKey(String key);

    /** Takes the experiment's place in its serial order. */
    @Lock(LockModeType.PESSIMISTIC_WRITE)
    Optional<ExperimentRow> findLockedByKey(String key);

    List<ExperimentRow> findByKeyGreaterThanAndKeyContainingIgnoreCaseOrderByKey(String key, String part, Limit limit);

    @Query("SELECT key FROM ExperimentRow ORDER BY key")
    List<String> findKeys(Limit limit);

    @Modifying
    @Query(nativeQuery = true, value = """
            WITH gone AS (DELETE FROM experiment WHERE key = :key RETURNING id)
            INSERT INTO deleted_experiment SELECT id FROM gone""")
    int deleteAndListForPurge(String key);
}
