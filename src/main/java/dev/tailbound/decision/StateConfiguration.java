package dev.tailbound.decision;

import dev.tailbound.platform.database.Transactions;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

@Configuration(proxyBeanMethods = false)
class StateConfiguration {
    @Bean
    SerialOrder<ExperimentState> serialOrder(
            StateStore store,
            List<Table<ExperimentState>> tables,
            Transactions transactions,
            Admission admission,
            MeterRegistry meters) {
        return new SerialOrder<>(store, tables, transactions, admission, meters);
    }
}
