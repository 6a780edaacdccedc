package dev.tailbound.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.tailbound.support.Api;
import dev.tailbound.support.Needs;
import dev.tailbound.support.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.JsonNode;

/** What operators do with the chart, each in a namespace that enforces the restricted level. */
@Needs({Tool.HELM, Tool.KUBECTL, Tool.ETCD, Tool.API_SERVER, Tool.CONTROLLER_MANAGER, Tool.OPENSSL, Tool.GIT})
class ClusterTest {
    private static final String REQUIRED = " " + Chart.flags(Chart.REQUIRED) + " ";
    private static final String AUTOSCALED =
            " --set autoscaling.enabled=true,autoscaling.minReplicas=3,autoscaling.maxReplicas=9";

    private static ControlPlane plane;
    private static Path released;

    private final String namespace = "n" + UUID.randomUUID();

    @TempDir
    Path folder;

    @BeforeAll
    static void start(@TempDir Path shared) throws IOException {
        plane = ControlPlane.start(shared);
        released = EarlierRelease.V0_2_0
                .extract("helm", shared.resolve("released"))
                .resolve("helm/tailbound");
    }

    @AfterAll
    static void stop() {
        if (plane != null) {
            plane.close();
        }
    }

    @BeforeEach
    void makeNamespace() {
        plane.kubectl("create namespace " + namespace);
        plane.kubectl("label namespace " + namespace + " pod-security.kubernetes.io/enforce=restricted");
    }

    private String helm(String arguments) {
        return plane.helm("-n " + namespace + " " + arguments);
    }

    private String kubectl(String arguments) {
        return plane.kubectl("-n " + namespace + " " + arguments);
    }

    private JsonNode get(String what) {
        return Api.JSON.readTree(kubectl("get -o json " + what));
    }

    private JsonNode deployment() {
        return get("deployment/demo-tailbound");
    }

    private int replicas() {
        return deployment().at("/spec/replicas").asInt();
    }

    private void apply(Path chart, String more) {
        helm("upgrade --install demo " + chart + REQUIRED + more);
    }

    private String valuesFile(String yaml) throws IOException {
        return " -f " + Files.writeString(Files.createTempFile(folder, "values", ".yaml"), yaml);
    }

    private JsonNode awaitPod() {
        return await().atMost(Duration.ofMinutes(1))
                .until(() -> get("pods").at("/items/0"), pod -> !pod.isMissingNode());
    }

    private List<String> identities() {
        return get("deployments,services,poddisruptionbudgets")
                .path("items")
                .valueStream()
                .map(item -> item.at("/metadata/name").asString() + " " + item.at("/metadata/uid")
                        + item.at("/spec/selector"))
                .toList();
    }

    @Test
    void anEarlierReleaseUpgradesInPlaceAndRollsBack() {
        apply(released, "");
        List<String> before = identities();
        helm("upgrade demo " + Chart.FOLDER + " --reuse-values --set image.tag=next");
        assertThat(identities()).hasSize(3).isEqualTo(before);
        assertThat(deployment()
                        .at("/spec/template/spec/securityContext/runAsUser")
                        .asInt())
                .isEqualTo(10_001);
        assertThat(deployment().findValuesAsString("image")).containsExactly("tailbound:next");
        helm("rollback demo");
        assertThat(identities()).isEqualTo(before);
        assertThat(deployment().findValuesAsString("image")).containsExactly("tailbound:0.2.0");
    }

