package dev.tailbound.support;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A program beyond the JDK and Maven that some tests use. Such a test declares it with {@link Needs}. */
public enum Tool {
    BASH("Bash", "3", "bash --version"),
    CURL("curl", "7", "curl --version"),
    GIT("Git", "2", "git --version"),
    OPENSSL("OpenSSL", "3", "openssl version"),
    PG_DUMP("PostgreSQL's pg_dump", "15", "pg_dump --version"),
    PGBENCH("PostgreSQL's pgbench", "15", "pgbench --version"),
    PGBOUNCER("PgBouncer", "1.18", "pgbouncer --version"),
    NGINX("nginx", "1.20", "nginx -v"),
    WRK("wrk", "4", "wrk --version"),
    PROMTOOL("Prometheus's promtool", "2.42", "promtool --version"),
    COMPOSE("docker-compose", "1.29", "docker-compose version --short"),
    HELM("Helm", "4", "helm version --short"),
    KUBECTL("kubectl", "1.32", "kubectl version --client"),
    ETCD("etcd", "3.4", "etcd --version"),
    API_SERVER("kube-apiserver", "1.34", "kube-apiserver --version"),
    CONTROLLER_MANAGER("kube-controller-manager", "1.34", "kube-controller-manager --version"),
    CHROMIUM("Chromium", "120", "chromium|chromium-browser|google-chrome --version"),
    CHROMEDRIVER("ChromeDriver", "120", "chromedriver --version"),
    NODE("Node.js", "20", "node --version"),
    NPM("npm", "9", "npm --version"),
    PYTHON("Python", "3.10", "python3 --version"),
    PIP("Python's pip", "22", versionOf("distribution('pip')")),
    SETUPTOOLS("Python's setuptools", "66", versionOf("distribution('setuptools')")),
    /** The command comes with the package wheel, and from version 70.1 with setuptools itself. */
    WHEEL("Python's wheel", "0.38", versionOf("entry_points(group='distutils.commands')['bdist_wheel'].dist")),
    LITELLM("Python's litellm", "1.82", versionOf("distribution('litellm')")),
    /** It stands for all the packages that the proxy needs, which {@code .ci/run} lists. */
    LITELLM_PROXY(
            "the packages of LiteLLM's proxy, with apscheduler", "3.10", versionOf("distribution('apscheduler')"));

    private static final Pattern VERSION = Pattern.compile("\\d+(\\.\\d+)+");
    private static final Map<Tool, Optional<String>> FAULTS = new ConcurrentHashMap<>();

    private final String title;
    private final String leastVersion;
    /** It prints the version. Its first word has the program's names, between bars. */
    private final String versionCommand;

    Tool(String title, String leastVersion, String versionCommand) {
        this.title = title;
        this.leastVersion = leastVersion;
        this.versionCommand = versionCommand;
    }

    /** The program to run. */
    public String path() {
        Needs.Check.requireDeclared(this);
        return find(System.getenv("PATH")).orElseThrow().toString();
    }

    /** Why the tool cannot be used on this machine, and what to install. Empty if it can be used. */
    Optional<String> fault() {
        return FAULTS.computeIfAbsent(this, tool -> faultOn(System.getenv("PATH")));
    }

    Optional<String> faultOn(String searchPath) {
        String least = this == CHROMEDRIVER ? leastDriver(searchPath) : leastVersion;
        Optional<String> version = version(searchPath);
        if (version.isPresent() && Arrays.compare(numbers(version.get()), numbers(least)) >= 0) {
            return Optional.empty();
        }
        return Optional.of("Install %s %s or later; %s."
                .formatted(
                        title,
                        least,
                        version.map(old -> "this machine has " + old).orElse("none was found")));
    }

    /** A driver refuses a browser that is newer than itself. */
    private String leastDriver(String searchPath) {
        return CHROMIUM.version(searchPath)
                .map(browser -> String.valueOf(numbers(browser)[0]))
                .orElse(leastVersion);
    }

    private Optional<String> version(String searchPath) {
        return find(searchPath).flatMap(program -> {
            List<String> command = new ArrayList<>(List.of(versionCommand.split(" ", -1)));
            command.set(0, program.toString());
            Shell.Result printed = Shell.attempt(Map.of(), command);
            // Unlike the others, wrk exits with an error after it has printed its version.
            return printed.exitCode() != 0 && this != WRK
                    ? Optional.empty()
                    : VERSION.matcher(printed.output())
                            .results()
                            .map(MatchResult::group)
                            .findFirst();
        });
    }

    private Optional<Path> find(String searchPath) {
        String names = versionCommand.split(" ", -1)[0];
        String python = names.equals("python3") ? System.getProperty("test.python") : null;
        return Stream.of(python != null ? new String[] {python} : names.split("\\|", -1))
                .flatMap(name -> Stream.of(searchPath.split(File.pathSeparator, -1))
                        .map(folder -> Path.of(folder).resolve(name).toAbsolutePath()))
                .filter(Files::isExecutable)
                .findFirst();
    }

    private static int[] numbers(String version) {
        return Stream.of(version.split("\\.", -1)).mapToInt(Integer::parseInt).toArray();
    }

    private static String versionOf(String distribution) {
        return "python3 -c print(__import__('importlib.metadata').metadata." + distribution + ".version)";
    }
}
