# Never built or run: no Docker engine was at hand. After mvn package, from the repository's root:
#   docker build -f examples/deploy/Dockerfile -t kindred cli/target
#   docker run -p 8080:8080 -e KINDRED_API_KEY -v kindred:/data kindred
FROM eclipse-temurin:17-jdk AS unpack
WORKDIR /unpacked
COPY kindred-*.zip /kindred.zip
RUN jar xf /kindred.zip && mv kindred-* /kindred && chmod +x /kindred/bin/kindred

FROM eclipse-temurin:17-jre
RUN useradd --create-home kindred && install -d -o kindred /data
COPY --from=unpack /kindred /opt/kindred
USER kindred
VOLUME /data
EXPOSE 8080
ENV KINDRED_OPTS=-XX:MaxRAMPercentage=50
ENTRYPOINT ["/opt/kindred/bin/kindred"]
CMD ["serve", "/data", "--host", "0.0.0.0"]
