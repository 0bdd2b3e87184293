<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.kindred</groupId>
    <artifactId>kindred-embedders-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>kindred-model-encoders</artifactId>
  <description>The encoders of trained models, with editors and learned optimisers.</description>
  <dependencies>
    <dependency>
      <groupId>io.kindred</groupId>
      <artifactId>kindred-networks</artifactId>
    </dependency>
    <dependency>
      <groupId>io.kindred</groupId>
      <artifactId>kindred-embedders-core</artifactId>
      <type>test-jar</type>
    </dependency>
    <dependency>
      <groupId>io.kindred</groupId>
      <artifactId>kindred-networks</artifactId>
      <type>test-jar</type>
    </dependency>
    <dependency>
      <groupId>io.kindred</groupId>
      <artifactId>kindred-nd4j</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-math3</artifactId>
    </dependency>
  </dependencies>
</project>
