package dev.crispy.internal.spring.rules;

import org.junit.platform.launcher.LauncherSession;
import org.junit.platform.launcher.LauncherSessionListener;

/** Gives each session of JUnit's launcher a report of the rules, and prints it at the end. */
public final class RulesListener implements LauncherSessionListener {
    @Override
    public void launcherSessionOpened(LauncherSession session) {
        RulesReport.open();
    }

    @Override
    public void launcherSessionClosed(LauncherSession session) {
        RulesReport.close();
    }
}
