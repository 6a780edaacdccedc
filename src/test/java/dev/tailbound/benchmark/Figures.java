package dev.tailbound.benchmark;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoublePredicate;

/** Repeated measurements by name, and the ratios of their medians. */
final class Figures {
    private final Map<String, List<Double>> samples = new LinkedHashMap<>();

    void add(String name, double value) {
        samples.computeIfAbsent(name, same -> new ArrayList<>()).add(value);
        System.out.printf(Locale.ROOT, "  %-52s %12.3f%n", name, value);
    }

    void addSeconds(String name, Runnable work) {
        long start = System.nanoTime();
        work.run();
        add(name, (System.nanoTime() - start) / 1e9);
    }

    double median(String name) {
        List<Double> sorted = samples.get(name).stream().sorted().toList();
        return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }

    void printMedians() {
        System.out.printf("%n%-54s %12s %12s %12s%n", "Measure", "median", "least", "most");
        samples.forEach((name, values) -> System.out.printf(
                Locale.ROOT,
                "%-54s %12.3f %12.3f %12.3f%n",
                name,
                median(name),
                Collections.min(values),
                Collections.max(values)));
        System.out.printf("%n%-78s %7s  target%n", "Ratio of medians", "");
    }

    void atLeast(double target, String name, String base) {
        print(name, base, ">= " + target, ratio -> ratio >= target);
    }

    void atMost(double target, String name, String base) {
        print(name, base, "<= " + target, ratio -> ratio <= target);
    }

    void atMost(double target, String name) {
        System.out.printf(
                Locale.ROOT,
                "%-78s %7.2f  <= %s %s%n",
                name,
                median(name),
                target,
                median(name) <= target ? "met" : "MISSED");
    }

    private void print(String name, String base, String target, DoublePredicate met) {
        double ratio = median(name) / median(base);
        System.out.printf(
                Locale.ROOT,
                "%-78s %7.2f  %-8s %s%n",
                name + " : " + base,
                ratio,
                target,
                met.test(ratio) ? "met" : "MISSED");
    }
}
