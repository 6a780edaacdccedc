package dev.tailbound.deployment;

import static org.awaitility.Awaitility.await;

import dev.tailbound.support.Daemon;
import dev.tailbound.support.Shell;
import dev.tailbound.support.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** A real API server with its controllers, on loopback. There is no kubelet, so Pods are admitted and never run. */
record ControlPlane(Path config, List<Daemon> daemons) implements AutoCloseable {
    static ControlPlane start(Path folder) throws IOException {

        String key = folder.resolve("server.key").toString();
        String certificate = folder.resolve("server.crt").toString();
        Shell.run(
                Map.of(),
                words(
                        Tool.OPENSSL,
                        "req -x509 -noenc -newkey rsa:2048 -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout %s -out %s",
                        key,
                        certificate));
        String token = UUID.randomUUID().toString();
        Path tokens = Files.writeString(folder.resolve("tokens"), token + ",tester,1,system:masters\n");

        int store = Daemon.freePort();
        Daemon etcd = Daemon.start(
                words(
                        Tool.ETCD,
                        "--unsafe-no-fsync --data-dir=%s --listen-peer-urls=http://127.0.0.1:0 --listen-client-urls=%2$s --advertise-client-urls=%2$s",
                        folder.resolve("etcd"),
                        "http://127.0.0.1:" + store),
                folder,
                store);
        int port = Daemon.freePort();
        Daemon server = Daemon.start(words(Tool.API_SERVER, """
        --etcd-servers=http://127.0.0.1:%d --secure-port=%d --bind-address=127.0.0.1 --advertise-address=127.0.0.1
        --endpoint-reconciler-type=none --service-cluster-ip-range=10.0.0.0/24 --token-auth-file=%s
        --tls-cert-file=%s --tls-private-key-file=%5$s --service-account-issuer=test
        --service-account-key-file=%5$s --service-account-signing-key-file=%5$s""", store, port, tokens, certificate, key), folder, port);
        Path config = Files.writeString(folder.resolve("config"), """
        {apiVersion: v1, kind: Config, current-context: test, contexts: [{name: test, context: {cluster: test, user: test}}],
         clusters: [{name: test, cluster: {server: 'https://127.0.0.1:%d', certificate-authority: '%s'}}],
         users: [{name: test, user: {token: '%s'}}]}""".formatted(port, certificate, token)
                .replaceFirst("^", "---\n"));
        ControlPlane plane = new ControlPlane(config, new ArrayList<>(List.of(server, etcd)));
        await().atMost(Duration.ofMinutes(2)).untilAsserted(() -> plane.kubectl("get --raw /readyz"));
        int health = Daemon.freePort();
        plane.daemons.add(
                0,
                Daemon.start(
                        words(
                                Tool.CONTROLLER_MANAGER,
                                "--kubeconfig=%s --bind-address=127.0.0.1 --secure-port=%d --leader-elect=false --controllers=deployment,replicaset,serviceaccount,garbagecollector,horizontalpodautoscaling",
                                config,
                                health),
                        folder,
                        health));
        return plane;
    }

    /** The arguments are between spaces. */
    String kubectl(String arguments) {
        return Shell.run(
                Map.of(),
                words(
                        Tool.KUBECTL,
                        "--kubeconfig=%s --cache-dir=%s %s",
                        config,
                        config.resolveSibling("cache"),
                        arguments));
    }

    String helm(String arguments) {
        return Shell.run(
                Map.of("KUBECACHEDIR", config.resolveSibling("cache").toString()),
                words(Tool.HELM, "--kubeconfig=%s %s", config, arguments));
    }

    @Override
    public void close() {
        daemons.forEach(Daemon::close);
    }

    @com.google.errorprone.annotations.FormatMethod
    private static List<String> words(Tool program, String arguments, Object... values) {
        List<String> words =
                new ArrayList<>(List.of(arguments.formatted(values).strip().split("\\s+")));
        words.add(0, program.path());
        return words;
    }
}
