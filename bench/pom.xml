<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.pleat</groupId>
    <artifactId>pleat</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>pleat-bench</artifactId>
  <description>Benchmarks, each beside its peer.</description>

  <dependencies>
    <dependency>
      <groupId>io.kaitai</groupId>
      <artifactId>kaitai-struct-runtime</artifactId>
      <version>0.11</version>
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
      <artifactId>pleat-parcode</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.pleat</groupId>
      <artifactId>pleat-spritefs</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.pleat</groupId>
      <artifactId>pleat-system-tests</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jmh</groupId>
      <artifactId>jmh-core</artifactId>
      <version>1.37</version>
    </dependency>
    <dependency>
      <groupId>io.pleat</groupId>
      <artifactId>pleat-store</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <annotationProcessorPaths combine.children="append">
            <path>
              <groupId>org.openjdk.jmh</groupId>
              <artifactId>jmh-generator-annprocess</artifactId>
              <version>1.37</version>
            </path>
          </annotationProcessorPaths>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
