package dev.jmmcheck.internal.jpf.extension;

import dev.jmmcheck.internal.scenario.Refusal;
import gov.nasa.jpf.vm.ElementInfo;
import gov.nasa.jpf.vm.MethodInfo;
import gov.nasa.jpf.vm.NativeStackFrame;
import gov.nasa.jpf.vm.ThreadInfo;
import gov.nasa.jpf.vm.Types;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Refuses text that is not ASCII. JPF's strings garble it, so that unequal ones can be equal. */
final class AsciiStrings {
  private static final int LAST_ASCII = 0x7F;

  /** The methods of {@code StringUTF16} that also run for ASCII strings. */
  private static final Set<String> NARROW = Set.of("<clinit>", "isBigEndian", "compress");

  private AsciiStrings() {}

  static void check(String text) {
    text.chars().forEach(AsciiStrings::checkCharacter);
  }

  static void checkEntry(MethodInfo method) {
    if ("java.lang.StringUTF16".equals(method.getClassName())
        && !NARROW.contains(method.getName())) {
      throw refusal();
    }
  }

  /** Looks at what a native method is given, and at its result once it has one. */
  static void checkNative(ThreadInfo thread, NativeStackFrame frame) {
    MethodInfo method = frame.getMethodInfo();
    if (!method.getClassName().startsWith("java.lang.String")) {
      return;
    }
    // The first two of a peer's arguments are its environment and the receiver.
    Object[] arguments = frame.getArguments();
    checkObject(thread, arguments[1]);
    byte[] types = method.getArgumentTypes();
    for (int i = 0; i < types.length; i++) {
      if (arguments[i + 2] instanceof Character letter) {
        checkCharacter(letter);
      } else if (types[i] == Types.T_ARRAY || types[i] == Types.T_REFERENCE) {
        checkObject(thread, arguments[i + 2]);
      }
    }
    if (method.isReferenceReturnType()) {
      checkObject(thread, frame.getReturnValue());
    }
  }

  private static void checkObject(ThreadInfo thread, @Nullable Object reference) {
    ElementInfo object = reference instanceof Integer number ? thread.getElementInfo(number) : null;
    if (object == null) {
      return;
    }
    switch (object.getClassInfo().getName()) {
      case "java.lang.String" -> checkObject(thread, object.getReferenceField("value"));
      case "[C" -> check(new String(object.asCharArray()));
      case "[B" -> {
        for (byte letter : object.asByteArray()) {
          checkCharacter(Byte.toUnsignedInt(letter));
        }
      }
      default -> {}
    }
  }

  private static void checkCharacter(int letter) {
    if (letter > LAST_ASCII) {
      throw refusal();
    }
  }

  private static Refusal refusal() {
    return new Refusal("a string that is not ASCII");
  }
}
