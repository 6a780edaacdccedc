package dev.tailbound.study;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.Simulation;
import dev.tailbound.support.TestService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** The paper's section 6: six plots and two tables. Run it with {@code mvn test -Dtest=PaperReproduction}. */
public class PaperReproduction {
    private static final List<String> POLICIES = List.of(
            "cvar-ts-paper", "cvar-ts-paper-narrow", "cvar-ts-gaussian", "cvar-ts-empirical", "rc-lcb", "marab");
    /** Tables 2 and 3 of the paper: CVaR-TS, RC-LCB and MaRaB. */
    private static final Map<String, String> PRINTED = Map.of(
            "large4.6",
            "0.00, 0.00, 0.00",
            "small4.6",
            "0.00, 0.00, 0.00",
            "large2.0",
            "0.02, 1.00, 0.99",
            "small2.0",
            "0.03, 1.00, 1.00");

    @Test
    void reproduce() throws IOException {
        Path folder = Path.of(System.getProperty("paper.folder", "target/paper"));

        System.out.println(writeTo(folder, TestService.shared().api().unchecked()));

        try (Stream<Path> files = Files.list(folder)) {
            assertThat(files.filter(file -> file.toString().endsWith(".png"))).hasSize(6);
        }
        System.out.println("The plots and tables are in " + folder.toAbsolutePath());
    }

    /** Returns the tables. */
    public static String writeTo(Path folder, Api api) throws IOException {
        Files.createDirectories(folder);
        StringBuilder tables = new StringBuilder();
        for (double tau : List.of(4.6, 2.0)) {
            tables.append("Wrong flags at tau " + tau
                    + ", by the last draw\n\n| Variances | The paper: CVaR-TS, RC-LCB, MaRaB | `"
                    + String.join("` | `", POLICIES) + "` |\n|" + "---|".repeat(POLICIES.size() + 2) + "\n");
            for (String variances : List.of("large", "small")) {
                JsonNode done = Simulation.run(api, Simulation.paperRequest(variances, tau, 100, POLICIES));
                for (String regret : tau > 2 ? List.of("infeasibility", "suboptimality") : List.of("risk")) {
                    RegretPlot.write(
                            done,
                            regret,
                            variances + " variances, tau " + tau,
                            folder.resolve(regret + "-" + variances + ".png"));
                }
                String rates = done.path("results")
                        .valueStream()
                        .map(result -> String.format(
                                Locale.ROOT,
                                "%.2f",
                                result.path("wrongLastDrawRate").asDouble()))
                        .collect(Collectors.joining(" | "));
                tables.append("| " + variances + " | " + PRINTED.get(variances + tau) + " | " + rates + " |\n");
            }
            tables.append("\n");
        }
        Files.writeString(folder.resolve("wrong-flags.md"), tables);
        return tables.toString();
    }
}
