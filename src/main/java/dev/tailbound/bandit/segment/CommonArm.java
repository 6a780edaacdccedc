package dev.tailbound.bandit.segment;

import dev.tailbound.bandit.evidence.Stored;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Predicate;

/** What is kept about one arm beside the common evidence, once an experiment has segments. */
final class CommonArm {
    private final ArmTallies tallies;

    /** By symptom. */
    private final List<Suspects> suspects;

    private boolean isDownForAll;

    CommonArm(int metrics) {
        this(new ArmTallies(metrics), List.of(new Suspects(), new Suspects()));
    }

    private CommonArm(ArmTallies tallies, List<Suspects> suspects) {
        this.tallies = tallies;
        this.suspects = suspects;
    }

    static CommonArm read(ByteBuffer stored, int metrics) {
        CommonArm arm =
                new CommonArm(ArmTallies.read(stored, metrics), List.of(Suspects.read(stored), Suspects.read(stored)));
        arm.isDownForAll = Stored.getFlag(stored);
        return arm;
    }

    void write(ByteBuffer stored) {
        tallies.write(stored);
        suspects.forEach(each -> each.write(stored));
        Stored.putFlag(stored, isDownForAll);
    }

    ArmTallies tallies() {
        return tallies;
    }

    Suspects suspects(Symptom symptom) {
        return suspects.get(symptom == Symptom.BREACH ? 0 : 1);
    }

    /** Takes the spikes out, whatever their symptom. */
    List<Suspects.Spike> removeHeld(Predicate<Suspects.Spike> which) {
        return suspects.stream().flatMap(each -> each.remove(which).stream()).toList();
    }

    /** Whether several segments saw its outage, so that those which are alone stay away too. */
    boolean isDownForAll() {
        return isDownForAll;
    }

    void markDownForAll(boolean isDown) {
        isDownForAll = isDown;
    }
}
