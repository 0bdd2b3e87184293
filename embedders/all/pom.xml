<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.kindred</groupId>
    <artifactId>kindred-embedders-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>kindred-embedders</artifactId>
  <description>Every encoder and back end.</description>
  <dependencies>
    <dependency>
      <groupId>io.kindred</groupId>
      <artifactId>kindred-graph-encoders</artifactId>
    </dependency>
    <dependency>
      <groupId>io.kindred</groupId>
      <artifactId>kindred-model-encoders</artifactId>
    </dependency>
    <dependency>
      <groupId>io.kindred</groupId>
      <artifactId>kindred-lineage</artifactId>
    </dependency>
    <dependency>
      <groupId>io.kindred</groupId>
      <artifactId>kindred-nd4j</artifactId>
    </dependency>
  </dependencies>
</project>
