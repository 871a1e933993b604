<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.springframework.boot</groupId>
    <artifactId>spring-boot-starter-parent</artifactId>
    <version>@spring-boot.version@</version>
    <relativePath/>
  </parent>

  <groupId>com.example</groupId>
  <artifactId>features</artifactId>
  <version>1</version>
  <description>Beans that real libraries inspect. Each test runs with no spy and with every bean spied on, with and without an agent.</description>

  <properties>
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
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-webmvc</artifactId>
    </dependency>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-validation</artifactId>
    </dependency>
    <dependency>
      <groupId>org.springframework.batch</groupId>
      <artifactId>spring-batch-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.springframework.kafka</groupId>
      <artifactId>spring-kafka</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution>
            <id>default-test</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>${short-lived-jvm} -Dcrispy.enabled=false</argLine>
            </configuration>
          </execution>
          <execution>
            <id>no-agent</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>${short-lived-jvm} -Dcrispy.enabled=false -XX:+DisableAttachMechanism -Dno-agent=true</argLine>
            </configuration>
          </execution>
          <execution>
            <id>spied</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>${short-lived-jvm} -Dcrispy.beans=com.example.*</argLine>
            </configuration>
          </execution>
          <execution>
            <id>spied-with-no-agent</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>${short-lived-jvm} -Dcrispy.beans=com.example.* -XX:+DisableAttachMechanism -Dno-agent=true</argLine>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
