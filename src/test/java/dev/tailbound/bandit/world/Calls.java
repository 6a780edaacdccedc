package dev.tailbound.bandit.world;

import dev.tailbound.bandit.Exact;
import dev.tailbound.bandit.rule.Safeguard;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;

/** Some of the calls that were played, in order. */
public record Calls(List<Played> all) {
    public record Played(Caller caller, int arm, Safeguard safeguard, Answer answer) {}

    public Calls ofSegments(IntPredicate segments) {
        return new Calls(all.stream()
                .filter(call -> segments.test(call.caller().segment()))
                .toList());
    }

    public long to(int arm) {
        return all.stream().filter(call -> call.arm() == arm).count();
    }

    public double share(int arm) {
        return (double) to(arm) / all.size();
    }

    public long with(Safeguard safeguard) {
        return all.stream().filter(call -> call.safeguard() == safeguard).count();
    }

    public long withLoss(double loss) {
        return losses().filter(each -> each == loss).count();
    }

    public List<Integer> arms() {
        return all.stream().map(Played::arm).toList();
    }

    public double mean() {
        return losses().average().orElseThrow();
    }

    public double risk() {
        return Exact.cvar(losses().toArray(), 0.95);
    }

    private DoubleStream losses() {
        return all.stream().mapToDouble(call -> call.answer().loss());
    }
}
