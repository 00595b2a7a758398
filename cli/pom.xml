<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.pleat</groupId>
    <artifactId>pleat</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>pleat-cli</artifactId>
  <description>The pleat command: runs the libraries in process, or calls a gateway.</description>

  <dependencies>
    <dependency>
      <groupId>io.pleat</groupId>
      <artifactId>pleat-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.pleat</groupId>
      <artifactId>pleat-logstream</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.pleat</groupId>
      <artifactId>pleat-savestream</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.pleat</groupId>
      <artifactId>pleat-dedup</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.pleat</groupId>
      <artifactId>pleat-proto</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>io.grpc</groupId>
      <artifactId>grpc-netty-shaded</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
    </dependency>
    <dependency>
      <groupId>io.pleat</groupId>
      <artifactId>pleat-core</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>pleat</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <archive>
            <manifest>
              <mainClass>io.pleat.cli.Pleat</mainClass>
              <addClasspath>true</addClasspath>
              <classpathPrefix>lib/</classpathPrefix>
              <addDefaultImplementationEntries>true</addDefaultImplementationEntries>
            </manifest>
            <manifestEntries>
              <!-- For zstd's native library. As a JVM flag, this would turn off part of class-data sharing. -->
              <Enable-Native-Access>ALL-UNNAMED</Enable-Native-Access>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
