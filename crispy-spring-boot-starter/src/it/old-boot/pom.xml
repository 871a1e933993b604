<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.springframework.boot</groupId>
    <artifactId>spring-boot-starter-parent</artifactId>
    <version>3.4.13</version>
    <relativePath/>
  </parent>

  <groupId>com.example</groupId>
  <artifactId>old-boot</artifactId>
  <version>1</version>
  <description>A Boot that is too old for sharing contexts.</description>

  <properties>
    <!-- This Boot has a ByteBuddy from before JDK 25. -->
    <argLine>${short-lived-jvm} -Dnet.bytebuddy.experimental=true</argLine>
    <failIfNoTests>true</failIfNoTests>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.crispy</groupId>
      <artifactId>crispy-spring-boot-starter</artifactId>
      <version>@project.version@</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.platform</groupId>
      <artifactId>junit-platform-launcher</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
