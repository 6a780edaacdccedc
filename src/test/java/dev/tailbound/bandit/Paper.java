package dev.tailbound.bandit;

import dev.tailbound.bandit.risk.Gaussian;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The instances of section 6 of the paper. */
public final class Paper {
    private static final double[] MEANS = {
        0.1, 0.2, 0.23, 0.27, 0.32, 0.32, 0.34, 0.41, 0.43, 0.54, 0.55, 0.56, 0.67, 0.71, 0.79
    };
    private static final Map<String, double[]> VARIANCES = Map.of(
            "large",
                    new double[] {
                        0.045, 0.144, 0.248, 0.339, 0.243, 0.172, 0.039, 0.144, 0.244, 0.353, 0.244, 0.146, 0.056,
                        0.149, 0.285
                    },
            "small",
                    new double[] {
                        0.0321, 0.0332, 0.0355, 0.0464, 0.0375, 0.0486, 0.0397, 0.0398, 0.0387, 0.0378, 0.0567, 0.0456,
                        0.0345, 0.0334, 0.0323
                    });

    private Paper() {}

    public static List<Gaussian> arms(String variances) {
        return IntStream.range(0, MEANS.length)
                .mapToObj(arm -> new Gaussian(MEANS[arm], Math.sqrt(VARIANCES.get(variances)[arm])))
                .toList();
    }
}
