package dev.tailbound.decision;

import dev.tailbound.platform.database.BulkWrite;
import java.util.List;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** The first reply under each idempotency key. It commits along with the write that it describes. */
@Component
class ReplyTable implements TurnTable {
    private static final String FETCH = Slice.lookup("remembered_reply", "idempotency_key", "text");
    private static final String INSERT = """
            INSERT INTO remembered_reply (experiment_id, idempotency_key, fingerprint, reply, created_at)
            SELECT unnest(?::bigint[]), unnest(?::text[]), unnest(?::text[]), unnest(?::text[]), now()""";

    private final JdbcTemplate jdbc;

    ReplyTable(JdbcTemplate jdbc) {
        this.jdbc = jdbc;
    }

    @Override
    public void fetch(List<Turn> turns) {
        Slice.fetch(
                jdbc,
                FETCH,
                Slice.wanted(turns, turn -> turn.replies),
                keys -> keys.texts(Slice.Wanted::key),
                (row, index) -> new RememberedReply(row.getString("fingerprint"), row.getString("reply")));
    }

    @Override
    public void write(List<Turn> turns, BulkWrite write) {
        write.add(
                INSERT,
                Slice.changed(turns, turn -> turn.replies),
                columns -> columns.longs(Slice.Changed::experimentId)
                        .texts(Slice.Changed::key)
                        .texts(reply -> reply.row().fingerprint())
                        .texts(reply -> reply.row().json()));
    }
}
