package dev.tailbound.state.layout;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.bandit.WildLosses;
import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.MetricEvidence;
import java.nio.ByteBuffer;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class EvidenceLayoutTest {
    @Property(seed = "4")
    void evidenceReadsBackWhole(@ForAll(supplier = WildLosses.class) double[] losses) {
        MetricEvidence learned = new MetricEvidence(1, 50);
        Arrays.stream(losses).forEach(loss -> learned.observe(0, loss));
        Evidence written = learned.arm(0);

        Evidence read =
                EvidenceLayout.getEvidence(ByteBuffer.wrap(Bytes.of(16, out -> EvidenceLayout.put(out, written))));

        assertThat(read.moments()).isEqualTo(written.moments());
        assertThat(read.summary().means())
                .containsExactly(written.summary().means())
                .isSorted();
        assertThat(read.summary().weights()).containsExactly(written.summary().weights());
    }
}
