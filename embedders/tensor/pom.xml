<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.kindred</groupId>
    <artifactId>kindred-embedders-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>kindred-tensor</artifactId>
  <description>Tensors, gradients and layers, with the back end on Java arrays.</description>
  <dependencies>
    <dependency>
      <groupId>io.kindred</groupId>
      <artifactId>kindred-storage</artifactId>
    </dependency>
    <dependency>
      <groupId>io.kindred</groupId>
      <artifactId>kindred-hashing</artifactId>
    </dependency>
  </dependencies>
</project>