    /** Helm 3, and Helm 4 on a release that it made, apply on the client's side. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void autoscalingNeverTakesReplicasAway(boolean isServerSide) {
        apply(released, "--set replicaCount=4 --server-side=" + isServerSide);
        apply(Chart.FOLDER, AUTOSCALED);
        assertThat(replicas()).isEqualTo(4);
        apply(Chart.FOLDER, AUTOSCALED + ",jsonLogs=true");
        assertThat(replicas()).isEqualTo(4);
        // The autoscaler writes through the same subresource.
        kubectl("scale deployment/demo-tailbound --replicas=7");
        apply(Chart.FOLDER, AUTOSCALED);
        apply(Chart.FOLDER, AUTOSCALED + ",jsonLogs=true");
        helm("rollback demo");
        assertThat(replicas()).isEqualTo(7);
        assertThat(get("events").findValuesAsString("reason")).doesNotContain("SuccessfulRescale");
    }

    @Test
    void aFreshAutoscaledInstallStartsAtItsMinimum() {
        apply(Chart.FOLDER, AUTOSCALED);
        assertThat(helm("get manifest demo")).contains("replicas: 3");
        assertThat(replicas()).isEqualTo(3);
    }

    @Test
    void afterScalingByHandTheDocumentedFlagSettlesTheConflict() throws IOException {
        apply(Chart.FOLDER, "");
        kubectl("scale deployment/demo-tailbound --replicas=5");
        assertThatThrownBy(() -> apply(Chart.FOLDER, "")).hasMessageContaining("conflict");
        apply(Chart.FOLDER, "--force-conflicts");
        assertThat(replicas()).isEqualTo(2);
        kubectl("scale deployment/demo-tailbound --replicas=5");
        helm("rollback demo 1 --force-conflicts");
        assertThat(replicas()).isEqualTo(2);
        assertThat(Files.readString(Path.of("docs/deployment.md"))).contains("--force-conflicts");
    }

    private Path parentOf(Path chart, String... dependencies) throws IOException {
        Path parent = Files.createTempDirectory(folder, "parent");
        FileSystemUtils.copyRecursively(chart, parent.resolve("charts/tailbound"));
        Files.writeString(
                parent.resolve("Chart.yaml"),
                "apiVersion: v2\nname: parent\nversion: 1.0.0\ndependencies: "
                        + Stream.of(dependencies)
                                .map(each -> "{name: tailbound, version: '*', " + each + "}")
                                .toList());
        Files.writeString(
                parent.resolve("values.yaml"),
                Stream.of("tailbound", "eu", "us")
                        .map(name -> name + ": {database: {url: 'jdbc:postgresql://" + name
                                + "/t', existingSecret: db}, auth: {disabled: true}}\n")
                        .collect(Collectors.joining()));
        return parent;
    }

    @Test
    void aParentMaySwitchItOffOrUseItTwice() throws IOException {
        Path parent = parentOf(Chart.FOLDER, "condition: tailbound.enabled");
        helm("install eu-us " + parent + " --set tailbound.enabled=true");
        assertThat(identities()).hasSize(3);
        helm("upgrade eu-us " + parent + " --set tailbound.enabled=false");
        assertThat(identities()).isEmpty();
        helm("upgrade eu-us " + parentOf(Chart.FOLDER, "alias: eu", "alias: us"));
        for (String alias : List.of("eu", "us")) {
            assertThat(Chart.environmentOf(get("deployment/eu-us-" + alias)))
                    .containsValue("jdbc:postgresql://" + alias + "/t");
            assertThat(get("service/eu-us-" + alias)
                            .at("/spec/selector/app.kubernetes.io~1name")
                            .asString())
                    .isEqualTo(alias);
        }
    }

    @Test
    void anEarlierReleaseUnderAnAliasKeepsItsNames() throws IOException {
        helm("install demo " + parentOf(released, "alias: eu"));
        List<String> before = identities();
        Path twice = parentOf(Chart.FOLDER, "alias: eu", "alias: us");
        helm("upgrade demo " + twice);
        helm("upgrade demo " + twice + " --set eu.database.url=jdbc:postgresql://moved/t");
        assertThat(identities()).hasSize(6).containsAll(before);
    }

    @Test
    void numbersKeepTheirDigitsAndAnOverrideWins() throws IOException {
        apply(Chart.FOLDER, "--set image.tag=1234567" + valuesFile("""
        extraEnv:
          - {name: SERVER_ADDRESS, value: "::"}
          - {name: SPRING_DATASOURCE_USERNAME, value: plain}
          - {name: LARGE, value: 12345678901}
          - {name: SMALL, value: 0.00001}
          - {name: ZERO, value: 0}
          - {name: FLAG, value: false}"""));
        helm("upgrade demo " + Chart.FOLDER + " --reuse-values");
        assertThat(deployment().findValuesAsString("image")).containsExactly("tailbound:1234567");
        assertThat(Chart.environmentOf(deployment()))
                .containsAllEntriesOf(Map.of(
                        "SERVER_ADDRESS",
                        "::",
                        "SPRING_DATASOURCE_USERNAME",
                        "plain",
                        "LARGE",
                        "12345678901",
                        "SMALL",
                        "0.00001",
                        "ZERO",
                        "0",
                        "FLAG",
                        "false"));
    }

    @Test
    void podsGetTheirDigestVolumeLabelsAndAccount() throws IOException {
        String digest = "sha256:" + "0123abcd".repeat(8);
        apply(Chart.FOLDER, "--set fullnameOverride=own,image.digest=" + digest + valuesFile("""
        extraVolumes: [{name: ca, secret: {secretName: db-ca}}]
        extraVolumeMounts: [{name: ca, mountPath: /ca, readOnly: true}]
        podLabels: {team: 42, app.kubernetes.io/name: other}
        podSecurityContext: {fsGroup: 7, runAsGroup: null}
        serviceAccount: {create: true, name: runner, annotations: {role: db}}
        service: {annotations: {internal: true}}"""));
        JsonNode pod = awaitPod();
        assertThat(Stream.of(
                                "/spec/containers/0/image",
                                "/spec/containers/0/volumeMounts/1/mountPath",
                                "/metadata/labels/team",
                                "/metadata/labels/app.kubernetes.io~1name",
                                "/spec/serviceAccountName",
                                "/spec/securityContext/fsGroup",
                                "/spec/securityContext/runAsGroup")
                        .map(place -> pod.at(place).asString("none")))
                .containsExactly("tailbound@" + digest, "/ca", "42", "tailbound", "runner", "7", "none");
        assertThat(get("service/own").at("/metadata/annotations/internal").asString())
                .isEqualTo("true");
        assertThat(get("serviceaccount/runner").at("/metadata/annotations/role").asString())
                .isEqualTo("db");
    }

    @Test
    void theDocumentedValuesInstallAndAnUnfinishedTestLeavesNoPod() throws IOException {
        helm("install demo " + Chart.FOLDER
                + valuesFile(Files.readString(Path.of("docs/deployment.md"))
                        .replaceFirst("(?s).*?```yaml\n(.*?)```.*", "$1")));
        assertThat(Chart.environmentOf(deployment()).get("SPRING_DATASOURCE_URL"))
                .contains("db-1:5432,db-2:5432");
        awaitPod();
        assertThatThrownBy(() -> helm("test demo --timeout 2s"))
                .hasMessageContaining("demo-tailbound-test")
                .hasMessageNotContaining("forbidden");
        helm("uninstall demo");
        await().atMost(Duration.ofMinutes(1))
                .until(() -> get("pods").path("items").isEmpty());
    }
}
