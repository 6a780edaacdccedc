package dev.tailbound.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A server from the system's packages, on a free loopback port, with a configuration of its own. */
public record Daemon(Process process, int port) implements AutoCloseable {
    public static Daemon pgbouncer(Path folder, TestDatabase database) throws IOException {
        int port = freePort();
        Path users = write(folder, "users.txt", "\"%s\" \"%s\"".formatted(database.user(), database.password()));
        // With several servers in turn, a client soon meets a session that is not the one it left.
        Path settings = write(folder, "pgbouncer.ini", """
                [databases]
                * = host=127.0.0.1 port=%d
                [pgbouncer]
                listen_addr = 127.0.0.1
                listen_port = %d
                unix_socket_dir =
                auth_type = scram-sha-256
                auth_file = %s
                pool_mode = transaction
                default_pool_size = 4
                server_round_robin = 1
                """.formatted(database.port(), port, users));
        List<String> command = new ArrayList<>(List.of(Tool.PGBOUNCER.path(), settings.toString()));
        if (System.getProperty("user.name").equals("root")) {
            command.add(1, "--user=nobody");
        }
        return start(command, folder, port);
    }

    /** Serves the service under {@code /tools/tailbound/}, as docs/deployment.md shows. */
    public static Daemon nginx(Path folder, int service) throws IOException {
        String location = Files.readString(Path.of("docs/deployment.md"))
                .replaceFirst("(?s).*```nginx\n(.*?)```.*", "$1")
                .replace("tailbound:8080", "127.0.0.1:" + service);
        return nginx(folder, "access_log off;", location);
    }

    /** Spreads calls over these loopback ports by least connections. */
    public static Daemon balancer(Path folder, List<Integer> ports) throws IOException {
        return balancer(folder, ports, "access_log off;");
    }

    public static Daemon balancer(Path folder, List<Integer> ports, String logging) throws IOException {
        return nginx(
                folder,
                ports.stream()
                        .map(port -> "server 127.0.0.1:" + port + ";")
                        .collect(Collectors.joining(
                                " ", logging + " upstream arms { least_conn; ", " keepalive 200; }")),
                "location / { proxy_pass http://arms; proxy_set_header Host localhost; proxy_http_version 1.1; proxy_set_header Connection ''; }");
    }

    private static Daemon nginx(Path folder, String upstream, String location) throws IOException {
        int port = freePort();
        String temporary = Stream.of("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
                .map(use -> use + "_temp_path " + use + ";")
                .collect(Collectors.joining());
        Path settings = write(
                folder,
                "nginx.conf",
                "daemon off; master_process off; pid nginx.pid; events {} http { %s server { listen 127.0.0.1:%d; %s } }"
                        .formatted(temporary + upstream, port, location));
        return start(
                List.of(Tool.NGINX.path(), "-e", "stderr", "-p", folder.toString(), "-c", settings.toString()),
                folder,
                port);
    }

    private static Path write(Path folder, String name, String text) throws IOException {
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
        return Files.writeString(folder.resolve(name), text + "\n");
    }

    public static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    public static Daemon start(List<String> command, Path folder, int port) throws IOException {
        Path log = folder.resolve("daemon-" + port + ".log");
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        Daemon daemon = Teardown.own(new Daemon(process, port));
        await().atMost(Duration.ofMinutes(1))
                .ignoreExceptionsInstanceOf(IOException.class)
                .untilAsserted(() -> {
                    assertThat(process.isAlive()).as(Files.readString(log)).isTrue();
                    new Socket(InetAddress.getLoopbackAddress(), port).close();
                });
        return daemon;
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
