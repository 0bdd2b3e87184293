<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>plugin</id>
  <formats>
    <format>zip</format>
  </formats>
  <includeBaseDirectory>false</includeBaseDirectory>
  <files>
    <file>
      <source>src/dist/plugin-descriptor.properties</source>
      <filtered>true</filtered>
    </file>
    <file>
      <source>src/dist/plugin-security.policy</source>
    </file>
    <file>
      <source>../../LICENSE</source>
    </file>
    <file>
      <source>../../NOTICE</source>
    </file>
  </files>
  <dependencySets>
    <!-- A node has its own Lucene and RoaringBitmap, and refuses a second copy. It reads no user's
         file and trains nothing, so it needs neither the parsers nor ND4J. -->
    <dependencySet>
      <includes>
        <include>io.kindred:kindred-opensearch</include>
        <include>io.kindred:kindred-index</include>
        <include>io.kindred:kindred-tensor</include>
        <include>io.kindred:kindred-embedders-core</include>
        <include>io.kindred:kindred-graph-encoders</include>
        <include>io.kindred:kindred-networks</include>
        <include>io.kindred:kindred-model-encoders</include>
        <include>io.kindred:kindred-lineage</include>
        <include>io.kindred:kindred-hashing</include>
        <include>io.kindred:kindred-storage</include>
        <include>org.openscience.cdk:*</include>
        <include>uk.ac.ebi.beam:*</include>
        <include>javax.vecmath:vecmath</include>
        <include>org.apache.commons:commons-math3</include>
      </includes>
    </dependencySet>
  </dependencySets>
</assembly>
