package dev.tailbound.replay;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.assessment.ArmClass;
import dev.tailbound.bandit.assessment.Instance;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.experiment.Aim;
import dev.tailbound.platform.text.WireName;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where a replay's traffic went, beside what the file says of each arm. */
final class TrafficReport {
    private final Recording recording;
    private final Aim aim;
    private final Goal goal;
    private final int rounds;
    private final int lateRounds;
    private final long[] served;
    private final long[] servedLate;
    private int played;

    TrafficReport(Recording recording, Aim aim, Budget budget, int rounds) {
        this.aim = aim;
        this.recording = recording;
        this.goal = aim.goal(budget);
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
        List<@Nullable Profile[]> profiles = IntStream.range(0, served.length)
                .mapToObj(arm -> recording.profiles(arm, goal))
                .toList();
        Instance instance = requireNonNull(
                Instance.of(profiles::get, IntStream.range(0, served.length).toArray(), goal));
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
            Profile profile = requireNonNull(profiles.get(arm)[0]);
            ArmClass armClass = requireNonNull(instance.classOf(arm));
            overBudget += instance.isWithinBudget(arm) ? 0 : served[arm];
            lateOptimal += armClass == ArmClass.OPTIMAL ? servedLate[arm] : 0;
            out.printf(
                    Locale.ROOT,
                    name + " %8d %11.5g %11.5g  %-10s %7.1f%% %9.1f%%%s%n",
                    recording.arms().get(arm),
                    recording.rows(arm),
                    profile.mean(),
                    profile.risk(),
                    WireName.of(armClass),
                    100.0 * served[arm] / rounds,
                    100.0 * servedLate[arm] / lateRounds,
                    furtherMetrics(profiles.get(arm)));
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

    /** A metric that is only minimised has an alpha of 0, so its risk is its mean. */
    private String furtherMetrics(@Nullable Profile[] profiles) {
        return aim.named(Arrays.asList(profiles)).entrySet().stream()
                .map(metric -> String.format(
                        Locale.ROOT,
                        "  %s %.5g",
                        metric.getKey(),
                        metric.getValue().risk()))
                .collect(Collectors.joining());
    }
}
