package dev.jmmcheck.internal.runtime.resume;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DCONST_0;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP_X2;
import static org.objectweb.asm.Opcodes.FCONST_0;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFNONNULL;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.LCONST_0;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.POP2;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.SIPUSH;
import static org.objectweb.asm.Opcodes.SWAP;
import static org.objectweb.asm.Opcodes.V17;

import dev.jmmcheck.internal.runtime.resume.FrameFields.Field;
import dev.jmmcheck.internal.runtime.resume.FrameValues.Value;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.AnalyzerAdapter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Writes the resumable copy of one method, in a class whose objects are its saved frames.
 *
 * <pre>{@code
 * static int pop(Object self, SavedStack stack) {
 *   if (stack.outermost != null) { take the frame; restore its values; goto its call; }
 *   ...
 *   call: value = Copy7.getFieldReference(top, site, stack);
 *   if (stack.outermost != null) { stack.outermost = a frame with the live values; return 0; }
 *   ...
 * }
 * }</pre>
 *
 * <p>The copy of a constructor must be a constructor to keep its name. It runs on a spare object,
 * and takes the real one after its other arguments.
 */
final class MethodCopier {
  /**
   * A copy that a call may run.
   *
   * @param guard accepts the receivers for which it does; null if it always does
   */
  record Callee(String className, @Nullable Predicate<@Nullable Object> guard) {}

  /** A call of a copy, and the labels of the call and of the code that saves the frame. */
  private record Point(
      MethodInsnNode original, Callee callee, FrameValues values, Label call, Label save) {}

  private static final Type OBJECT = Type.getType(Object.class);
  private static final Type STACK = Type.getType(SavedStack.class);
  private static final Type METHOD = Type.getType(Method.class);
  private static final Type GUARD = Type.getType(Predicate.class);
  private static final String LOADER = Type.getInternalName(CopyLoader.class);
  private static final Handle CALL_SITE =
      new Handle(
          H_INVOKESTATIC,
          LOADER,
          "callSite",
          "(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;"
              + "Ljava/lang/invoke/MethodType;I)Ljava/lang/invoke/CallSite;",
          false);

  /** How many operands the added code needs beyond the original's. */
  private static final int EXTRA_OPERANDS = 6;

  private final Class<?> owner;
  private final MethodNode original;
  private final String className;
  private final MethodNode copy;
  private final FrameFields fields;
  private final List<Point> points = new ArrayList<>();
  private final List<Object> constants = new ArrayList<>();
  private final int stackLocal;

  /** Holds the saved frame, or else a call's receiver. The call's arguments come after it. */
  private final int spareLocal;

  /** The original's code must have expanded frames. */
  MethodCopier(
      Class<?> owner,
      MethodNode original,
      String className,
      Function<MethodInsnNode, List<Callee>> calleesOf,
      UnaryOperator<Type> checkedType) {
    this.owner = owner;
    this.original = original;
    this.className = className;
    fields = new FrameFields(className, checkedType);
    boolean isStatic = (original.access & ACC_STATIC) != 0;
    boolean constructs = original.name.equals("<init>");
    String descriptor = descriptorOfCopy(original.name, original.desc, isStatic);
    copy =
        new MethodNode(
            constructs ? ACC_PUBLIC : ACC_PUBLIC | ACC_STATIC,
            original.name,
            descriptor,
            null,
            null);
    int stackParameter = (Type.getArgumentsAndReturnSizes(descriptor) >> 2) - (constructs ? 1 : 2);
    stackLocal = Math.max(original.maxLocals, stackParameter);
    spareLocal = stackLocal + 1;
    copy.maxLocals = spareLocal + 1;
    copy.maxStack = original.maxStack + EXTRA_OPERANDS;

    var restore = new Label();
    if (stackLocal != stackParameter) {
      copy.visitVarInsn(ALOAD, stackParameter);
      copy.visitVarInsn(ASTORE, stackLocal);
    }
    jumpIfSaved(restore);
    if (!isStatic) {
      copy.visitVarInsn(ALOAD, constructs ? stackParameter - 1 : 0);
      copy.visitTypeInsn(CHECKCAST, Type.getInternalName(owner));
      copy.visitVarInsn(ASTORE, 0);
    }
    writeBody(calleesOf);
    copy.visitLabel(restore);
    if (points.size() > 1 || (points.size() == 1 && !points.get(0).values.isEmpty())) {
      writeRestoringAndSaving();
    } else {
      writeWithoutFrame();
    }
  }

