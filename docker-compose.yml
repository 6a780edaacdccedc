# For one machine. Set TAILBOUND_API_KEYS and POSTGRES_PASSWORD in .env before you publish the port any wider.
services:
  tailbound:
    build: .
    image: tailbound:0.4.0
    environment:
      SPRING_DATASOURCE_URL: jdbc:postgresql://postgres:5432/tailbound
      SPRING_DATASOURCE_USERNAME: tailbound
      SPRING_DATASOURCE_PASSWORD: ${POSTGRES_PASSWORD:-tailbound}
      TAILBOUND_API_KEYS: ${TAILBOUND_API_KEYS:-}
      # These two count only while there are no keys.
      TAILBOUND_AUTH_DISABLED: "true"
      TAILBOUND_ALLOWED_HOSTS: localhost,127.0.0.1,tailbound
    ports:
      - 127.0.0.1:8080:8080
    depends_on:
      postgres:
        condition: service_healthy
    healthcheck:
      # The image has bash, and need not have curl.
      test:
        - CMD
        - bash
        - -c
        - >-
          exec 3<>/dev/tcp/127.0.0.1/8080 &&
          printf 'GET /actuator/health/readiness HTTP/1.0\r\nHost: localhost\r\n\r\n' >&3 &&
          grep -q '"UP"' <&3
      interval: 10s
      timeout: 6s
      start_period: 60s
    mem_limit: 768m
    read_only: true
    volumes:
      # Three imports of 200 MB can be here at once. A tmpfs would count them against mem_limit.
      - /tmp
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    stop_grace_period: 40s
    restart: unless-stopped

  postgres:
    image: postgres:18
    environment:
      POSTGRES_USER: tailbound
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-tailbound}
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      # Over TCP, because the server that runs during first set-up listens on the socket only.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=tailbound]
      interval: 5s
      start_period: 30s
    restart: unless-stopped

volumes:
  postgres:
