package dev.jmmcheck.internal.rewrite.code;

import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.rewrite.site.Access;
import dev.jmmcheck.internal.rewrite.site.AccessApi;
import dev.jmmcheck.internal.rewrite.site.AccessNames;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.Spelling;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Makes a site of each of the user's calls on an atomic array or a field updater. The access itself
 * is inside the method called, so an override calls the method that has the other mode.
 */
final class DelegatedAccesses {
  private DelegatedAccesses() {}

  static void rewriteIfOne(MethodContext context, MethodInsnNode call, ClassInfo target) {
    AccessApi api = context.origin == Origin.USER ? apiOf(target.name) : null;
    Access named = api == null ? null : AccessNames.ofAtomic(call.name);
    if (api == null || named == null) {
      return;
    }
    int site = context.site(call.name, named, null, api);
    context.before(call, context.code().push(site).hook("reach", "(I)V"));
    Access actual = context.accessAt(site);
    if (actual.mode() == named.mode()) {
      return;
    }
    String method = api.methodFor(call.name, named, actual.mode());
    if (method == null) {
      throw new Refusal(
          "cannot override a mode: %s has no %s form of %s"
              .formatted(
                  Names.original(target.binaryName()), Spelling.of(actual.mode()), call.name));
    }
    if (call.name.equals("compareAndSet")) {
      answerWithSuccess(context, call);
    }
    call.name = method;
  }

  private static @Nullable AccessApi apiOf(String owner) {
    if (!owner.startsWith(Names.ATOMICS + "Atomic")) {
      return null;
    }
    if (owner.endsWith("FieldUpdater")) {
      return AccessApi.FIELD_UPDATER;
    }
    return owner.endsWith("Array") ? AccessApi.ATOMIC_ARRAY : null;
  }

  /** Prepares a compareAndSet to become a compareAndExchange, which gives the value found. */
  private static void answerWithSuccess(MethodContext context, MethodInsnNode call) {
    Type[] parameters = Type.getArgumentTypes(call.desc);
    Type value = parameters[1];
    Code before = context.code();
    int[] locals = before.spill(value, value);
    context.before(call, before.load(value, locals[0]).load(value, locals[1]));
    call.desc = Type.getMethodDescriptor(value, parameters);
    Code after = context.code().toHookValue(value).load(value, locals[0]).toHookValue(value);
    context.after(call, after.hook("same", "(" + Code.hookType(value).repeat(2) + ")Z"));
  }
}
