package dev.jmmcheck.internal.runtime;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.Access;
import dev.jmmcheck.internal.rewrite.FieldRef;
import dev.jmmcheck.internal.rewrite.ForeignCall;
import dev.jmmcheck.internal.rewrite.Names;
import dev.jmmcheck.internal.rewrite.Site;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A site, with what the engine has worked out and learnt about it. */
final class LinkedSite {
  static final Access PLAIN_READ = Access.read(Mode.PLAIN);
  static final Access PLAIN_WRITE = Access.write(Mode.PLAIN);

  final int id;
  final Site site;

  /** A site that names no access, such as a foreign call, reads and writes plainly. */
  final Access access;

  final int shape;
  final boolean plain;
  final boolean waitsByBlocking;
  final boolean readsFinal;
  final boolean callsStatic;
  final boolean changesCollection;
  final boolean onlyReads;
  final boolean onlyTakes;
  final boolean wrapsArguments;
  final boolean mayLockReceiver;
  final boolean returnsView;
  final boolean returnsNewObject;
  final boolean inspectsElements;
  final boolean inspectsReceiver;
  final ForeignCall.Use outsideUse;
  private final @Nullable LinkedField field;

  /** Whether plain accesses are events; see {@link SilentAccesses}. */
  boolean tracked;

  /** Whether others may see what it writes in a failed try; see {@link RepeatedWriteGuard}. */
  boolean writesForOthers;

  /** Whether it has been an event; see {@link Survey}. */
  boolean shared;

  /** The traits of the last object seen here, which are mostly those of the next. */
  @Nullable Traits lastTraits;

  LinkedSite(int id, Site site, @Nullable LinkedField field) {
    this.id = id;
    this.site = site;
    this.field = field;
    access = Objects.requireNonNullElse(site.access(), PLAIN_READ);
    shape = shapeOf(access);
    plain = access.mode() == Mode.PLAIN;
    waitsByBlocking = Names.waitsByBlocking(site);
    FieldRef declared = site.field();
    readsFinal = declared != null && declared.isFinal();
    ForeignCall call = site.foreignCall();
    callsStatic = call != null && call.isStatic();
    changesCollection = call != null && call.changesCollection();
    mayLockReceiver = call != null && call.mayLockReceiver();
    onlyReads = call == null || call.onlyReads();
    onlyTakes = call != null && call.onlyTakes();
    wrapsArguments = call != null && call.wrapsArguments();
    returnsView = call != null && call.returnsView();
    returnsNewObject = call != null && call.returnsNewObject();
    inspectsElements = call == null || call.inspectsElements();
    inspectsReceiver = call != null && call.inspectsReceiver();
    outsideUse = call == null ? ForeignCall.Use.IGNORE : call.outsideUse();
  }

  static int shapeOf(Access access) {
    return Shape.of(access.kind(), access.mode(), access.update(), ValueType.INT);
  }

  LinkedField field() {
    return Objects.requireNonNull(field);
  }
}
