package example.existing;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Marks a scenario that must be refused with these words, at a line of its own. */
@Retention(RetentionPolicy.RUNTIME)
@interface Refused {
  String value();
}
