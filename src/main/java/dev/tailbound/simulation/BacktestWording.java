package dev.tailbound.simulation;

import static dev.tailbound.simulation.Amounts.percent;

import dev.tailbound.platform.text.UserText;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Says in plain words what a backtest has found, what it assumes, and which of those assumptions this log makes doubtful. */
record BacktestWording(Backtest backtest, PolicyResult tailbound) {
    /** An arm with a smaller share of Tailbound's calls hardly sways the result. */
    private static final double WEIGHTY_SHARE = 0.2;

    /** More than this is more than an even split of three arms could grow. */
    private static final double DOUBTFUL_GROWTH = 3;

    private static final double FEWEST_IN_A_TAIL = 10;
    private static final int MOST_ABSENT_NAMED = 5;

    String summary() {
        PolicyResult.Served logged = backtest.asLogged().served();
        PolicyResult.Served served = tailbound.served();
        return "Your calls averaged " + amount(logged.mean()) + ", and the " + worst() + " averaged "
                + amount(logged.risk())
                + ". Tailbound would have averaged " + amount(served.mean()) + ", and its " + worst() + " "
                + amount(served.risk())
                + (isWithinBudget(served) ? ", within" : ", over") + " your budget of "
                + amount(backtest.settings().tau()) + ".";
    }

    String conclusion(Saving saving, PolicyResult.Served afterLearning) {
        boolean isOnlyLearning = !isWithinBudget(tailbound.served()) && isWithinBudget(afterLearning);
        return verdict(saving)
                + (isOnlyLearning
                        ? " Over the last fifth of the calls, its " + worst() + " would have averaged "
                                + amount(afterLearning.risk()) + ", within the budget."
                        : "");
    }

    List<String> assumptions() {
        List<String> all = new ArrayList<>(List.of(
                "Each arm had room for all the traffic that Tailbound would have sent it, without slowing down.",
                "The log's calls were alike, whichever arm took them.",
                "Tailbound starts knowing nothing, and hears each call's loss before it routes the next."));
        Double failureLoss = backtest.failureLoss();
        if (failureLoss != null) {
            all.add("On both sides, a failed call counts as at least " + amount(failureLoss) + ".");
        }
        return all;
    }

    Stream<String> doubts() {
        List<String> absent = IntStream.range(0, backtest.arms().size())
                .filter(arm -> stretchesOf(arm)
                                .mapToInt(each -> each.until() - each.from())
                                .sum()
                        < backtest.periods().size())
                .mapToObj(backtest.arms()::get)
                .toList();
        Stream<String> ofArms = IntStream.range(0, backtest.arms().size())
                .boxed()
                .filter(arm -> tailbound.traffic().get(arm) >= WEIGHTY_SHARE)
                .sorted(Comparator.comparing(arm -> -tailbound.traffic().get(arm)))
                .flatMap(this::doubtsOf);
        return Stream.concat(
                ofArms,
                absent.isEmpty()
                        ? Stream.empty()
                        : Stream.of(
                                "For some of its time the log has no calls to "
                                        + UserText.quotedList(absent, MOST_ABSENT_NAMED)
                                        + ". Tailbound was kept from an arm for just those times, without having to find out why."));
    }

    private Stream<String> doubtsOf(int arm) {
        String name = UserText.quoted(backtest.arms().get(arm));
        double logged = backtest.asLogged().traffic().get(arm);
        double share = tailbound.traffic().get(arm);
        int calls = stretchesOf(arm).mapToInt(Backtest.Stretch::calls).sum();
        List<String> doubts = new ArrayList<>();
        if (share > DOUBTFUL_GROWTH * logged) {
            doubts.add(name + " had " + percent(logged) + " of the log's calls, and would get " + percent(share)
                    + ". The log cannot show whether it has room for that.");
        }
        if (calls * tailShare() < FEWEST_IN_A_TAIL) {
            doubts.add(name + " would get " + percent(share) + " of the calls, but the log has only "
                    + Amounts.whole(calls) + " of its own. That is too few to be sure of its tail.");
        }
        return doubts.stream();
    }

    private String verdict(Saving saving) {
        List<Double> interval = saving.meanSavedInterval();
        if (interval == null) {
            return "The log has too few calls to tell whether there is any saving.";
        }
        double least = interval.get(0);
        double most = interval.get(1);
        if (least > 0) {
            return "That saves between " + amount(least) + " and " + amount(most) + " a call.";
        }
        return most < 0
                ? "That costs between " + amount(-most) + " and " + amount(-least) + " more a call."
                : "The log shows no sure saving: a call may cost up to " + amount(-least) + " more, or up to "
                        + amount(most) + " less.";
    }

    private Stream<Backtest.Stretch> stretchesOf(int arm) {
        return backtest.stretches().stream().filter(each -> each.arm() == arm);
    }

    private boolean isWithinBudget(PolicyResult.Served served) {
        return served.risk() <= backtest.settings().tau();
    }

    private String worst() {
        return "worst " + UserText.rounded(100 * tailShare()) + "%";
    }

    private double tailShare() {
        return 1 - backtest.settings().alpha();
    }

    private String amount(double value) {
        return Amounts.of(value, backtest.unit());
    }
}
