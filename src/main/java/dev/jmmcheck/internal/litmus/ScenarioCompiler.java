package dev.jmmcheck.internal.litmus;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.InstructionAdapter;

/**
 * Compiles a litmus test to the scenario that a person would write for it:
 *
 * <pre>{@code
 * final class Test {
 *   final IntCell x = new IntCell(0);
 *
 *   public static void main(String[] arguments) {
 *     Test test = new Test();
 *     Thread0 thread0 = new Thread0(test);
 *     Threads.run(thread0);
 *     Outcomes.record(thread0.r0, test.x.getPlain());
 *   }
 * }
 * }</pre>
 *
 * <p>The outcome has the values of {@link Litmus#observed()}, in that order. The reads after the
 * join can see only the last writes, so they add no execution.
 */
final class ScenarioCompiler {
  static final String PACKAGE = "litmus";
  static final String MAIN = PACKAGE + "/Test";
  static final String MAIN_TYPE = "L" + MAIN + ";";
  static final String CELL = "dev/jmmcheck/memory/IntCell";
  static final String CELL_TYPE = "L" + CELL + ";";

  private static final int TEST_LOCAL = 1;
  private static final int FIRST_THREAD_LOCAL = 2;

  private final Litmus litmus;
  private final List<Place> observed;

  private ScenarioCompiler(Litmus litmus) {
    this.litmus = litmus;
    observed = litmus.observed();
  }

  static ScenarioClasses compile(Litmus litmus) {
    return new ScenarioCompiler(litmus).classes();
  }

  static String threadClass(int thread) {
    return PACKAGE + "/Thread" + thread;
  }

  private ScenarioClasses classes() {
    Map<String, byte[]> files = new HashMap<>();
    LitmusException tooLarge =
        new LitmusException(
            new Position(1, 1),
            "the test has too many threads, locations or observed places for a JVM method");
    files.put(MAIN + ".class", ClassFile.build(MAIN, new String[0], this::members, tooLarge));
    for (int thread = 0; thread < litmus.threads().size(); thread++) {
      List<String> results = new ArrayList<>();
      for (Place place : observed) {
        if (place.thread() == thread) {
          results.add(place.name());
        }
      }
      files.put(
          threadClass(thread) + ".class",
          ThreadCompiler.compile(thread, litmus.threads().get(thread), results));
    }
    return new ScenarioClasses(files);
  }

  private void members(ClassVisitor owner) {
    for (String location : litmus.locations().keySet()) {
      owner.visitField(Opcodes.ACC_FINAL, location, CELL_TYPE, null, null).visitEnd();
    }
    ClassFile.constructor(owner, "()V", this::createCells);
    ClassFile.method(
        owner,
        Opcodes.ACC_STATIC,
        "main",
        "([Ljava/lang/String;)V",
        code -> {
          code.anew(Type.getObjectType(MAIN));
          code.dup();
          code.invokespecial(MAIN, "<init>", "()V", false);
          code.visitVarInsn(Opcodes.ASTORE, TEST_LOCAL);
          runThreads(code);
          recordOutcome(code);
        });
  }

  private void createCells(InstructionAdapter code) {
    for (Map.Entry<String, Integer> location : litmus.locations().entrySet()) {
      code.visitVarInsn(Opcodes.ALOAD, 0);
      code.anew(Type.getObjectType(CELL));
      code.dup();
      code.iconst(location.getValue());
      code.invokespecial(CELL, "<init>", "(I)V", false);
      code.putfield(MAIN, location.getKey(), CELL_TYPE);
    }
  }

  private void runThreads(InstructionAdapter code) {
    code.iconst(litmus.threads().size());
    code.newarray(Type.getType(Runnable.class));
    for (int thread = 0; thread < litmus.threads().size(); thread++) {
      code.anew(Type.getObjectType(threadClass(thread)));
      code.dup();
      code.visitVarInsn(Opcodes.ALOAD, TEST_LOCAL);
      code.invokespecial(threadClass(thread), "<init>", "(" + MAIN_TYPE + ")V", false);
      code.visitVarInsn(Opcodes.ASTORE, FIRST_THREAD_LOCAL + thread);
      code.dup();
      code.iconst(thread);
      code.visitVarInsn(Opcodes.ALOAD, FIRST_THREAD_LOCAL + thread);
      code.visitInsn(Opcodes.AASTORE);
    }
    code.invokestatic("dev/jmmcheck/memory/Threads", "run", "([Ljava/lang/Runnable;)V", false);
  }

  private void recordOutcome(InstructionAdapter code) {
    code.iconst(observed.size());
    code.newarray(Type.getType(Object.class));
    for (int i = 0; i < observed.size(); i++) {
      Place place = observed.get(i);
      code.dup();
      code.iconst(i);
      if (place.isLocation()) {
        code.visitVarInsn(Opcodes.ALOAD, TEST_LOCAL);
        code.getfield(MAIN, place.name(), CELL_TYPE);
        code.invokevirtual(CELL, "getPlain", "()I", false);
      } else {
        code.visitVarInsn(Opcodes.ALOAD, FIRST_THREAD_LOCAL + place.thread());
        code.getfield(threadClass(place.thread()), place.name(), "I");
      }
      code.invokestatic("java/lang/Integer", "valueOf", "(I)Ljava/lang/Integer;", false);
      code.visitInsn(Opcodes.AASTORE);
    }
    code.invokestatic("dev/jmmcheck/Outcomes", "record", "([Ljava/lang/Object;)V", false);
  }
}
