package dev.jmmcheck.internal.rewrite.code;

import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.rewrite.lookup.ClassPath;
import dev.jmmcheck.internal.rewrite.site.Access;
import dev.jmmcheck.internal.rewrite.site.AccessApi;
import dev.jmmcheck.internal.rewrite.site.ClassSites;
import dev.jmmcheck.internal.rewrite.site.ForeignCall;
import dev.jmmcheck.internal.rewrite.site.Overridable;
import dev.jmmcheck.internal.rewrite.site.Overrides;
import dev.jmmcheck.internal.rewrite.site.Site;
import dev.jmmcheck.internal.trace.SourceLine;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/** The method being rewritten, the line reached in it, and where its sites go. */
final class MethodContext {
  final ClassPath classPath;
  final ClassInfo owner;
  final MethodNode method;
  final Origin origin;
  final boolean marksOrigins;
  int line;

  /** Whether the instruction being rewritten is one of the {@link RepeatedWriteFinder}. */
  boolean atRepeatedWrite;

  final List<Integer> repeatedWriteSites = new ArrayList<>();

  /** Try blocks to add before all others, once the handlers have been rewritten. */
  final List<TryCatchBlockNode> innermostBlocks = new ArrayList<>();

  private int lastAccessSite = -1;

  private final String className;
  private final String file;
  private final Overrides overrides;
  private final ClassSites sites;

  MethodContext(
      ClassPath classPath,
      ClassInfo owner,
      ClassNode ownerNode,
      MethodNode method,
      Overrides overrides,
      ClassSites sites,
      boolean marksOrigins) {
    this.marksOrigins = marksOrigins;
    this.classPath = classPath;
    this.owner = owner;
    this.method = method;
    this.overrides = overrides;
    this.sites = sites;
    origin = Names.origin(owner.name);
    className = Names.original(owner.binaryName());
    file =
        ownerNode.sourceFile != null
            ? ownerNode.sourceFile
            : className.substring(className.lastIndexOf('.') + 1);
  }

  /** Starts a piece of code, whose temporaries lie above every lasting local. */
  Code code() {
    return new Code(method.maxLocals);
  }

  /** Reserves a local for the whole method. All are reserved before any temporary is used. */
  int reserveLocal(int size) {
    method.maxLocals += size;
    return method.maxLocals - size;
  }

  void replace(AbstractInsnNode instruction, Code code) {
    method.instructions.insertBefore(instruction, code.instructions());
    method.instructions.remove(instruction);
  }

  void before(AbstractInsnNode instruction, Code code) {
    method.instructions.insertBefore(instruction, code.instructions());
  }

  void after(AbstractInsnNode instruction, Code code) {
    method.instructions.insert(instruction, code.instructions());
  }

  int site(String operation) {
    return add(operation, null, null, null, null);
  }

  int site(ForeignCall call) {
    return add(call.name().equals("<init>") ? "new" : call.name(), null, null, call, null);
  }

  int site(String operation, Access access, @Nullable FieldRef field, AccessApi api) {
    // A reader knows "park", and not the compare-and-set that it is made of.
    String shown = Names.isStandIn(owner.name) ? method.name : operation;
    int ordinal = overrides.count(className, method.name, operation);
    Access actual = overrides.apply(className, method.name, operation, ordinal, access);
    Overridable overridable = originOfSites() == Origin.USER ? new Overridable(api, ordinal) : null;
    int site = add(shown, atRepeatedWrite ? actual.asRepeated() : actual, field, null, overridable);
    lastAccessSite = site;
    if (atRepeatedWrite) {
      repeatedWriteSites.add(site);
    }
    return site;
  }

  int lastAccessSite() {
    return lastAccessSite;
  }

  /** The number by which hooks know the class. */
  int classId() {
    return sites.classId;
  }

  Access accessAt(int site) {
    return Objects.requireNonNull(sites.get(site).access());
  }

  /** Stops the check when it gets here. The instruction stays, so that the code still verifies. */
  void refuse(AbstractInsnNode instruction, String what, String reason) {
    before(
        instruction,
        code().push(site(what + " cannot be checked: " + reason)).hook("refuse", "(I)V"));
  }

  private int add(
      String operation,
      @Nullable Access access,
      @Nullable FieldRef field,
      @Nullable ForeignCall call,
      @Nullable Overridable overridable) {
    var source = new SourceLine(className, method.name, file, line);
    return sites.add(
        new Site(source, originOfSites(), operation, access, field, call, overridable));
  }

  /** A trampoline is rewritten as the user's code, but reports show its caller. */
  private Origin originOfSites() {
    return owner.name.startsWith(Names.TRAMPOLINE) ? Origin.WRAPPER : origin;
  }
}