  int size() {
    return ClassCode.sizeOf(copy);
  }

  /** The guards and the call sites that the class asks its loader for. */
  List<Object> constants() {
    return constants;
  }

  byte[] toClassFile(@Nullable String sourceFile) {
    var writer = new ClassWriter(0);
    writer.visit(V17, ACC_PUBLIC | ACC_FINAL, className, null, CopyLoader.SUPERCLASS, null);
    writer.visitSource(sourceFile, null);
    fields.declareIn(writer);
    copy.accept(writer);
    MethodVisitor initializer = writer.visitMethod(ACC_STATIC, "<clinit>", "()V", null, null);
    for (int i = 0; i < constants.size(); i++) {
      if (constants.get(i) instanceof Predicate<?>) {
        writer.visitField(ACC_STATIC | ACC_FINAL, "guard" + i, GUARD.getDescriptor(), null, null);
        initializer.visitLdcInsn(Type.getObjectType(className));
        initializer.visitIntInsn(SIPUSH, i);
        initializer.visitMethodInsn(
            INVOKESTATIC, LOADER, "constant", "(Ljava/lang/Class;I)" + OBJECT, false);
        initializer.visitTypeInsn(CHECKCAST, GUARD.getInternalName());
        initializer.visitFieldInsn(PUTSTATIC, className, "guard" + i, GUARD.getDescriptor());
      }
    }
    initializer.visitInsn(RETURN);
    initializer.visitMaxs(2, 0);
    return writer.toByteArray();
  }

  /** A receiver is an Object, since the caller's loader may not know its class. */
  private static String descriptorOfCopy(String name, String descriptor, boolean isStatic) {
    int end = descriptor.indexOf(')');
    String parameters = descriptor.substring(1, end);
    String all =
        isStatic ? parameters : name.equals("<init>") ? parameters + OBJECT : OBJECT + parameters;
    return "(" + all + STACK + descriptor.substring(end);
  }

  private void writeBody(Function<MethodInsnNode, List<Callee>> calleesOf) {
    String ownerName = Type.getInternalName(owner);
    var types = new AnalyzerAdapter(ownerName, original.access, original.name, original.desc, null);
    BitSet[] live = LiveLocals.of(original);
    original.tryCatchBlocks.forEach(block -> block.accept(copy));
    int index = 0;
    for (AbstractInsnNode instruction : original.instructions) {
      if (instruction instanceof MethodInsnNode call && types.stack != null) {
        List<Callee> callees = calleesOf.apply(call);
        if (callees.isEmpty()) {
          call.accept(copy);
        } else {
          writeCall(call, callees, FrameValues.at(call, types, live[index], ownerName));
        }
      } else if (instruction instanceof InvokeDynamicInsnNode call
          && EngineLambdas.isMadeBy(call)) {
        copy.visitInvokeDynamicInsn(call.name, call.desc, CALL_SITE, constants.size());
        constants.add((Supplier<?>) () -> EngineLambdas.link(owner, call));
      } else if (!(instruction instanceof FrameNode)) {
        instruction.accept(copy);
      }
      instruction.accept(types);
      index++;
    }
    // The message of a NullPointerException names them.
    if (original.localVariables != null) {
      original.localVariables.forEach(local -> local.accept(copy));
    }
  }

  private void writeCall(MethodInsnNode call, List<Callee> callees, FrameValues values) {
    Callee first = callees.get(0);
    if (call.name.equals("<init>")) {
      spillArguments(call);
      copy.visitVarInsn(ASTORE, spareLocal);
      copy.visitTypeInsn(NEW, first.className);
      loadArguments(call);
      copy.visitVarInsn(ALOAD, spareLocal);
      callCopy(call, first, values);
    } else if (first.guard == null) {
      callCopy(call, first, values);
    } else {
      writeGuardedCall(call, callees, values);
    }
  }

