package dev.jmmcheck.internal.standin.time;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.Locale;
import java.util.TimeZone;

/** The calendars that start at the current time, which is the scenario's. */
public final class CalendarCalls {
  private CalendarCalls() {}

  public static Calendar getInstance() {
    return atNow(Calendar.getInstance());
  }

  public static Calendar getInstance(TimeZone zone) {
    return atNow(Calendar.getInstance(zone));
  }

  public static Calendar getInstance(Locale locale) {
    return atNow(Calendar.getInstance(locale));
  }

  public static Calendar getInstance(TimeZone zone, Locale locale) {
    return atNow(Calendar.getInstance(zone, locale));
  }

  public static GregorianCalendar newGregorianCalendar() {
    return newGregorianCalendar(TimeZone.getDefault());
  }

  public static GregorianCalendar newGregorianCalendar(TimeZone zone) {
    return newGregorianCalendar(zone, Locale.getDefault(Locale.Category.FORMAT));
  }

  public static GregorianCalendar newGregorianCalendar(Locale locale) {
    return newGregorianCalendar(TimeZone.getDefault(), locale);
  }

  public static GregorianCalendar newGregorianCalendar(TimeZone zone, Locale locale) {
    return atNow(new GregorianCalendar(zone, locale));
  }

  private static <T extends Calendar> T atNow(T calendar) {
    Intrinsics.noteClock();
    calendar.setTimeInMillis(SystemCalls.currentTimeMillis());
    return calendar;
  }
}
