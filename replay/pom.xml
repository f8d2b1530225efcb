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

  <artifactId>wearline-replay</artifactId>
  <description>Moves readings around: the fleet generator, files to Kafka and Kafka to files.</description>

  <dependencies>
    <dependency>
      <groupId>dev.wearline</groupId>
      <artifactId>wearline-transforms</artifactId>
    </dependency>
    <dependency>
      <groupId>de.siegmar</groupId>
      <artifactId>fastcsv</artifactId>
    </dependency>
    <dependency>
      <groupId>commons-io</groupId>
      <artifactId>commons-io</artifactId>
    </dependency>
  </dependencies>
</project>
