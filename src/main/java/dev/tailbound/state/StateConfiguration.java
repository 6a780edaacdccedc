package dev.tailbound.state;

import dev.tailbound.commit.Admission;
import dev.tailbound.commit.Interruptions;
import dev.tailbound.commit.SerialOrder;
import dev.tailbound.commit.Table;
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
            Interruptions interruptions,
            MeterRegistry meters) {
        return new SerialOrder<>(store, tables, transactions, admission, interruptions, meters);
    }
}