  private void writeGuardedCall(MethodInsnNode call, List<Callee> callees, FrameValues values) {
    var done = new Label();
    spillArguments(call);
    for (Callee callee : callees) {
      var other = new Label();
      copy.visitInsn(DUP);
      if (call.owner.equals(METHOD.getInternalName())) {
        loadArguments(call);
        String descriptor = "(" + METHOD + call.desc.substring(1);
        copy.visitMethodInsn(
            INVOKESTATIC, Type.getInternalName(Invocation.class), "of", descriptor, false);
      }
      copy.visitFieldInsn(GETSTATIC, className, "guard" + constants.size(), GUARD.getDescriptor());
      constants.add(Objects.requireNonNull(callee.guard));
      copy.visitInsn(SWAP);
      copy.visitMethodInsn(
          INVOKEINTERFACE, GUARD.getInternalName(), "test", "(" + OBJECT + ")Z", true);
      copy.visitJumpInsn(IFEQ, other);
      loadArguments(call);
      callCopy(call, callee, values);
      copy.visitJumpInsn(GOTO, done);
      copy.visitLabel(other);
    }
    loadArguments(call);
    call.accept(copy);
    copy.visitLabel(done);
  }

  private void callCopy(MethodInsnNode call, Callee callee, FrameValues values) {
    var point = new Point(call, callee, values, new Label(), new Label());
    points.add(point);
    copy.visitLabel(point.call);
    copy.visitVarInsn(ALOAD, stackLocal);
    copy.visitMethodInsn(
        call.name.equals("<init>") ? INVOKESPECIAL : INVOKESTATIC,
        callee.className,
        call.name,
        descriptorOfCopy(call.name, call.desc, call.getOpcode() == INVOKESTATIC),
        false);
    jumpIfSaved(point.save);
  }

  private void spillArguments(MethodInsnNode call) {
    Type[] types = Type.getArgumentTypes(call.desc);
    int local = spareLocal + (Type.getArgumentsAndReturnSizes(call.desc) >> 2);
    copy.maxLocals = Math.max(copy.maxLocals, local);
    for (int i = types.length - 1; i >= 0; i--) {
      local -= types[i].getSize();
      copy.visitVarInsn(types[i].getOpcode(ISTORE), local);
    }
  }

  private void loadArguments(MethodInsnNode call) {
    int local = spareLocal + 1;
    for (Type type : Type.getArgumentTypes(call.desc)) {
      copy.visitVarInsn(type.getOpcode(ILOAD), local);
      local += type.getSize();
    }
  }

  /** With at most one call and nothing to keep, there is no frame to save. */
  private void writeWithoutFrame() {
    for (Point point : points) {
      callAgain(point);
      copy.visitLabel(point.save);
    }
    returnZero();
  }

  private void writeRestoringAndSaving() {
    Field callee = fields.named("callee", OBJECT);
    Field number = fields.named("point", Type.INT_TYPE);
    copy.visitVarInsn(ALOAD, stackLocal);
    loadOutermost();
    copy.visitTypeInsn(CHECKCAST, className);
    copy.visitInsn(DUP);
    copy.visitVarInsn(ASTORE, spareLocal);
    callee.get(copy);
    storeOutermost();
    Label[] cases = points.stream().map(point -> new Label()).toArray(Label[]::new);
    if (cases.length > 1) {
      copy.visitVarInsn(ALOAD, spareLocal);
      number.get(copy);
      copy.visitTableSwitchInsn(0, cases.length - 1, cases[0], cases);
    }
    var link = new Label();
    for (int i = 0; i < cases.length; i++) {
      copy.visitLabel(cases[i]);
      fields.beginCall();
      Map<Integer, Field> operands = fieldsFor(points.get(i).values.operands());
      Map<Integer, Field> locals = fieldsFor(points.get(i).values.locals());
      restore(points.get(i), operands, locals);
      save(points.get(i), operands, locals);
      copy.visitVarInsn(ALOAD, spareLocal);
      copy.visitIntInsn(SIPUSH, i);
      number.put(copy);
      copy.visitJumpInsn(GOTO, link);
    }
    copy.visitLabel(link);
    copy.visitVarInsn(ALOAD, spareLocal);
    loadOutermost();
    callee.put(copy);
    copy.visitVarInsn(ALOAD, stackLocal);
    copy.visitVarInsn(ALOAD, spareLocal);
    storeOutermost();
    returnZero();
  }

