package dev.tailbound.state.layout;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.MetricEvidence;
import java.nio.ByteBuffer;
import java.util.Arrays;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class EvidenceLayoutTest {
    @Provide
    Arbitrary<double[]> wildLosses() {
        return Arbitraries.oneOf(
                        Arbitraries.of(0.0, -0.0, 1e100, -1e100, 1e-300, Double.MIN_VALUE),
                        Arbitraries.doubles().between(-1e100, 1e100),
                        Arbitraries.doubles().between(-1, 1))
                .array(double[].class)
                .ofMaxSize(300);
    }

    @Property(seed = "4")
    void evidenceReadsBackWhole(@ForAll("wildLosses") double[] losses) {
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
