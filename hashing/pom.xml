<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.kindred</groupId>
    <artifactId>kindred-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>kindred-hashing</artifactId>
  <description>Transport distances, sorted coordinates, Fourier features and hash codes.</description>

  <dependencies>
    <dependency>
      <groupId>io.kindred</groupId>
      <artifactId>kindred-storage</artifactId>
      <type>test-jar</type>
    </dependency>
  </dependencies>
</project>
