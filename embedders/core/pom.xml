<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.kindred</groupId>
    <artifactId>kindred-embedders-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>kindred-embedders-core</artifactId>
  <description>What an encoder is, and how one is trained and stored.</description>
  <dependencies>
    <dependency>
      <groupId>io.kindred</groupId>
      <artifactId>kindred-tensor</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-math3</artifactId>
    </dependency>
  </dependencies>
  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <id>test-jar</id>
            <phase>package</phase>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
