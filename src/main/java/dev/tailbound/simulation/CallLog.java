package dev.tailbound.simulation;

import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.experiment.Arm;
import dev.tailbound.files.DiscoveredArms;
import dev.tailbound.files.LossFile;
import dev.tailbound.files.LossRow;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleSupplier;

/** A file's calls in memory, in the file's order. Of a vast file it keeps a random part. */
final class CallLog {
    /** So many calls take 20 MB. */
    static final int MOST_CALLS = 1_200_000;

    private static final int MOST_ARMS = 100;

    final List<String> armNames;
    final long callsInFile;
    final byte[] arms;
    final double[] losses;
    final BitSet failed = new BitSet();

    /** NaN without a time column. */
    final double[] seconds;

    private final Dice dice = new Dice();
    private long unseen;
    private int kept;

    /** The supplier is asked only if a call has failed. */
    CallLog(LossFile file, DoubleSupplier failureLoss) throws IOException {
        DiscoveredArms found = DiscoveredArms.of(file, MOST_ARMS, Arm.MAX_NAME_LENGTH);
        armNames = found.names();
        callsInFile =
                file.firstLineByArm().keySet().stream().mapToLong(file::callsOf).sum();
        unseen = callsInFile;
        int size = (int) Math.min(MOST_CALLS, callsInFile);
        arms = new byte[size];
        losses = new double[size];
        seconds = new double[size];
        file.read(row -> offer(row, found.positionOf(row.arm()), failureLoss));
    }

    int size() {
        return losses.length;
    }

    boolean hasTimes() {
        return !Double.isNaN(seconds[0]);
    }

    /** Selection sampling: every set of calls is as likely as any other. */
    private void offer(LossRow row, int arm, DoubleSupplier failureLoss) {
        if (dice.below((int) unseen--) < size() - kept) {
            arms[kept] = (byte) arm;
            losses[kept] = row.failed() ? row.valuesWithFailureLoss(failureLoss.getAsDouble())[0] : row.values()[0];
            failed.set(kept, row.failed());
            seconds[kept++] = row.seconds();
        }
    }
}
