package dev.tailbound.bandit.assessment;

import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.bandit.rule.Redraw;
import dev.tailbound.bandit.rule.Rule;
import dev.tailbound.bandit.rule.Standings;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Where the next unrestricted decision will go, unless it is a probe. */
public final class Forecast {
    private final Assessment assessment;
    private final Dice dice;
    /** By arm, of the minimised metric; null where there are too few values. */
    private final @Nullable Draws[] ofMinimized;

    private Forecast(Assessment assessment) {
        this.assessment = assessment;
        this.dice = new Dice().key(assessment.seed(), 0);
        this.ofMinimized = new Draws[assessment.standings().arms()];
    }

    /** Each arm's chance, when the draw is among these arms and some winners have to give way. A cold arm's is its even share. */
    public static double[] of(Assessment assessment, int[] contenders, IntFunction<@Nullable Redraw> redrawInsteadOf) {
        return new Forecast(assessment).chances(contenders, redrawInsteadOf);
    }

    private double[] chances(int[] contenders, IntFunction<@Nullable Redraw> redrawInsteadOf) {
        Standings standings = assessment.standings();
        @Nullable Redraw[] redraws = new Redraw[standings.arms()];
        Arrays.stream(contenders).forEach(arm -> redraws[arm] = redrawInsteadOf.apply(arm));
        int[] warm = Arrays.stream(contenders).filter(standings::isWarm).toArray();
        Arrays.stream(warm)
                .forEach(arm -> ofMinimized[arm] =
                        assessment.draws(arm, standings.goal().minimized()));
        int[] cold =
                Arrays.stream(contenders).filter(arm -> !standings.isWarm(arm)).toArray();
        // In units of one contender's even share of one draw.
        long[] wins = new long[standings.arms()];
        for (int index = 0; index < assessment.drawCount(); index++) {
            if (warm.length > 0) {
                wins[servedFor(winner(warm, index), redraws, index)] += warm.length;
            }
            int standIn = -1;
            for (int arm : cold) {
                // Cold arms that are held back all give their share to the same redraw, so it is drawn once.
                standIn = standIn < 0 && redraws[arm] != null ? servedFor(arm, redraws, index) : standIn;
                wins[redraws[arm] == null ? arm : standIn]++;
            }
        }
        return Arrays.stream(wins)
                .mapToDouble(won -> (double) won / ((long) assessment.drawCount() * contenders.length))
                .toArray();
    }

    private int servedFor(int winner, @Nullable Redraw[] redraws, int index) {
        Redraw redraw = redraws[winner];
        return redraw == null ? winner : winner(redraw.arms(), index);
    }

    private int winner(int[] arms, int index) {
        Rule rule = new Rule(assessment.standings().goal(), dice);
        for (int arm : arms) {
            Draws draws = ofMinimized[arm];
            if (draws == null || draws.mean(index) <= rule.ceiling()) {
                rule.offer(arm, assessment.drawnRank(arm, index));
            }
        }
        return rule.choice().arm();
    }
}
