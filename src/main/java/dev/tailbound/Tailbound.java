package dev.tailbound;

import dev.tailbound.replay.ReplayCommand;
import dev.tailbound.simulation.BacktestCommand;
import java.util.Arrays;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.ConfigurationPropertiesScan;
import org.springframework.scheduling.annotation.EnableScheduling;

@SpringBootApplication
@EnableScheduling
@ConfigurationPropertiesScan
public class Tailbound {
    public static void main(String[] args) {
        if (args.length > 0 && args[0].equals("replay")) {
            System.exit(ReplayCommand.run(Arrays.copyOfRange(args, 1, args.length)));
        }
        if (args.length > 0 && args[0].equals("backtest")) {
            System.exit(BacktestCommand.run(Arrays.copyOfRange(args, 1, args.length)));
        }
        SpringApplication.run(Tailbound.class, args);
    }
}
