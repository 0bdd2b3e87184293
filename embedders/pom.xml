<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.kindred</groupId>
    <artifactId>kindred-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>kindred-embedders-parent</artifactId>
  <packaging>pom</packaging>
  <description>Tensors, encoders and their training.</description>
  <modules>
    <module>tensor</module>
    <module>nd4j</module>
    <module>core</module>
    <module>graph-encoders</module>
    <module>networks</module>
    <module>model-encoders</module>
    <module>lineage</module>
    <module>all</module>
  </modules>
  <dependencies>
    <dependency>
      <groupId>io.kindred</groupId>
      <artifactId>kindred-storage</artifactId>
      <type>test-jar</type>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
