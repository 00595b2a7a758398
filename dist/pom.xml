<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.pleat</groupId>
    <artifactId>pleat</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>pleat-dist</artifactId>
  <packaging>pom</packaging>
  <description>The package: target/pleat-VERSION.tar.gz at the root.</description>

  <!-- Only so that they are built first. -->
  <dependencies>
    <dependency>
      <groupId>io.pleat</groupId>
      <artifactId>pleat-cli</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.pleat</groupId>
      <artifactId>pleat-gateway</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.pleat</groupId>
      <artifactId>pleat-logstream-service</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.pleat</groupId>
      <artifactId>pleat-savestream-service</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.pleat</groupId>
      <artifactId>pleat-dedup-service</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.pleat</groupId>
      <artifactId>pleat-parcode-service</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.pleat</groupId>
      <artifactId>pleat-spritefs-service</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.6.4</version>
        <executions>
          <execution>
            <goals>
              <goal>exec</goal>
            </goals>
            <phase>package</phase>
            <configuration>
              <executable>${project.basedir}/assemble</executable>
              <arguments>
                <argument>${project.version}</argument>
              </arguments>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
