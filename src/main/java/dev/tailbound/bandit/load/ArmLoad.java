package dev.tailbound.bandit.load;

import dev.tailbound.bandit.evidence.Notes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The note on an arm's load. {@link UnansweredCalls} uses its count. Only the common learner's has curves, for {@link Loads}. */
final class ArmLoad {
    static final Notes.Tag<ArmLoad> NOTE = new Notes.Tag<>("load", ArmLoad.class, ArmLoad::new);

    InFlight inFlight = new InFlight();

    /** By metric. */
    private List<Curve> curves = new ArrayList<>();

    Curve curve(int metric) {
        while (curves.size() <= metric) {
            curves.add(new Curve());
        }
        return curves.get(metric);
    }

    @Nullable
    Curve curveIfAny(int metric) {
        return metric < curves.size() ? curves.get(metric) : null;
    }

    boolean hasCurve() {
        return curves.stream().anyMatch(Curve::isActive);
    }

    void forgetCurves() {
        curves.clear();
    }
}
