package dev.tailbound.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.Contract;
import dev.tailbound.support.Examples;
import dev.tailbound.support.Reply;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

class ContractTest {
    private final Api api = TestService.shared().api();

    @Test
    void theContractAndTheServiceHaveTheSameRoutes() {
        RequestMappingHandlerMapping mapping = TestService.shared()
                .context()
                .getBean("requestMappingHandlerMapping", RequestMappingHandlerMapping.class);
        Set<Contract.Route> served = new HashSet<>();
        mapping.getHandlerMethods().forEach((route, handler) -> {
            if (handler.getBeanType().getPackageName().startsWith("dev.tailbound")) {
                assertThat(route.getMethodsCondition().getMethods()).isNotEmpty();
                route.getPatternValues()
                        .forEach(path -> route.getMethodsCondition()
                                .getMethods()
                                .forEach(method -> served.add(new Contract.Route(method.name(), path))));
            }
        });

        assertThat(served).containsExactlyInAnyOrderElementsOf(Contract.routes());
    }

    @Test
    void theCheckNoticesAnUnlistedFieldAndAWrongType() {
        Trial trial = api.create("'arms': ['a'], 'tau': 1");
        Reply real = trial.get("/status");

        for (String body : List.of(
                real.body().replace("\"pending\"", "\"extra\":1,\"pending\""),
                real.body().replace("\"pending\":0", "\"pending\":\"0\""))) {
            assertThat(Contract.violations("GET", trial.path() + "/status", new Reply(200, real.headers(), body)))
                    .isNotEmpty();
        }
    }

    @Test
    void everyExampleWorks() {
        Examples examples = new Examples(api, "llm-provider");

        for (Contract.Route route : Examples.routesWithDeletionsLast()) {
            Reply reply = examples.send(api, route);
            assertThat(reply.status()).as("%s: %s", route, reply.body()).isBetween(200, 204);
        }
    }

    @Test
    void swaggerUiShowsTheContract() throws IOException {
        Api pages = api.unchecked();

        assertThat(pages.get("/swagger-ui.html").header("Location")).endsWith("/swagger-ui/index.html");
        assertThat(pages.get("/v3/api-docs/swagger-config")
                        .expect(200)
                        .path("url")
                        .asString())
                .isEqualTo("/openapi.yaml");
        assertThat(pages.get("/openapi.yaml").body()).isEqualTo(Files.readString(Contract.FILE));
    }
}
