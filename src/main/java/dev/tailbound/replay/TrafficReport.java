package dev.tailbound.replay;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.assessment.ArmClass;
import dev.tailbound.bandit.assessment.Instance;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.platform.text.WireName;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Where a replay's traffic went, beside what the file says of each arm. */
final class TrafficReport {
    private final Recording recording;
    private final Budget budget;
    private final int rounds;
    private final int lateRounds;
    private final long[] served;
    private final long[] servedLate;
    private int played;

    TrafficReport(Recording recording, Budget budget, int rounds) {
        this.recording = recording;
        this.budget = budget;
        this.rounds = rounds;
        this.lateRounds = Math.max(1, rounds / 5);
        this.served = new long[recording.arms().size()];
        this.servedLate = new long[served.length];
    }

    void count(int arm) {
        served[arm]++;
        servedLate[arm] += ++played > rounds - lateRounds ? 1 : 0;
    }

    void print(PrintWriter out) {
        List<Profile> profiles = recording.profiles(budget);
        Instance instance = requireNonNull(
                Instance.of(profiles::get, IntStream.range(0, served.length).toArray(), budget));
        String name = "%-"
                + Math.max(
                        3,
                        recording.arms().stream().mapToInt(String::length).max().orElse(0)) + "s";
        out.printf(
                name + " %8s %11s %11s  %-10s %8s %10s%n",
                "arm",
                "rows",
                "mean",
                "CVaR",
                "class",
                "traffic",
                "last fifth");
        long overBudget = 0;
        long lateOptimal = 0;
        for (int arm : IntStream.range(0, served.length)
                .boxed()
                .sorted(Comparator.comparing(each -> -served[each]))
                .toList()) {
            Profile profile = profiles.get(arm);
            ArmClass armClass = requireNonNull(instance.classOf(arm));
            overBudget += budget.allows(profile.risk()) ? 0 : served[arm];
            lateOptimal += armClass == ArmClass.OPTIMAL ? servedLate[arm] : 0;
            out.printf(
                    Locale.ROOT,
                    name + " %8d %11.5g %11.5g  %-10s %7.1f%% %9.1f%%%n",
                    recording.arms().get(arm),
                    recording.losses().get(arm).length,
                    profile.mean(),
                    profile.risk(),
                    WireName.of(armClass),
                    100.0 * served[arm] / rounds,
                    100.0 * servedLate[arm] / lateRounds);
        }
        out.printf(
                Locale.ROOT,
                "%n%s: %s, with %.1f%% of the last %d rounds%n",
                instance.isFeasible() ? "Best arm within budget" : "No arm is within budget. Least risky arm",
                recording.arms().get(instance.optimalArm()),
                100.0 * lateOptimal / lateRounds,
                lateRounds);
        out.printf(Locale.ROOT, "Arms over budget: %.1f%% of all %d rounds%n", 100.0 * overBudget / rounds, rounds);
    }
}
