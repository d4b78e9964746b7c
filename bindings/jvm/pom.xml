<?xml version="1.0" encoding="UTF-8"?>
<!-- Describes the jar that `build` makes: mvn install:install-file -Dfile=lgr.jar -DpomFile=pom.xml -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>idn.lgr</groupId>
  <artifactId>lgr</artifactId>
  <version>0.1.0</version>
  <packaging>jar</packaging>
  <name>lgr</name>
  <description>Checks IDN labels against Label Generation Rules (RFC 7940)</description>
  <licenses>
    <license><name>MIT</name></license>
    <license><name>Apache-2.0</name></license>
  </licenses>
</project>
