<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.kindred</groupId>
    <artifactId>kindred-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>kindred-cluster</artifactId>
  <packaging>pom</packaging>
  <description>Kindred past one machine, on existing engines. Built with -Pcluster.</description>

  <modules>
    <module>opensearch</module>
    <module>spark</module>
  </modules>

  <properties>
    <opensearch.version>2.19.6</opensearch.version>
    <opensearch.built>${maven.multiModuleProjectDirectory}/cluster/opensearch/target</opensearch.built>
  </properties>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-surefire-plugin</artifactId>
          <configuration>
            <systemPropertyVariables>
              <kindred.plugin>${opensearch.built}/kindred-opensearch-${project.version}.zip</kindred.plugin>
              <kindred.opensearch>${opensearch.built}/opensearch-${opensearch.version}.zip</kindred.opensearch>
            </systemPropertyVariables>
          </configuration>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>
</project>
