package dev.tailbound.commit;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ReceiptsTest {
    @Test
    void aReceiptOutlastsAnyNumberOfCommitsByAnotherWriter() {
        long mine = receipt(1, 7);
        Receipts receipts = Receipts.NONE.with(receipt(1, 6)).with(mine);
        for (int serial = 0; serial < 100; serial++) {
            receipts = receipts.with(receipt(2, serial));
        }

        assertThat(receipts.verdictOn(mine, 101)).isEqualTo(Receipts.Verdict.COMMITTED);
        assertThat(receipts.verdictOn(receipt(1, 8), 100)).isEqualTo(Receipts.Verdict.ROLLED_BACK);
    }

    @Test
    void onlyACrowdOfWritersLeavesTheOutcomeUnknown() {
        Receipts receipts = Receipts.NONE.with(receipt(0, 1));
        for (int writer = 1; writer <= 16; writer++) {
            receipts = receipts.with(receipt(writer, 1));
        }

        assertThat(receipts.verdictOn(receipt(0, 1), 17)).isEqualTo(Receipts.Verdict.UNKNOWN);
        assertThat(receipts.verdictOn(receipt(0, 2), 16)).isEqualTo(Receipts.Verdict.ROLLED_BACK);
    }

    private static long receipt(long writer, int serial) {
        return (writer << 32) + serial;
    }
}
