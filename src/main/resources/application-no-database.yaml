# For the start that makes the image's class-data archive. It ends before anything would connect.
spring:
  datasource:
    url: jdbc:postgresql://127.0.0.1:1/none
  jpa:
    database-platform: org.hibernate.dialect.PostgreSQLDialect
    properties:
      hibernate.boot.allow_jdbc_metadata_access: false