  /** By their slots. A value that can only be null gets none. */
  private Map<Integer, Field> fieldsFor(List<Value> values) {
    Map<Integer, Field> chosen = new HashMap<>();
    for (Value value : values) {
      if (value.type() != null) {
        chosen.put(value.slot(), fields.next(value.type()));
      }
    }
    return chosen;
  }

  private void restore(Point point, Map<Integer, Field> operands, Map<Integer, Field> locals) {
    for (Value local : point.values.locals()) {
      load(locals.get(local.slot()));
      copy.visitVarInsn(
          Objects.requireNonNullElse(local.type(), OBJECT).getOpcode(ISTORE), local.slot());
    }
    for (Value operand : point.values.operands()) {
      load(operands.get(operand.slot()));
    }
    callAgain(point);
  }

  private void load(@Nullable Field field) {
    if (field == null) {
      copy.visitInsn(ACONST_NULL);
    } else {
      copy.visitVarInsn(ALOAD, spareLocal);
      field.get(copy);
    }
  }

  /** The callee restores its own frame, and so ignores its arguments. */
  private void callAgain(Point point) {
    MethodInsnNode call = point.original;
    if (call.name.equals("<init>")) {
      copy.visitTypeInsn(NEW, point.callee.className);
    }
    String descriptor = descriptorOfCopy(call.name, call.desc, call.getOpcode() == INVOKESTATIC);
    Type[] parameters = Type.getArgumentTypes(descriptor);
    for (int i = 0; i < parameters.length - 1; i++) {
      pushZero(parameters[i]);
    }
    copy.visitJumpInsn(GOTO, point.call);
  }

  private void save(Point point, Map<Integer, Field> operands, Map<Integer, Field> locals) {
    copy.visitLabel(point.save);
    int resultSize = Type.getReturnType(point.original.desc).getSize();
    if (resultSize > 0) {
      copy.visitInsn(resultSize == 1 ? POP : POP2);
    }
    copy.visitTypeInsn(NEW, className);
    copy.visitVarInsn(ASTORE, spareLocal);
    for (int i = point.values.operands().size() - 1; i >= 0; i--) {
      Field field = operands.get(point.values.operands().get(i).slot());
      if (field == null) {
        copy.visitInsn(POP);
      } else {
        copy.visitVarInsn(ALOAD, spareLocal);
        if (field.type().getSize() == 1) {
          copy.visitInsn(SWAP);
        } else {
          copy.visitInsn(DUP_X2);
          copy.visitInsn(POP);
        }
        field.put(copy);
      }
    }
    for (Value local : point.values.locals()) {
      Field field = locals.get(local.slot());
      if (field != null) {
        copy.visitVarInsn(ALOAD, spareLocal);
        copy.visitVarInsn(field.type().getOpcode(ILOAD), local.slot());
        field.put(copy);
      }
    }
  }

  private void jumpIfSaved(Label target) {
    loadOutermost();
    copy.visitJumpInsn(IFNONNULL, target);
  }

  private void loadOutermost() {
    copy.visitVarInsn(ALOAD, stackLocal);
    copy.visitFieldInsn(GETFIELD, STACK.getInternalName(), "outermost", OBJECT.getDescriptor());
  }

  private void storeOutermost() {
    copy.visitFieldInsn(PUTFIELD, STACK.getInternalName(), "outermost", OBJECT.getDescriptor());
  }

  private void returnZero() {
    Type result = Type.getReturnType(original.desc);
    if (result.getSize() > 0) {
      pushZero(result);
    }
    copy.visitInsn(result.getOpcode(IRETURN));
  }

  private void pushZero(Type type) {
    copy.visitInsn(
        switch (type.getSort()) {
          case Type.LONG -> LCONST_0;
          case Type.FLOAT -> FCONST_0;
          case Type.DOUBLE -> DCONST_0;
          case Type.ARRAY, Type.OBJECT -> ACONST_NULL;
          default -> ICONST_0;
        });
  }
}
