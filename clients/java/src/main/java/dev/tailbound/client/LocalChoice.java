package dev.tailbound.client;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Chooses as the service lately did, while it cannot be asked. */
final class LocalChoice {
    private static final int LATEST = 100;
    private static final int MOST_KEPT = 10_000;
    private static final int FAILURES = 3;
    private static final Duration AVOIDED_FOR = Duration.ofSeconds(5);

    private final List<String> fallback;
    private final Map<@Nullable String, Deque<String>> latest = bounded();
    private final Map<@Nullable String, String> lastOfSubject = bounded();
    private final Map<@Nullable String, Integer> failures = bounded();
    private final Map<@Nullable String, Long> avoidedUntil = bounded();
    private long choices;

    LocalChoice(List<String> fallback) {
        this.fallback = fallback;
    }

    synchronized void noteDecision(Request request, String arm) {
        Deque<String> arms = latest.computeIfAbsent(request.segment(), absent -> new ArrayDeque<>());
        arms.add(arm);
        if (arms.size() > LATEST) {
            arms.remove();
        }
        noteSubject(request, arm);
    }

    synchronized void noteOutcome(String arm, boolean failed, @Nullable Duration retryAfter) {
        int inARow = failed ? failures.getOrDefault(arm, 0) + 1 : 0;
        failures.put(arm, inARow);
        if (retryAfter != null || inARow >= FAILURES) {
            avoidedUntil.put(
                    arm,
                    System.nanoTime()
                            + Objects.requireNonNullElse(retryAfter, AVOIDED_FOR)
                                    .toNanos());
        }
    }

    synchronized long choices() {
        return choices;
    }

    /** {@code offered} has the fallbacks of the call's first decision, which knew the limits. */
    synchronized Decision choose(Request request, @Nullable List<String> offered) {
        String arm = offered == null
                ? likeTheService(request)
                : offered.stream().filter(request::allows).findFirst().orElse(null);
        choices += arm == null ? 0 : 1;
        return arm == null ? Decision.NO_ARM : Decision.of(arm, null);
    }

    private @Nullable String likeTheService(Request request) {
        Collection<String> split = latest.getOrDefault(request.segment(), new ArrayDeque<>());
        List<String> eligible = Objects.requireNonNullElse(request.eligibleArms(), List.of());
        List<String> allowed = Stream.of(fallback, split, eligible)
                .flatMap(Collection::stream)
                .distinct()
                .filter(request::allows)
                .toList();
        long now = System.nanoTime();
        List<String> working = allowed.stream()
                .filter(arm -> avoidedUntil.getOrDefault(arm, now) - now <= 0)
                .toList();
        List<String> fit = working.isEmpty() ? allowed : working;
        if (fit.isEmpty()) {
            return null;
        }
        String arm = lastOfSubject.get(request.subject());
        if (arm == null || !fit.contains(arm)) {
            List<String> like = split.stream().filter(fit::contains).toList();
            arm = like.isEmpty()
                    ? fit.get(0)
                    : like.get(ThreadLocalRandom.current().nextInt(like.size()));
        }
        if (request.tried().isEmpty()) {
            noteSubject(request, arm);
        }
        return arm;
    }

    private void noteSubject(Request request, String arm) {
        if (request.subject() != null) {
            lastOfSubject.put(request.subject(), arm);
        }
    }

    private static <V> Map<@Nullable String, V> bounded() {
        return new LinkedHashMap<>(16, 0.75f, true) {
            @Override
            protected boolean removeEldestEntry(Map.Entry<@Nullable String, V> eldest) {
                return size() > MOST_KEPT;
            }
        };
    }
}
