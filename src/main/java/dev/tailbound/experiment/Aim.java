package dev.tailbound.experiment;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.bandit.evidence.Values;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.platform.http.Field;
import dev.tailbound.platform.http.Problem;
import dev.tailbound.platform.text.UserText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The metric whose mean is minimised, and the budgets that follow the loss's. */
public record Aim(String minimize, List<Limit> budgets) {
    public static final String LOSS = "loss";
    public static final Aim PLAIN = new Aim(LOSS, List.of());

    /** Callers send it with every call, failed or not, so an experiment with metrics that has no use for it passes it over. */
    static final String ERROR = "error";

    private static final int MAX_BUDGETS = 7;
    private static final int MAX_NAME_LENGTH = 64;

    /** A budget for one metric's CVaR. */
    public record Limit(String metric, double alpha, double tau) {}

    /** A limit as a PATCH gives it. */
    record LimitPatch(
            String pointer,
            String metric,
            @Nullable Double alpha,
            @Nullable Double tau) {
        static List<LimitPatch> readAll(Field list) {
            Set<String> named = new HashSet<>(Set.of(LOSS));
            return list.orElse(List.<Field>of(), present -> present.items(0, MAX_BUDGETS)).stream()
                    .map(item -> {
                        String metric = item.object("metric", "alpha", "tau")
                                .get("metric")
                                .text(MAX_NAME_LENGTH);
                        if (!named.add(metric)) {
                            throw item.get("metric")
                                    .invalid(
                                            "already has a budget; that of the loss is alpha and tau. For a second one, report the number under another name too");
                        }
                        return new LimitPatch(
                                item.pointer(),
                                metric,
                                item.get("alpha").optional(SharedFields::alpha),
                                item.get("tau").optional(Field::loss));
                    })
                    .toList();
        }

        Limit toLimit() {
            if (tau == null) {
                throw Problem.invalidField(pointer + "/tau", "is required: send a number");
            }
            return new Limit(metric, requireNonNullElse(alpha, SharedFields.DEFAULT_ALPHA), tau);
        }
    }

    public static Aim read(Field body) {
        return new Aim(
                body.get("minimize").orElse(LOSS, field -> field.text(MAX_NAME_LENGTH)),
                LimitPatch.readAll(body.get("budgets")).stream()
                        .map(LimitPatch::toLimit)
                        .toList());
    }

    /** Reads values by metric. A null is one that was left out. */
    public static Map<String, Double> readValues(Field metrics) {
        if (!metrics.isPresent()) {
            return Map.of();
        }
        if (metrics.names().size() > MAX_BUDGETS + 1) {
            throw metrics.invalid("may name " + (MAX_BUDGETS + 1) + " metrics at most");
        }
        Map<String, Double> values = new TreeMap<>();
        metrics.names().stream()
                .filter(name -> metrics.get(name).isPresent())
                .forEach(name -> values.put(name, metrics.get(name).loss()));
        return values;
    }

    /** In the order of the learner, and of what is stored: the loss first. */
    public List<String> metrics() {
        return Stream.of(Stream.of(LOSS), budgets.stream().map(Limit::metric), Stream.of(minimize))
                .flatMap(names -> names)
                .distinct()
                .toList();
    }

    /** The place of the metric that {@code failed} gives, or -1. */
    public int errorMetric() {
        return budgets.isEmpty() && !minimize.equals(ERROR) ? -1 : metrics().indexOf(ERROR);
    }

    public Goal goal(Budget ofLoss) {
        List<Budget> all = new ArrayList<>(List.of(ofLoss));
        budgets.forEach(limit -> all.add(Budget.cvar(limit.alpha(), limit.tau())));
        if (all.size() < metrics().size()) {
            all.add(Budget.cvar(0, Double.POSITIVE_INFINITY));
        }
        return new Goal(List.copyOf(all), metrics().indexOf(minimize), errorMetric());
    }

    /** As the learner takes them. A name that is no metric is refused under the pointer of its object. */
    public Values values(double loss, Map<String, Double> named, String pointer) {
        if (named.isEmpty()) {
            return Values.of(loss);
        }
        List<String> metrics = metrics();
        double[] values = new double[metrics.size()];
        Arrays.fill(values, Double.NaN);
        values[0] = loss;
        named.forEach((name, value) -> {
            if (name.equals(ERROR) && metrics.size() > 1 && !metrics.contains(ERROR)) {
                return;
            }
            if (metrics.indexOf(name) < 1) {
                String others = metrics.stream().skip(1).map(UserText::quoted).collect(Collectors.joining(", "));
                throw Problem.invalidField(
                        pointer + "/" + Field.escaped(name),
                        metrics.size() == 1
                                ? "is not a metric: there is only the loss. Name metrics in minimize or budgets at creation"
                                : "is not a metric here. Use " + others);
            }
            values[metrics.indexOf(name)] = value;
        });
        return Arrays.stream(values).skip(1).allMatch(Double::isNaN) ? Values.of(loss) : Values.of(values);
    }

    /** The reverse, without the loss. */
    public Map<String, Double> named(Values values) {
        return values.size() < 2
                ? Map.of()
                : named(IntStream.range(0, values.size())
                        .mapToObj(metric -> values.has(metric) ? values.get(metric) : null)
                        .toList());
    }

    /** The same for anything else by metric. What is null is left out. */
    public <T> Map<String, T> named(List<@Nullable T> byMetric) {
        List<String> metrics = metrics();
        Map<String, T> named = new LinkedHashMap<>();
        for (int metric = 1; metric < byMetric.size(); metric++) {
            T item = byMetric.get(metric);
            if (item != null) {
                named.put(metrics.get(metric), item);
            }
        }
        return named;
    }

    Aim patched(List<LimitPatch> patches) {
        List<Limit> changed = new ArrayList<>(budgets);
        for (LimitPatch patch : patches) {
            int place = budgets.stream().map(Limit::metric).toList().indexOf(patch.metric());
            if (place < 0) {
                throw Problem.invalidField(
                        patch.pointer() + "/metric", "has no budget. Which metrics have one is fixed at creation");
            }
            Limit old = budgets.get(place);
            double alpha = requireNonNullElse(patch.alpha(), old.alpha());
            changed.set(place, new Limit(patch.metric(), alpha, requireNonNullElse(patch.tau(), old.tau())));
        }
        return new Aim(minimize, List.copyOf(changed));
    }
}
