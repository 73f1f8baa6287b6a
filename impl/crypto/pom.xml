<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>ladon</groupId>
    <artifactId>ladon-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>ladon-crypto</artifactId>
  <description>BLS, hashing and client signatures behind the core's interfaces</description>

  <properties>
    <library.skip>false</library.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>ladon</groupId>
      <artifactId>ladon-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.wavesplatform</groupId>
      <artifactId>blst-java</artifactId>
      <version>0.3.15</version>
    </dependency>
    <!-- Loads on Linux x86-64 only; elsewhere the JDK verifies Ed25519. -->
    <dependency>
      <groupId>software.amazon.cryptools</groupId>
      <artifactId>AmazonCorrettoCryptoProvider</artifactId>
      <version>2.5.0</version>
      <classifier>linux-x86_64</classifier>
    </dependency>
    <!-- Checks the order of Ed25519 keys. It also has a second BLS12-381, to test ours against. -->
    <dependency>
      <groupId>org.bouncycastle</groupId>
      <artifactId>bcprov-jdk18on</artifactId>
      <version>1.87</version>
    </dependency>
  </dependencies>
</project>
