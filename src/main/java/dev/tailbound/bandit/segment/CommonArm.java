package dev.tailbound.bandit.segment;

import dev.tailbound.bandit.evidence.Stored;
import java.nio.ByteBuffer;

/** What is kept about one arm beside the common evidence, once an experiment has segments. */
final class CommonArm {
    final ArmTallies tallies;
    final Suspects suspects;
    private boolean isDownForAll;

    CommonArm(int metrics) {
        this(new ArmTallies(metrics), new Suspects());
    }

    private CommonArm(ArmTallies tallies, Suspects suspects) {
        this.tallies = tallies;
        this.suspects = suspects;
    }

    static CommonArm read(ByteBuffer stored, int metrics) {
        CommonArm arm = new CommonArm(ArmTallies.read(stored, metrics), Suspects.read(stored));
        arm.isDownForAll = Stored.getFlag(stored);
        return arm;
    }

    void write(ByteBuffer stored) {
        tallies.write(stored);
        suspects.write(stored);
        Stored.putFlag(stored, isDownForAll);
    }

    /** Whether several segments saw its outage, so that those which are alone stay away too. */
    boolean isDownForAll() {
        return isDownForAll;
    }

    void markDownForAll(boolean isDown) {
        isDownForAll = isDown;
    }
}
