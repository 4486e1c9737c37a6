package dev.jmmcheck.internal.rewrite.site;

import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

/**
 * A call that may reach code which is not rewritten.
 *
 * @param owner the internal name of the class that the call names
 */
public record ForeignCall(String owner, String name, String descriptor, Kind kind) {
  public static final ForeignCall STRING_VALUE_OF =
      new ForeignCall(
          "java/lang/String", "valueOf", "(Ljava/lang/Object;)Ljava/lang/String;", Kind.STATIC);

  /** How the method is chosen. Only a virtual and a special call pass a receiver. */
  public enum Kind {
    STATIC,
    VIRTUAL,
    SPECIAL,
    NEW,
    /** A rewritten constructor's call of its foreign superclass's, which only the JVM can make. */
    SUPER_CONSTRUCTOR;

    public static Kind of(int opcode, String name) {
      if (opcode == INVOKESPECIAL) {
        return name.equals("<init>") ? NEW : SPECIAL;
      }
      return opcode == INVOKESTATIC ? STATIC : VIRTUAL;
    }

    public boolean hasReceiver() {
      return this == VIRTUAL || this == SPECIAL;
    }
  }
}
