package dev.tailbound.support;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.geom.Line2D;
import java.io.IOException;
import java.nio.file.Path;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;

/** The README's pictures. */
public final class Plots {
    private Plots() {}

    public static XYPlot beside(XYSeries tailbound, XYSeries other, NumberAxis across, NumberAxis up) {
        XYSeriesCollection curves = new XYSeriesCollection(tailbound);
        curves.addSeries(other);
        XYLineAndShapeRenderer lines = new XYLineAndShapeRenderer(true, false);
        lines.setDrawSeriesLineAsPath(true);
        lines.setLegendLine(new Line2D.Double(-14, 0, 14, 0));
        lines.setSeriesPaint(0, new Color(0x0072B2));
        lines.setSeriesStroke(0, new BasicStroke(3));
        lines.setSeriesPaint(1, new Color(0xD55E00));
        lines.setSeriesStroke(
                1, new BasicStroke(3, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {8, 6}, 0));
        return new XYPlot(curves, across, up, lines);
    }

    public static void save(XYPlot plot, String name) throws IOException {
        JFreeChart chart = new JFreeChart(plot);
        chart.setBackgroundPaint(Color.WHITE);
        ChartUtils.saveChartAsPNG(Path.of("target", name + ".png").toFile(), chart, 800, 250);
    }
}
