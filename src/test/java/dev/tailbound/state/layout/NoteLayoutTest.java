package dev.tailbound.state.layout;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.evidence.Sketch;
import org.junit.jupiter.api.Test;

class NoteLayoutTest {
    static final class Older {
        long kept;
    }

    static final class Newer {
        long kept;
        Sketch added = new Sketch();
    }

    private static Notes reloaded(Notes notes) {
        Notes again = new Notes();
        NoteLayout.restore(again, 0, NoteLayout.write(notes, 0));
        return again;
    }

    @Test
    void anOlderReaderSkipsUnknownFieldsAndKeepsUnknownTags() {
        Notes.Tag<Newer> known = new Notes.Tag<>("known", Newer.class, Newer::new);
        Notes.Tag<Newer> unknown = new Notes.Tag<>("unknown", Newer.class, Newer::new);
        Notes written = new Notes();
        written.findOrCreate(0, known).kept = 7;
        written.findOrCreate(0, unknown).added.add(0.1);

        Notes older = reloaded(written);
        older.findOrCreate(0, new Notes.Tag<>("known", Older.class, Older::new)).kept++;

        Notes newer = reloaded(older);
        assertThat(newer.findOrCreate(0, known).kept).isEqualTo(8);
        assertThat(newer.findOrCreate(0, known).added.weight()).isZero();
        assertThat(newer.findOrCreate(0, unknown).added.moments().mean()).isEqualTo(0.1);
    }
}
