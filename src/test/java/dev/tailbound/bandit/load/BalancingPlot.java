package dev.tailbound.bandit.load;

import static dev.tailbound.bandit.world.Provider.around;
import static dev.tailbound.bandit.world.Provider.queue;

import dev.tailbound.bandit.world.Bandit;
import dev.tailbound.bandit.world.Providers;
import dev.tailbound.support.Plots;
import java.io.IOException;
import java.util.List;
import java.util.function.LongToDoubleFunction;
import java.util.stream.LongStream;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.data.xy.XYSeries;
import org.junit.jupiter.api.Test;

/** Draws the README's picture into target/load.png. Run it with {@code mvn test -Dtest=BalancingPlot}. */
class BalancingPlot {
    @Test
    void draw() throws IOException {
        System.setProperty("java.awt.headless", "true");
        XYSeries tailbound = new XYSeries("Tailbound");
        XYSeries balancer = new XYSeries("Least connections");
        for (int rate = 10; rate <= 130; rate += 10) {
            Providers world = Providers.of(
                    rate, 900, () -> List.of(queue(around(200), 12), queue(around(300), 12), queue(around(400), 14)));
            tailbound.add(
                    rate,
                    median(seed -> world.play(new Bandit(world.size(), world.tau(), seed), 1, seed)
                            .mean()));
            balancer.add(rate, median(world::meanUnderLeastConnections));
            System.out.printf(
                    "FIGURE %d calls a second: %.0f against %.0f%n",
                    rate,
                    tailbound.getY(rate / 10 - 1).doubleValue(),
                    balancer.getY(rate / 10 - 1).doubleValue());
        }
        NumberAxis mean = new NumberAxis("mean latency, ms");
        mean.setRange(0, 400);

        Plots.save(
                Plots.beside(
                        tailbound, balancer, new NumberAxis("calls a second (the three arms can serve 135)"), mean),
                "load");
    }

    private static double median(LongToDoubleFunction run) {
        return LongStream.rangeClosed(1, 5).mapToDouble(run).sorted().toArray()[2];
    }
}
