<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.mywire</groupId>
    <artifactId>mywire-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>mywire-capture</artifactId>
  <description>Captured MySQL traffic as conversations.</description>

  <dependencies>
    <dependency>
      <groupId>dev.mywire</groupId>
      <artifactId>mywire-binlog</artifactId>
    </dependency>
    <dependency>
      <groupId>com.github.luben</groupId>
      <artifactId>zstd-jni</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
