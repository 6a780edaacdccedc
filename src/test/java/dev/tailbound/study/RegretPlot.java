package dev.tailbound.study;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.geom.Line2D;
import java.io.IOException;
import java.nio.file.Path;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.DeviationRenderer;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;
import tools.jackson.databind.JsonNode;

/** Each policy's mean regret, in a band of one standard deviation. */
final class RegretPlot {
    private static final int[] COLOURS = {0x0072B2, 0x56B4E9, 0x009E73, 0x000000, 0xD55E00, 0xCC79A7};
    private static final float[][] DASHES = {null, {8, 5}, null, {2, 4}, {12, 4, 2, 4}, {4, 4}};

    private RegretPlot() {}

    static void write(JsonNode simulation, String regret, String instance, Path file) throws IOException {
        System.setProperty("java.awt.headless", "true");
        YIntervalSeriesCollection curves = new YIntervalSeriesCollection();
        DeviationRenderer renderer = new DeviationRenderer(true, false);
        renderer.setAlpha(0.12f);
        renderer.setDrawSeriesLineAsPath(true);
        renderer.setLegendLine(new Line2D.Double(-14, 0, 14, 0));
        for (JsonNode result : simulation.path("results")) {
            int index = curves.getSeriesCount();
            YIntervalSeries curve = new YIntervalSeries(result.path("policy").asString());
            for (JsonNode point : result.path("regret").path(regret).path("curve")) {
                double mean = point.path("mean").asDouble();
                double stdDev = point.path("stdDev").asDouble();
                curve.add(point.path("round").asDouble(), mean, Math.max(0, mean - stdDev), mean + stdDev);
            }
            curves.addSeries(curve);
            renderer.setSeriesPaint(index, new Color(COLOURS[index]));
            renderer.setSeriesFillPaint(index, new Color(COLOURS[index]));
            renderer.setSeriesStroke(
                    index, new BasicStroke(2, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, DASHES[index], 0));
        }
        XYPlot plot = new XYPlot(curves, new NumberAxis("round"), new NumberAxis(regret + " regret"), renderer);
        JFreeChart chart =
                new JFreeChart(regret + " regret: " + instance, new Font(Font.SANS_SERIF, Font.BOLD, 15), plot, true);
        chart.setBackgroundPaint(Color.WHITE);
        ChartUtils.saveChartAsPNG(file.toFile(), chart, 640, 420);
    }
}
