package example;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.tailbound.client.Call;
import dev.tailbound.client.Tailbound;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.springframework.boot.CommandLineRunner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

@SpringBootApplication
public class Application {
    public static void main(String[] arguments) {
        SpringApplication.run(Application.class, arguments);
    }

    @Bean
    Tailbound tailbound() {
        return new Tailbound(
                System.getenv("TAILBOUND_URL"), System.getenv("TAILBOUND_API_KEY"), Duration.ofSeconds(30), 100);
    }

    @Bean
    CommandLineRunner oneCall(Tailbound tailbound, ObjectMapper json) {
        return arguments -> {
            String arm = tailbound
                    .experiment(System.getenv("EXPERIMENT"), List.of("a"))
                    .run(Call::arm);
            System.out.println("Spring Boot " + SpringBootVersion.getVersion());
            System.out.println(json.writeValueAsString(Map.of("arm", arm)));
        };
    }
}
