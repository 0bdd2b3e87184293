<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.kindred</groupId>
    <artifactId>kindred-embedders-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>kindred-lineage</artifactId>
  <description>Sketches of checkpoints, and the verdict on how two are related.</description>
  <dependencies>
    <dependency>
      <groupId>io.kindred</groupId>
      <artifactId>kindred-tensor</artifactId>
    </dependency>
  </dependencies>
</project>
