server:
  address: 127.0.0.1
  shutdown: graceful
  tomcat:
    # A request thread waits for its commit. One experiment's queue holds fewer than this, so others keep threads.
    threads:
      max: 400
    accept-count: 1000
    max-keep-alive-requests: -1
    connection-timeout: 20s
    keep-alive-timeout: 75s
    # A client that is still sending a refused body would otherwise see a reset instead of the refusal.
    max-swallow-size: 250MB
    # For conditions such as failedWhen=status>=500, which curl sends as they are typed.
    relaxed-query-chars: "<,>"

spring:
  application:
    name: tailbound
  autoconfigure:
    # The service writes its own errors, and has no user with a generated password.
    exclude:
      - org.springframework.boot.webmvc.autoconfigure.error.ErrorMvcAutoConfiguration
      - org.springframework.boot.security.autoconfigure.UserDetailsServiceAutoConfiguration
  main:
    banner-mode: "off"
  datasource:
    hikari:
      # With these, a lost database turns into 503 within 5 s.
      connection-timeout: 2000
      validation-timeout: 1000
      maximum-pool-size: 16
      minimum-idle: 4
      data-source-properties:
        ApplicationName: tailbound
        connectTimeout: 2
        socketTimeout: 4
        tcpKeepAlive: true
        # Details would copy users' text into the log.
        logServerErrorDetail: false
  flyway:
    # However long another replica's migration takes.
    lock-retry-count: -1
  jpa:
    open-in-view: false
    properties:
      hibernate.default_batch_fetch_size: 20
      hibernate.jdbc.batch_size: 100
  mvc:
    formcontent:
      filter:
        enabled: false
    publish-request-handled-events: false
    servlet:
      load-on-startup: 1
  servlet:
    multipart:
      enabled: false
  web:
    resources:
      # The dashboard's files keep their names from release to release, and a browser must not mix two.
      cache:
        cachecontrol.no-cache: true
        use-last-modified: false
  task:
    scheduling:
      pool:
        # One for each chore, since a beat that waits for a thread would be taken for a pause.
        size: 7

management:
  endpoints.web.exposure.include: health,prometheus
  endpoint.health:
    probes.enabled: true
    group.readiness.include: readinessState,db
  metrics:
    data.repository.autotime.enabled: false
    distribution.slo:
      http.server.requests: 1ms,2ms,5ms,10ms,25ms,50ms,100ms,250ms,1s,5s
  observations:
    enable.tasks.scheduled: false
    long-task-timer.enabled: false

springdoc:
  enable-default-api-docs: false
  swagger-ui:
    url: /openapi.yaml
    disable-swagger-default-url: true
    try-it-out-enabled: true

logging:
  level:
    root: warn
    dev.tailbound: info
    # These would repeat, with a stack trace for each request, what the service reports once.
    com.zaxxer.hikari.pool: error
    org.hibernate.orm.jdbc.error: "off"
    org.springframework.transaction.support.TransactionTemplate: "off"
    org.flywaydb.core.internal.command.DbMigrate: "off"
    org.springframework.web.servlet.PageNotFound: error
    org.springdoc: error
    # It would print a URL that it cannot parse, with any password in it.
    org.postgresql.Driver: "off"
    org.springframework.boot.web.server.servlet.context: error
