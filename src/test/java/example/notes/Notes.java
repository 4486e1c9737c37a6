package example.notes;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Marks a scenario that must be verified with exactly these notes. */
@Retention(RetentionPolicy.RUNTIME)
@interface Notes {
  String[] value();
}
