<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.smclab</groupId>
    <artifactId>smclab-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>equations</artifactId>
  <description>Models written as equations, compiled to operations on the whole cloud</description>

  <dependencies>
    <dependency>
      <groupId>io.smclab</groupId>
      <artifactId>engine</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-statistics-distribution</artifactId>
      <version>1.1</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <!-- Each shape of a dynamic concatenation costs a cold JVM milliseconds while a model loads. -->
          <compilerArgs combine.children="append">
            <arg>-XDstringConcat=inline</arg>
          </compilerArgs>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <excludes>
            <exclude>**/AllocationTest.java</exclude>
          </excludes>
        </configuration>
        <executions>
          <!-- The scalar kernels allocate nothing even before they are compiled. -->
          <execution>
            <id>allocation</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <includes>
                <include>**/AllocationTest.java</include>
              </includes>
              <excludes combine.self="override"/>
              <systemPropertyVariables>
                <smclab.kernels>scalar</smclab.kernels>
              </systemPropertyVariables>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
