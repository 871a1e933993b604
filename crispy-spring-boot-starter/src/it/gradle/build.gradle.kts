plugins { java }

repositories { mavenLocal(); mavenCentral() }

val crispyAgent = configurations.create("crispyAgent")

dependencies {
    testImplementation(enforcedPlatform("org.springframework.boot:spring-boot-dependencies:4.2.0"))
    testImplementation("dev.crispy:crispy-spring-boot-starter:1.0.0")
    testRuntimeOnly("org.junit.platform:junit-platform-launcher")
    crispyAgent("dev.crispy:crispy-core:1.0.0") { isTransitive = false }
}

tasks.test {
    useJUnitPlatform()
    jvmArgs("-javaagent:${crispyAgent.asPath}")
}
