FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /build
COPY .mvn .mvn
COPY pom.xml .
COPY openapi openapi
COPY src/main src/main
RUN --mount=type=cache,target=/root/.m2 mvn --batch-mode --no-transfer-progress package -Dmaven.test.skip=true
RUN java -Djarmode=tools -jar target/tailbound.jar extract --layers --destination layers

FROM eclipse-temurin:17-jre
RUN useradd --uid 10001 --user-group --no-create-home tailbound && install -d -o tailbound -m 700 /data
WORKDIR /app
# Dependencies change least, so they come first.
COPY --from=build /build/layers/dependencies/ ./
COPY --from=build /build/layers/application/ ./
# The classes that a start loads, parsed ahead of time. Only this JVM and these files can use the archive, so it is made here.
RUN java -XX:ArchiveClassesAtExit=tailbound.jsa -Xlog:cds=off -Dspring.context.exit=onRefresh -jar tailbound.jar --spring.profiles.active=no-database
USER 10001
ENV SERVER_ADDRESS=0.0.0.0
ENV TAILBOUND_DATA_DIR=/data
EXPOSE 8080
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=50", "-XX:+ExitOnOutOfMemoryError", "-XX:SharedArchiveFile=tailbound.jsa", "-Xlog:cds*=off", "-jar", "tailbound.jar"]
