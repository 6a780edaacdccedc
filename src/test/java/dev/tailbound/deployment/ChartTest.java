package dev.tailbound.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tailbound.support.Needs;
import dev.tailbound.support.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

@Needs(Tool.HELM)
class ChartTest {
    private static final String EVERYTHING = Chart.REQUIRED
            + " autoscaling.enabled=true ingress.enabled=true ingress.host=t.example ingress.tlsSecret=tls ingress.className=web"
            + " serviceMonitor.enabled=true serviceMonitor.existingSecret=scrape serviceMonitor.labels.release=mon prometheusRule.enabled=true nodeSelector.pool=a";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{}",
                "{autoscaling: {enabled: true}, ingress: {enabled: true, host: t.example}, prometheusRule: {enabled: true}, serviceMonitor: {enabled: true, existingSecret: s}}",
                "{auth: {existingSecret: '', disabled: true}, jsonLogs: true}"
            })
    void lints(String overrides, @TempDir Path folder) throws IOException {
        Path values = Files.writeString(folder.resolve("values.yaml"), overrides);
        assertThat(Chart.helm("lint --strict " + Chart.FOLDER + " -f " + values + " " + Chart.flags(Chart.REQUIRED)))
                .contains("0 chart(s) failed");
    }

    @Test
    void byDefaultItIsLockedDownAndHoldsNoSecret() {
        Map<String, JsonNode> manifests = Chart.render(Chart.REQUIRED);

        assertThat(manifests).containsOnlyKeys("Deployment", "Service", "PodDisruptionBudget", "Pod");
        JsonNode pod = manifests.get("Deployment").at("/spec/template");
        assertThat(Stream.of(
                                "/spec/securityContext/runAsNonRoot",
                                "/spec/containers/0/securityContext/readOnlyRootFilesystem")
                        .map(pod::at))
                .allMatch(JsonNode::asBoolean);
        assertThat(pod.findValues("secretKeyRef")).hasSize(3);
        assertThat(manifests.get("Service").at("/spec/selector")).isEqualTo(pod.at("/metadata/labels"));
        assertThat(manifests.get("Deployment").at("/spec/replicas").asInt()).isEqualTo(2);
    }

    @Test
    void theOptionalPartsRender() {
        Map<String, JsonNode> manifests = Chart.render(EVERYTHING);

        assertThat(manifests.get("Deployment").path("spec").has("replicas")).isFalse();
        assertThat(manifests
                        .get("Deployment")
                        .at("/spec/template/spec/nodeSelector/pool")
                        .asString())
                .isEqualTo("a");
        assertThat(manifests.get("HorizontalPodAutoscaler").at("/spec/scaleTargetRef/name"))
                .isEqualTo(manifests.get("Deployment").at("/metadata/name"));
        assertThat(manifests.get("Ingress").at("/spec/tls/0/hosts/0").asString())
                .isEqualTo("t.example");
        assertThat(manifests
                        .get("ServiceMonitor")
                        .at("/spec/endpoints/0/authorization/credentials/name")
                        .asString())
                .isEqualTo("scrape");
        assertThat(manifests
                        .get("ServiceMonitor")
                        .at("/metadata/labels/release")
                        .asString())
                .isEqualTo("mon");
        assertThat(manifests.get("PrometheusRule").at("/spec/groups/0/rules")).hasSize(11);
    }

    @ParameterizedTest
    @CsvSource({
        "database.url=, database.url is required",
        "database.url=postgres://db, url",
        "auth.existingSecret=, auth is required",
        "replicas=3, replicas",
        "image.tag=sha256:abc, image.digest",
        "image.digest=abc, digest",
        "serviceMonitor.enabled=true, reader key"
    })
    void refusesValuesThatCannotWork(String value, String message) {
        assertThatThrownBy(() -> Chart.render(Chart.REQUIRED + " " + value)).hasMessageContaining(message);
    }

    @Test
    void withJwtsAloneTheScraperAndTheServiceShareASecret() {
        Map<String, JsonNode> manifests = Chart.render(
                EVERYTHING
                        + " auth.existingSecret= auth.jwt.issuerUri=https://id.example auth.jwt.rolesClaim=roles database.migrations.existingSecret=owner");
        assertThat(Chart.environmentOf(manifests.get("Deployment")))
                .containsAllEntriesOf(Map.of(
                        "TAILBOUND_METRICS_KEY",
                        "scrape",
                        "TAILBOUND_JWT_ROLES_CLAIM",
                        "roles",
                        "SPRING_FLYWAY_USER",
                        "owner",
                        "SPRING_FLYWAY_PASSWORD",
                        "owner"));
    }

    @Test
    void aPodMayWaitADayForAMigrationAndSpoolsItsUploadsToDisk() {
        JsonNode pod = Chart.render(Chart.REQUIRED).get("Deployment").at("/spec/template/spec");
        JsonNode probe = pod.at("/containers/0/startupProbe");

        assertThat(probe.path("periodSeconds").asInt()
                        * probe.path("failureThreshold").asInt())
                .isGreaterThan(86_400);
        assertThat(pod.at("/volumes/0/emptyDir").has("medium")).isFalse();
        assertThat(pod.at("/containers/0/resources/requests/ephemeral-storage"))
                .isEqualTo(pod.at("/volumes/0/emptyDir/sizeLimit"));
    }
}
