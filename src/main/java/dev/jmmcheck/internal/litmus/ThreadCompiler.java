package dev.jmmcheck.internal.litmus;

import static dev.jmmcheck.internal.litmus.ScenarioCompiler.CELL;
import static dev.jmmcheck.internal.litmus.ScenarioCompiler.CELL_TYPE;
import static dev.jmmcheck.internal.litmus.ScenarioCompiler.MAIN;
import static dev.jmmcheck.internal.litmus.ScenarioCompiler.MAIN_TYPE;

import java.util.Collections;
import java.util.List;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.InstructionAdapter;

/**
 * Compiles one litmus thread to a {@code Runnable}. Registers are JVM locals; at its end the thread
 * copies the observed ones to fields of the same names.
 */
final class ThreadCompiler {
  // No register can have this name.
  private static final String TEST_FIELD = "Test";
  private static final int TEST_LOCAL = 1;
  private static final int FIRST_REGISTER_LOCAL = 2;
  private static final int MAX_CLASS_FILE_LINE = 0xFFFF;

  private final InstructionAdapter code;
  private final List<String> sortedRegisters;

  private ThreadCompiler(InstructionAdapter code, List<String> sortedRegisters) {
    this.code = code;
    this.sortedRegisters = sortedRegisters;
  }

  static byte[] compile(int index, Litmus.ThreadCode thread, List<String> results) {
    String name = ScenarioCompiler.threadClass(index);
    return ClassFile.build(
        name,
        new String[] {"java/lang/Runnable"},
        owner -> members(owner, name, thread, results),
        new LitmusException(
            thread.position(), "Thread" + index + " is too long for a JVM method (64 KB of code)"));
  }

  private static void members(
      ClassVisitor owner, String name, Litmus.ThreadCode thread, List<String> results) {
    owner.visitField(Opcodes.ACC_FINAL, TEST_FIELD, MAIN_TYPE, null, null).visitEnd();
    for (String register : results) {
      owner.visitField(0, register, "I", null, null).visitEnd();
    }
    ClassFile.constructor(
        owner,
        "(" + MAIN_TYPE + ")V",
        code -> {
          code.visitVarInsn(Opcodes.ALOAD, 0);
          code.visitVarInsn(Opcodes.ALOAD, 1);
          code.putfield(name, TEST_FIELD, MAIN_TYPE);
        });
    List<String> registers = List.copyOf(thread.registers().keySet());
    ClassFile.method(
        owner,
        0,
        "run",
        "()V",
        code -> new ThreadCompiler(code, registers).run(name, thread, results));
  }

  private void run(String name, Litmus.ThreadCode thread, List<String> results) {
    markLine(thread.position());
    code.visitVarInsn(Opcodes.ALOAD, 0);
    code.getfield(name, TEST_FIELD, MAIN_TYPE);
    code.visitVarInsn(Opcodes.ASTORE, TEST_LOCAL);
    thread
        .registers()
        .forEach(
            (register, value) ->
                statement(new Statement.Assign(register, new Expression.Literal(value))));
    statement(thread.body());
    for (String register : results) {
      // A register that only the final part names keeps its field's default of 0.
      if (thread.registers().containsKey(register)) {
        code.visitVarInsn(Opcodes.ALOAD, 0);
        code.visitVarInsn(Opcodes.ILOAD, localOf(register));
        code.putfield(name, register, "I");
      }
    }
  }

  private void statement(Statement statement) {
    if (statement instanceof Statement.Block block) {
      for (Statement inner : block.statements()) {
        statement(inner);
      }
    } else if (statement instanceof Statement.If choice) {
      Label otherwise = new Label();
      Label end = new Label();
      expression(choice.condition());
      code.ifeq(otherwise);
      statement(choice.then());
      code.goTo(end);
      code.mark(otherwise);
      statement(choice.otherwise());
      code.mark(end);
    } else if (statement instanceof Statement.Assign assign) {
      expression(assign.value());
      code.visitVarInsn(Opcodes.ISTORE, localOf(assign.register()));
    } else if (statement instanceof Statement.Perform perform) {
      expression(perform.access());
      if (perform.access().method().operation() != HandleMethod.Operation.SET) {
        code.pop();
      }
    } else {
      fence((Statement.Fence) statement);
    }
  }

