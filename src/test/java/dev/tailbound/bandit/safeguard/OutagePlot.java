package dev.tailbound.bandit.safeguard;

import dev.tailbound.bandit.posterior.Model;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.rule.LearnerSettings;
import dev.tailbound.bandit.world.Answer;
import dev.tailbound.bandit.world.Bandit;
import dev.tailbound.bandit.world.Play;
import dev.tailbound.support.Plots;
import java.awt.Color;
import java.awt.Font;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.IntervalMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.ui.Layer;
import org.jfree.chart.ui.RectangleAnchor;
import org.jfree.data.xy.XYSeries;
import org.junit.jupiter.api.Test;

/** Draws the README's picture into target/outage.png. Run it with {@code mvn test -Dtest=OutagePlot}. */
class OutagePlot {
    private static final int BREAKS_AT = 10_000;
    private static final int HEALS_AT = 15_000;
    private static final int FROM = 8000;
    private static final int TO = 22_000;
    private static final int STEP = 100;

    @Test
    void draw() throws IOException {
        System.setProperty("java.awt.headless", "true");
        NumberAxis calls = new NumberAxis("calls");
        calls.setRange(FROM, TO - STEP);
        NumberAxis share = new NumberAxis("% to the best arm");
        share.setRange(-4, 104);
        XYPlot plot = Plots.beside(
                shareOfTheBest("Tailbound", Latencies.TAU, true),
                shareOfTheBest("An ordinary bandit", Double.MAX_VALUE, false),
                calls,
                share);
        IntervalMarker outage = new IntervalMarker(BREAKS_AT, HEALS_AT, new Color(0xEEEEEE));
        outage.setLabel("It fails every call");
        outage.setLabelFont(new Font(Font.SANS_SERIF, Font.PLAIN, 14));
        outage.setLabelBackgroundColor(new Color(0, true));
        outage.setLabelAnchor(RectangleAnchor.CENTER);
        plot.addDomainMarker(outage, Layer.BACKGROUND);

        Plots.save(plot, "outage");
    }

    /** The median of the runs that {@link IncidentsTest} plays. */
    private static XYSeries shareOfTheBest(String name, double tau, boolean safeguards) {
        List<Play> runs = Latencies.runs((seed, random) -> new Play(
                        new Bandit(new LearnerSettings(
                                Model.EMPIRICAL, Goal.of(Budget.cvar(0.95, tau)), seed, safeguards, 3, Map.of())),
                        seed)
                .play(BREAKS_AT, Latencies.healthy(random))
                .play(HEALS_AT - BREAKS_AT, Latencies.broken(random, () -> Answer.prompt(Latencies.FAILED)))
                .play(TO - HEALS_AT, Latencies.healthy(random)));
        XYSeries curve = new XYSeries(name);
        IntStream.iterate(FROM, end -> end <= TO, end -> end + STEP)
                .forEach(end -> curve.add(
                        end,
                        Latencies.median(
                                runs, run -> 100.0 * run.calls(end - STEP, end).to(0) / STEP)));
        return curve;
    }
}
