<configuration>
  <include resource="org/springframework/boot/logging/logback/defaults.xml"/>
  <include resource="org/springframework/boot/logging/logback/console-appender.xml"/>
  <!-- A test provokes the error that this logger reports. -->
  <logger name="org.springframework.aop.interceptor.SimpleAsyncUncaughtExceptionHandler" level="OFF"/>
  <root level="WARN">
    <appender-ref ref="CONSOLE"/>
  </root>
</configuration>