  private void fence(Statement.Fence fence) {
    String method =
        switch (fence.mode()) {
          case ACQUIRE -> "acquire";
          case RELEASE -> "release";
          default -> "full";
        };
    markLine(fence.position());
    code.invokestatic("dev/jmmcheck/memory/Fence", method, "()V", false);
  }

  private void expression(Expression expression) {
    if (expression instanceof Expression.Literal literal) {
      code.iconst(literal.value());
    } else if (expression instanceof Expression.Register register) {
      code.visitVarInsn(Opcodes.ILOAD, localOf(register.name()));
    } else if (expression instanceof Expression.Chain chain) {
      expression(chain.first());
      for (Expression.Link link : chain.links()) {
        apply(link);
      }
    } else {
      access((Expression.Access) expression);
    }
  }

  private void access(Expression.Access access) {
    code.visitVarInsn(Opcodes.ALOAD, TEST_LOCAL);
    code.getfield(MAIN, access.location(), CELL_TYPE);
    for (Expression argument : access.arguments()) {
      expression(argument);
    }
    markLine(access.position());
    HandleMethod method = access.method();
    code.invokevirtual(CELL, method.cellMethod(), method.operation().descriptor, false);
  }

  /** Combines the value on the stack with the link's operand. */
  private void apply(Expression.Link link) {
    Expression operand = link.operand();
    switch (link.operator()) {
      case OR -> shortCircuit(Opcodes.IFNE, 1, operand);
      case AND -> shortCircuit(Opcodes.IFEQ, 0, operand);
      case EQUAL -> compare(Opcodes.IF_ICMPEQ, operand);
      case NOT_EQUAL -> compare(Opcodes.IF_ICMPNE, operand);
      case LESS -> compare(Opcodes.IF_ICMPLT, operand);
      case AT_MOST -> compare(Opcodes.IF_ICMPLE, operand);
      case GREATER -> compare(Opcodes.IF_ICMPGT, operand);
      case AT_LEAST -> compare(Opcodes.IF_ICMPGE, operand);
      case XOR -> calculate(Opcodes.IXOR, operand);
      case PLUS -> calculate(Opcodes.IADD, operand);
      case MINUS -> calculate(Opcodes.ISUB, operand);
      case TIMES -> calculate(Opcodes.IMUL, operand);
      case DIVIDE -> divide(link.position(), operand);
    }
  }

  private void calculate(int opcode, Expression operand) {
    expression(operand);
    code.visitInsn(opcode);
  }

  private void compare(int jump, Expression operand) {
    Label taken = new Label();
    expression(operand);
    code.visitJumpInsn(jump, taken);
    pushTruth(taken, 1);
  }

  private void shortCircuit(int jump, int valueIfTaken, Expression operand) {
    Label taken = new Label();
    code.visitJumpInsn(jump, taken);
    expression(operand);
    code.visitJumpInsn(jump, taken);
    pushTruth(taken, valueIfTaken);
  }

  private void pushTruth(Label taken, int valueIfTaken) {
    Label end = new Label();
    code.iconst(1 - valueIfTaken);
    code.goTo(end);
    code.mark(taken);
    code.iconst(valueIfTaken);
    code.mark(end);
  }

  /** The JVM's own exception would not say which division failed. */
  private void divide(Position position, Expression divisor) {
    Label nonZero = new Label();
    Type exception = Type.getType(ArithmeticException.class);
    expression(divisor);
    code.dup();
    code.ifne(nonZero);
    code.anew(exception);
    code.dup();
    code.aconst(DivisionByZero.messageFor(position));
    code.invokespecial(exception.getInternalName(), "<init>", "(Ljava/lang/String;)V", false);
    code.athrow();
    code.mark(nonZero);
    code.visitInsn(Opcodes.IDIV);
  }

  private void markLine(Position position) {
    Label here = new Label();
    code.mark(here);
    code.visitLineNumber(Math.min(position.line(), MAX_CLASS_FILE_LINE), here);
  }

  private int localOf(String register) {
    return FIRST_REGISTER_LOCAL + Collections.binarySearch(sortedRegisters, register);
  }
}
