package dev.jmmcheck.internal.cli;

import dev.jmmcheck.internal.check.Conclusion;

/** The process's exit codes. Scripts depend on them. */
final class ExitCode {
  static final int OK = 0;
  static final int VIOLATED = 1;
  static final int REFUSED = 2;
  static final int INCOMPLETE = 3;
  static final int INTERNAL_ERROR = 70;

  private ExitCode() {}

  static int of(Conclusion conclusion) {
    return switch (conclusion.status()) {
      case VERIFIED -> OK;
      case VIOLATED -> VIOLATED;
      case INCOMPLETE -> INCOMPLETE;
    };
  }
}
