package dev.tailbound.bandit.safeguard;

import dev.tailbound.bandit.posterior.Model;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.rule.Terms;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.geom.Line2D;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.IntervalMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.ui.Layer;
import org.jfree.chart.ui.RectangleAnchor;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;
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
        XYSeriesCollection curves = new XYSeriesCollection();
        curves.addSeries(shareOfTheBest("Tailbound", Latencies.TAU, true));
        curves.addSeries(shareOfTheBest("An ordinary bandit", Double.MAX_VALUE, false));

        XYLineAndShapeRenderer lines = new XYLineAndShapeRenderer(true, false);
        lines.setDrawSeriesLineAsPath(true);
        lines.setLegendLine(new Line2D.Double(-14, 0, 14, 0));
        lines.setSeriesPaint(0, new Color(0x0072B2));
        lines.setSeriesStroke(0, new BasicStroke(3));
        lines.setSeriesPaint(1, new Color(0xD55E00));
        lines.setSeriesStroke(
                1, new BasicStroke(3, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {8, 6}, 0));
        NumberAxis calls = new NumberAxis("calls");
        calls.setRange(FROM, TO - STEP);
        NumberAxis share = new NumberAxis("% to the best arm");
        share.setRange(-4, 104);
        XYPlot plot = new XYPlot(curves, calls, share, lines);
        IntervalMarker outage = new IntervalMarker(BREAKS_AT, HEALS_AT, new Color(0xEEEEEE));
        outage.setLabel("It fails every call");
        outage.setLabelFont(new Font(Font.SANS_SERIF, Font.PLAIN, 14));
        outage.setLabelBackgroundColor(new Color(0, true));
        outage.setLabelAnchor(RectangleAnchor.CENTER);
        plot.addDomainMarker(outage, Layer.BACKGROUND);

        JFreeChart chart = new JFreeChart(plot);
        chart.setBackgroundPaint(Color.WHITE);
        ChartUtils.saveChartAsPNG(Path.of("target/outage.png").toFile(), chart, 800, 250);
    }

    /** The median of the runs that {@link IncidentsTest} plays. */
    private static XYSeries shareOfTheBest(String name, double tau, boolean safeguards) {
        List<Rig> runs = Latencies.runs((seed, random) -> new Rig(
                        new Terms(Model.EMPIRICAL, Budget.cvar(0.95, tau), seed, Rig.first(3), safeguards),
                        3,
                        Double.POSITIVE_INFINITY)
                .play(BREAKS_AT, Latencies.healthy(random))
                .play(HEALS_AT - BREAKS_AT, Latencies.broken(random, () -> Rig.Answer.prompt(Latencies.FAILED)))
                .play(TO - HEALS_AT, Latencies.healthy(random)));
        XYSeries curve = new XYSeries(name);
        IntStream.iterate(FROM, end -> end <= TO, end -> end + STEP)
                .forEach(end ->
                        curve.add(end, Latencies.median(runs, run -> 100.0 * run.calls(0, end - STEP, end) / STEP)));
        return curve;
    }
}
