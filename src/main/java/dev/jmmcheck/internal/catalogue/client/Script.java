package dev.jmmcheck.internal.catalogue.client;

import dev.jmmcheck.spec.Call;
import dev.jmmcheck.spec.Client;
import dev.jmmcheck.spec.Specification;

/**
 * A client written as text, such as {@code P/Pt,t/tt}: the calls before the threads, the threads
 * with commas between them, and the calls after them. Or {@code 2x4}: every client of up to two
 * threads and four calls.
 */
final class Script {
  /** What the letters mean. */
  interface Letters {
    /** The {@code item} is the number of capitals up to and with this letter. */
    Call call(char letter, int item);
  }

  private Script() {}

  static <S> S check(Specification<S, ?> specification, String text, Letters letters) {
    if (isSize(text)) {
      return specification.checkEveryClient(text.charAt(0) - '0', text.charAt(2) - '0');
    }
    Client<S> client = specification.client();
    int items = 0;
    for (int start = 0, end = 0; start <= text.length(); start = ++end) {
      while (end < text.length() && text.charAt(end) >= 'A') {
        end++;
      }
      Call[] calls = new Call[end - start];
      for (int i = 0; i < calls.length; i++) {
        char letter = text.charAt(start + i);
        calls[i] = letters.call(letter, letter < 'a' ? ++items : items);
      }
      client =
          start == 0
              ? client.before(calls)
              : end == text.length() ? client.after(calls) : client.thread(calls);
    }
    return client.check();
  }

  /** At least the number of calls and threads together, to size a bounded structure. */
  static int room(String text) {
    return isSize(text) ? text.charAt(0) - '0' + text.charAt(2) - '0' : text.length();
  }

  private static boolean isSize(String text) {
    return text.indexOf('/') < 0;
  }
}
