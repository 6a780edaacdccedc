package dev.tailbound.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.KeyedService;
import generated.client.ApiClient;
import generated.client.ApiException;
import generated.client.api.DecisionsApi;
import generated.client.api.ExperimentsApi;
import generated.client.api.StatusApi;
import generated.client.model.Decision;
import generated.client.model.DecisionRequest;
import generated.client.model.ExperimentPatch;
import generated.client.model.Loss;
import generated.client.model.NewExperiment;
import generated.client.model.Status;
import java.util.List;
import org.junit.jupiter.api.Test;

class GeneratedClientTest {
    @Test
    void createsDecidesReportsAndReadsTheStatus() throws ApiException {
        ApiClient client = new ApiClient();
        client.updateBaseUri(KeyedService.SERVICE.api().url());
        client.setRequestInterceptor(request -> request.header("X-API-Key", KeyedService.key("admin")));
        DecisionsApi decisions = new DecisionsApi(client);

        String key = new ExperimentsApi(client)
                .createExperiment(new NewExperiment().arms(List.of("Zürich")).tau(380.0))
                .getKey();
        for (double loss : List.of(200.0, 300.0)) {
            Decision decision = decisions.decide(key, null, new DecisionRequest());
            decisions.reportLoss(key, new Loss().decisionId(decision.getId()).loss(loss));
        }
        new ExperimentsApi(client).patchExperiment(key, new ExperimentPatch().tau(400.0), null);
        Status status = new StatusApi(client).getStatus(key, null, null);

        assertThat(status.getRecommendedArm()).isEqualTo("Zürich");
        assertThat(status.getTau()).isEqualTo(400);
        assertThat(status.getArms().get(0).getMean()).isEqualTo(250);
    }
}
