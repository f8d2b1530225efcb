<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.wearline</groupId>
    <artifactId>wearline</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>wearline-transforms</artifactId>
  <description>The whole Beam library. It brings the modules in its folder, and tests them together.</description>

  <properties>
    <!-- make soak runs these instead. -->
    <excludedGroups>soak</excludedGroups>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.wearline</groupId>
      <artifactId>wearline-core</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.wearline</groupId>
      <artifactId>wearline-analyses</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.wearline</groupId>
      <artifactId>wearline-io-files</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.wearline</groupId>
      <artifactId>wearline-io-kafka</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.wearline</groupId>
      <artifactId>wearline-io-databases</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.beam</groupId>
      <artifactId>beam-runners-direct-java</artifactId>
      <scope>test</scope>
    </dependency>
    <!-- TestPipeline and PAssert are built on JUnit 4. -->
    <dependency>
      <groupId>junit</groupId>
      <artifactId>junit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.dhatim</groupId>
      <artifactId>fastexcel</artifactId>
      <version>0.20.2</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
