package dev.tailbound.idempotency;

import dev.tailbound.commit.Slice;
import dev.tailbound.commit.Table;
import dev.tailbound.commit.Turn;
import dev.tailbound.platform.database.BulkWrite;
import dev.tailbound.platform.database.Chores;
import dev.tailbound.platform.database.Deletions;
import dev.tailbound.state.ExperimentState;
import java.util.List;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** The first reply under each idempotency key. It commits along with the write that it describes. */
@Component
record ReplyTable(JdbcTemplate jdbc, Deletions deletions) implements Table<ExperimentState> {
    static final Slice.Name<String, RememberedReply> REPLIES = new Slice.Name<>();

    private static final String FETCH =
            Slice.lookup("remembered_reply", "idempotency_key", "text", "fingerprint, reply");
    private static final String INSERT = """
            INSERT INTO remembered_reply (experiment_id, idempotency_key, fingerprint, reply, created_at)
            SELECT unnest(?::bigint[]), unnest(?::text[]), unnest(?::text[]), unnest(?::text[]), now()""";

    @Override
    public void fetch(List<Turn<ExperimentState>> turns) {
        REPLIES.fetch(
                turns,
                jdbc,
                FETCH,
                keys -> keys.texts(Slice.Wanted::key),
                (row, index) -> new RememberedReply(row.getString("fingerprint"), row.getString("reply")));
    }

    @Override
    public void write(List<Turn<ExperimentState>> turns, BulkWrite write) {
        write.add(INSERT, REPLIES.takeChanged(turns))
                .longs(Slice.Changed::experimentId)
                .texts(Slice.Changed::key)
                .texts(reply -> reply.row().fingerprint())
                .texts(reply -> reply.row().json());
    }

    @Override
    public void purge(long experimentId) {
        deletions.deleteAll("remembered_reply", "experiment_id = ?", experimentId);
    }

    /** The promise is 24 hours. */
    @Scheduled(fixedDelayString = "${tailbound.housekeeping-interval:10s}")
    void forgetOldReplies() {
        Chores.unlessUnavailable(
                () -> deletions.deleteAll("remembered_reply", "created_at < now() - interval '25 hours'"));
    }
}
